"""What a sample team is made of, and short ways to write it down."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from app.db.base import Json
from app.services.contracts import FULL_WEEK

PERIOD_WEEKS = 4


@dataclass(frozen=True)
class Sample:
    document: Json
    """A team's export, less its format and version."""
    rota: dict[str, list[str | None]]
    """What each person works at present, from a Monday: a shift or None for each day, repeated."""


def people(
    levels: Mapping[str, str],
    tasks: Sequence[str],
    hours: float | Mapping[str, float],
    **more: Json,
) -> list[Json]:
    """A digit per task, or a dot. The primary task is the first at their highest level.

    `hours` are each person's in a period, or else the part-timers' contracts for a week.
    """
    listed = []
    for name, row in levels.items():
        skills = {
            task: {"level": int(mark)} for task, mark in zip(tasks, row, strict=True) if mark != "."
        }
        primary = tasks[row.index(max(row))]
        own: Json = {"name": name, "primary": primary, "skills": skills}
        if isinstance(hours, Mapping):
            own["contract_hours"] = hours.get(name, FULL_WEEK)
        else:
            own["hours"] = hours
        listed.append(own | more.get(name, {}))
    return listed


def expire(workers: list[Json], name: str, task: str, on: date) -> None:
    next(worker for worker in workers if worker["name"] == name)["skills"][task]["expires_on"] = on


def away(name: str, today: date, after: int, days: int, note: str) -> Json:
    first = today + timedelta(after)
    return {"worker": name, "first": first, "last": first + timedelta(days - 1), "note": note}


def rows(columns: str, *values: Sequence[Any]) -> list[Json]:
    return [dict(zip(columns.split(), row, strict=True)) for row in values]


def usual_week(
    people_needed: Mapping[str, float], weekdays: Sequence[float], spread: float
) -> list[Json]:
    """Typed-in demand: the mean per shift, times each weekday's factor, give or take a share."""
    return [
        {
            "weekday": weekday,
            "shift": shift,
            "demand": {
                "type": "normal",
                "mean": round(mean * factor, 1),
                "sd": round(mean * factor * spread, 1),
            },
        }
        for weekday, factor in enumerate(weekdays)
        for shift, mean in people_needed.items()
    ]


def workload(typed: Mapping[str, list[Json]]) -> float:
    """The hours of that demand, on shifts of eight hours, in the weeks that Cover looks at."""
    shifts: float = sum(entry["demand"]["mean"] for week in typed.values() for entry in week)
    return round(8 * PERIOD_WEEKS * shifts, -1)
