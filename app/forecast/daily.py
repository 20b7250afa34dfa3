"""A forecast of daily totals from plain rows, with no stored team."""

import datetime as dt
from collections.abc import Iterable, Mapping
from typing import TypedDict

from pydantic import BaseModel, Field, ValidationError

from app import limits
from app.errors import Invalid
from app.forecast import public_holidays
from app.forecast.calendar import Calendar
from app.forecast.history import HistoryRow, history_of
from app.forecast.model import learn
from app.forecast.periods import DEFAULT_SHIFTS
from app.problems.base import Name
from app.problems.dates import Day


class DailyForecast(TypedDict):
    date: str
    """As YYYY-MM-DD."""
    task: str
    low: float
    expected: float
    high: float


class _Row(BaseModel):
    date: Day
    task: Name
    amount: float = Field(ge=0, le=limits.NUMBER)


class _Asked(BaseModel):
    rows: list[_Row]
    days: list[Day]
    country: str | None
    region: str | None


def forecast(
    rows: Iterable[Mapping[str, object]],
    days: Iterable[dt.date | str],
    country: str | None = None,
    region: str | None = None,
) -> list[DailyForecast]:
    """Each task's total on each of the days, with a band that should hold on 8 days in 10.

    A row has a `date`, a `task` and an `amount`. Rows of one task and date add up, and a missing
    one is no work. A task with no row in the history's last 53 weeks has no forecast. With an
    ISO 3166 `country` and `region`, holidays, the yearly season and growth are learned too.
    Raises `Invalid`, which names the place and the cause.
    """
    given = {"rows": rows, "days": days, "country": country, "region": region}
    try:
        asked = _Asked.model_validate(given)
    except ValidationError as error:
        raise Invalid.of(error) from error
    calendar = Calendar(*public_holidays.place(asked.country, asked.region))
    history = history_of(HistoryRow(row.date, None, row.task, row.amount) for row in asked.rows)
    learned = learn(history, DEFAULT_SHIFTS, calendar=calendar).tasks
    bands = {
        task: list(zip(*(line.tolist() for line in one.band(asked.days)), strict=True))
        for task, one in learned.items()
    }
    return [
        DailyForecast(date=day.isoformat(), task=task, low=low, expected=expected, high=high)
        for index, day in enumerate(asked.days)
        for task, band in bands.items()
        for low, expected, high in [band[index]]
    ]
