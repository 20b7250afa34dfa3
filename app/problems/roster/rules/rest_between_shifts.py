"""Shifts never overlap and lie the rest time apart, also from the rosters before and after."""

from collections.abc import Iterator
from functools import lru_cache

from app import words
from app.problems.roster.horizon import Horizon
from app.problems.roster.requirements import Limit
from app.problems.roster.setting import Person

_RULE = "rest_between_shifts"


def rest_between_shifts(person: Person) -> Iterator[Limit]:
    """Rest is elapsed time, so the night on which the clocks go forward is an hour shorter."""
    rest, horizon = person.rules.rest_hours or 0, person.setting.horizon
    yield from _within_the_roster(horizon, rest)
    for other in person.worker.other_shifts:
        if -5 <= horizon.day_number(other.start.date()) < horizon.days + 5:
            span = horizon.elapsed_hours(other.start, other.end)
            near = tuple(p for p, own in enumerate(horizon.elapsed) if _too_close(span, own, rest))
            if near:
                shift = f"the shift at {other.start:%H:%M} on {words.short_day(other.start)}"
                yield Limit(_RULE, f"{_needs(rest)} next to {shift}", near, most=0)


@lru_cache(maxsize=8)
def _within_the_roster(horizon: Horizon, rest: float) -> list[Limit]:
    limits = []
    for period, span in enumerate(horizon.elapsed):
        today = period // horizon.shifts
        for day in range(today + 1, today + 4 + int(rest // 24)):
            near = [p for p in horizon.periods(day) if _too_close(span, horizon.elapsed[p], rest)]
            if near:
                text = f"{_needs(rest)} after {horizon.labels[period]}"
                limits.append(Limit(_RULE, text, (period, *near), most=1))
    return limits


def _too_close(one: tuple[float, float], other: tuple[float, float], rest: float) -> bool:
    return max(one[0] - other[1], other[0] - one[1]) < rest - 1e-6


def _needs(rest: float) -> str:
    return f"needs {rest:g} hours of rest" if rest else "cannot work an overlapping shift"
