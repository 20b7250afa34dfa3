"""All that the calendar explains, learned from the whole of a history."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from app.forecast.calendar import Calendar
from app.forecast.history import Flags, Floats, History, daily_totals, span
from app.forecast.marked_days import Effects, MarkedDays
from app.forecast.odd_days import find_odd_days, holes
from app.forecast.season import Season, Weeks, fit_season

FEWEST_DAYS = 28
"""A shorter history has too few ordinary days to hold a holiday against."""
_TELLING = 0.5, 2.0
"""Between these factors, a day beside a holiday or in an event still tells of the level."""


class DayForecast(NamedTuple):
    ordinary: float
    """The total, were it neither a holiday, nor near one, nor an event."""
    mean: float
    doubt: float = 0
    """The standard deviation beyond that of an ordinary day, as a share of the mean."""
    like: int = 0
    like_share: float = 0
    """This much of it comes at the hours of the weekday `like`."""
    closed: float = 0
    """The chance of no work at all, which `mean` and `doubt` allow for."""


@dataclass(frozen=True)
class Year:
    effects: Effects
    season: Season
    factors: Floats
    """Per past day, what to divide it by to get an ordinary day of now. NaN to leave it out."""
    apart: Flags
    """The past days that are no ordinary ones."""

    def on(self, dates: Sequence[date], by_weekday: Floats) -> list[DayForecast]:
        season = self.season.factors(np.array([day.toordinal() for day in dates]))
        ordinary = by_weekday[[day.weekday() for day in dates]]
        mean, *others = self.effects.on(dates, by_weekday)
        columns = (column.tolist() for column in (ordinary * season, mean * season, *others))
        return list(map(DayForecast, *columns))


def learn_years(history: History, wanted: Sequence[str], calendar: Calendar) -> dict[str, Year]:
    """The season and growth are tried only with a country, or holidays would pass for them."""
    days = span(history)
    if len(days) < FEWEST_DAYS:
        return {}
    totals = {task: daily_totals(rows, days) for task, rows in history.items()}
    together = np.nansum(list(totals.values()), axis=0)
    counted = all(rows.is_counted for rows in history.values())
    odd = find_odd_days(together, days, counted, calendar.left_out(days))
    marked = MarkedDays(calendar, days)
    holidays = marked.having("holiday")
    # A hole in the record is no closure, unless the team says that something was on.
    unknown = (odd.closed | odd.peaks) & ~marked.apart | holes(together) & ~marked.having("event")

    def fit(amounts: Floats, spell: Flags, team: Effects | None) -> tuple[Effects, Floats, Weeks]:
        amounts = np.where(unknown | spell, np.nan, amounts)
        effects, factors, pattern = marked.fit(amounts, team)
        factors[holidays | (factors < _TELLING[0]) | (factors > _TELLING[1])] = np.nan
        return effects, factors, Weeks(amounts / factors, pattern, days)

    spells = {task: calendar.left_out(days, task) for task in totals}
    whole = fit(together, np.any(list(spells.values()), axis=0), None)
    years = {}
    for task in wanted:
        own = fit(totals[task], spells[task], whole[0]) if len(totals) > 1 else whole
        effects, factors, weeks = own
        season = fit_season(weeks, whole[2]) if calendar.country else Season(weeks.last)
        years[task] = Year(effects, season, factors * season.factors(days), marked.apart)
    return years
