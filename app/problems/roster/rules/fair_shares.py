"""Weekend and night shifts are shared in proportion to how much each person works."""

from collections.abc import Iterator
from datetime import datetime
from functools import lru_cache
from math import ceil, floor

from app.problems.roster.horizon import is_night
from app.problems.roster.requirements import Limit
from app.problems.roster.setting import Person, Setting
from app.problems.tours import TourPattern

_STEPS = ((0, 2), (1, 6))
"""Shifts beyond the fair share, and what each further one then adds, in people short."""


def fair_shares(person: Person) -> Iterator[Limit]:
    for kind in ("weekend", "night"):
        periods, shares = _shares(person.setting, kind)
        share = shares.get(person.worker.name)
        if share is None:
            continue
        low, high = floor(share + 1e-9), ceil(share - 1e-9)
        amount = f"{low}" if low == high else f"{low} or {high}"
        if isinstance(tours := person.setting.problem.tours, list):
            # Tours hand out such shifts in lumps, and some tours none: only too many is unfair.
            lump = max(1, *(len(set(tour.periods).intersection(periods)) for tour in tours))
            low, high = 0, lump * ceil(high / lump)
            amount = f"up to {high}"
        text = f"would have {amount} {kind} shifts if they were shared evenly"
        for slack, units in _STEPS:
            penalty = units * person.setting.unit
            yield Limit(f"fair_{kind}s", text, periods, low - slack, high + slack, penalty=penalty)


@lru_cache(maxsize=2)
def _shares(setting: Setting, kind: str) -> tuple[tuple[int, ...], dict[str, float]]:
    """The periods of this kind, and how many of them fall to each person under the rule.

    Such shifts get the same part of the team's work as they have of its demand. Whoever had
    more than their part in the roster before gets up to one fewer now.
    """
    periods = tuple(p for p, span in enumerate(setting.horizon.times) if _is(kind, *span))
    people = [person for person in setting.people if getattr(person.rules, f"fair_{kind}s")]
    if not people or not 0 < len(periods) < setting.problem.periods or not setting.need.any():
        return periods, {}
    need = setting.need
    shifts = [_usual_shifts(person) for person in people]
    total = sum(shifts) * need[list(periods)].sum() / need.sum()
    reach = [
        count * need[[period for period in periods if period not in person.away]].sum()
        for person, count in zip(people, shifts, strict=True)
    ]
    before = [[_is(kind, s.start, s.end) for s in p.worker.other_shifts] for p in people]
    usual = sum(map(sum, before)) / max(1, sum(map(len, before)))
    shares = {}
    for person, count, part, had in zip(people, shifts, reach, before, strict=True):
        owed = max(-1, min(1, usual * len(had) - sum(had)))
        share = total * part / sum(reach) + owed if part else 0
        days = {period // setting.horizon.shifts for period in set(periods) - person.away}
        shares[person.worker.name] = max(0, min(share, count, len(days)))
    return periods, shares


def _is(kind: str, start: datetime, end: datetime) -> bool:
    return start.weekday() >= 5 if kind == "weekend" else is_night(start, end)


def _usual_shifts(person: Person) -> float:
    """About how many shifts they work in the whole roster."""
    rules, horizon, tours = person.rules, person.setting.horizon, person.setting.problem.tours
    weekly = [
        7 - (rules.consecutive_days_off or 0),
        float(7 if rules.max_days is None else rules.max_days),
    ]
    if rules.max_hours is not None:
        weekly.append(rules.max_hours // min(horizon.hours))
    if isinstance(tours, TourPattern):
        weekly.append(tours.work_periods)
    elif tours:
        own = person.worker.tours
        weekly.append(max(len(tour.periods) for tour in tours if own is None or tour.name in own))
    return sum(min(weekly) * (1 - person.leave_share(week)) for week in horizon.weeks)
