"""Many shifts at once: made from a range of starts and lengths, or given the same breaks."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import time
from typing import Annotated

from pydantic import Field

from app import words
from app.errors import Invalid
from app.forecast.periods import DAY_MINUTES, Shift
from app.problems.base import Document
from app.problems.dates import ClockTime
from app.problems.roster.calendar import MOST_BREAKS, Break, name_by_hours
from app.services.access import Access
from app.services.demand import shifts
from app.services.demand.shifts import MOST_SHIFTS, ShiftChange, Shifts
from app.services.editing import Version

_Hours = Annotated[float, Field(strict=True, ge=0.25, le=24)]


class BreakRule(Break):
    from_hours: _Hours | None = Field(default=None, description="Shorter shifts go without it.")


class SharedBreaks(Document):
    breaks: list[BreakRule] = Field(default=[], max_length=MOST_BREAKS)
    version: Version


class BreakChange(SharedBreaks):
    shifts: list[str] = Field(min_length=1, max_length=MOST_SHIFTS)


class ShiftRange(SharedBreaks):
    first_start: ClockTime
    last_start: ClockTime = Field(description="Before the first, it is on the next day.")
    every: int = Field(default=60, strict=True, ge=15, le=DAY_MINUTES, description="Minutes.")
    hours: list[_Hours] = Field(min_length=1, max_length=24, description="With the breaks.")
    latest_end: ClockTime | None = Field(default=None, description="Later shifts are not made.")
    replace: bool = Field(default=False, description="Remove the shifts outside the range.")


def generate(access: Access, wanted: ShiftRange) -> list[Shift]:
    """A shift with the same hours keeps its name and what was entered for it.

    Shifts that overlap can serve each other's hours only in intervals, so the team gets those.
    """
    access.begin_change()
    present = {(shift.start, shift.end): shift for shift in shifts.list_shifts(access)}
    made = {(s.start, s.end): present.get((s.start, s.end), s) for s in _range(wanted)}
    kept = [] if wanted.replace else [s for hours, s in present.items() if hours not in made]
    if not made:
        raise Invalid("Every shift would end later than this.", "latest_end")
    if (count := len(made) + len(kept)) > MOST_SHIFTS:
        raise Invalid(
            f"That makes {count:,} shifts, and a team can have {MOST_SHIFTS}. "
            "Choose fewer starts or lengths.",
            "every",
        )
    if access.team.interval is None:
        unchecked = [replace(shift, breaks=wanted.breaks) for shift in made.values()]
        access.team.interval = shifts.fitting_interval([*kept, *unchecked])
    given = [_with_breaks(shift, wanted.breaks, access.team.interval) for shift in made.values()]
    return _save(access, [*kept, *given], wanted.version)


def set_breaks(access: Access, wanted: BreakChange) -> list[Shift]:
    """They take the place of those that the shifts had."""
    access.begin_change()
    named = {shift.name: shift for shift in shifts.list_shifts(access)}
    for name in wanted.shifts:
        shift = shifts.find(named, name, "shifts")
        named[name] = _with_breaks(shift, wanted.breaks, access.team.interval)
    return _save(access, list(named.values()), wanted.version)


def _range(wanted: ShiftRange) -> list[Shift]:
    first = 60 * wanted.first_start.hour + wanted.first_start.minute

    def after_first(clock: time) -> int:
        return (60 * clock.hour + clock.minute - first) % DAY_MINUTES

    def at(minutes: int) -> time:
        return time(*divmod((first + minutes) % DAY_MINUTES, 60))

    closes = (after_first(wanted.latest_end) or DAY_MINUTES) if wanted.latest_end else None
    return [
        Shift(name_by_hours(at(start), at(start + length)), at(start), at(start + length))
        for start in range(0, after_first(wanted.last_start) + 1, wanted.every)
        for length in sorted({round(60 * hours) for hours in wanted.hours})
        if closes is None or start + length <= closes
    ]


def _with_breaks(shift: Shift, rules: Sequence[BreakRule], interval: int | None) -> Shift:
    """A fault is placed at the rule that it comes from."""
    own = [n for n, rule in enumerate(rules) if shift.hours >= (rule.from_hours or 0)]
    breaks = tuple(Break(**rules[n].model_dump(exclude={"from_hours"})) for n in own)
    changed = replace(shift, breaks=breaks)
    try:
        shifts.require_placeable(changed, interval)
    except Invalid as error:
        _, index, *field = error.faults[0].place
        message = f"{shift.name} ({words.hours(shift.hours)}): {error.faults[0].message}"
        raise Invalid(message, "breaks", own[int(index)], *field or ["earliest"]) from error
    return changed


def _save(access: Access, worked: Sequence[Shift], version: int | None) -> list[Shift]:
    changes = [ShiftChange(**vars(shift)) for shift in worked]
    return shifts.replace(access, Shifts(shifts=changes, version=version))
