"""Shifts never overlap and lie the rest time apart, also from the rosters before and after."""

from collections.abc import Iterator
from functools import lru_cache

from app import words
from app.problems.roster.horizon import Horizon
from app.solvers.roster.rules.limit import Limit, Pattern
from app.solvers.roster.rules.person import Person

_RULE = "rest_between_shifts"


def rest_between_shifts(person: Person) -> Iterator[Limit]:
    """Rest is elapsed time, so the night on which the clocks go forward is an hour shorter."""
    rest, team, horizon = person.rules.rest_hours or 0, person.team, person.team.horizon
    yield from _within_the_roster(horizon, rest, team.any)
    for other in person.worker.other_shifts:
        span = horizon.elapsed_hours(other.start, other.end)
        first, last = (horizon.day_number(end.date()) for end in (other.start, other.end))
        around = horizon.periods(first - 5, last - first + 11)
        if near := team.by_day(p for p in around if _too_close(span, horizon.elapsed[p], rest)):
            shift = f"the shift at {other.start:%H:%M} on {words.short_day(other.start)}"
            patterns = tuple(Pattern(day, (options,)) for day, options in near.items())
            yield Limit(_RULE, f"{_needs(rest)} next to {shift}", patterns)


@lru_cache(maxsize=8)
def _within_the_roster(horizon: Horizon, rest: float, anything: int) -> list[Limit]:
    limits = []
    for period, span in enumerate(horizon.elapsed):
        today, shift = divmod(period, horizon.shifts)
        patterns = []
        for between in range(3 + int(rest // 24)):
            later = enumerate(horizon.periods(today + 1 + between))
            if near := sum(2 << n for n, p in later if _too_close(span, horizon.elapsed[p], rest)):
                patterns.append(Pattern(today, (2 << shift, *[anything] * between, near)))
        if patterns:
            text = f"{_needs(rest)} after {horizon.labels[period]}"
            limits.append(Limit(_RULE, text, tuple(patterns)))
    return limits


def _too_close(one: tuple[float, float], other: tuple[float, float], rest: float) -> bool:
    return max(one[0] - other[1], other[0] - one[1]) < rest - 1e-6


def _needs(rest: float) -> str:
    return f"needs {rest:g} hours of rest" if rest else "cannot work an overlapping shift"
