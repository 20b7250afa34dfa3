"""A team's shifts. A team that has set up none works those of its kind of place."""

import zlib
from collections.abc import Mapping, Sequence
from typing import Self, TypeVar

from pydantic import Field, model_validator

from app import limits, words
from app.db.models.demand import TeamShift
from app.errors import Invalid
from app.forecast.periods import Shift
from app.problems.base import Document
from app.problems.dates import ClockTime
from app.problems.roster.calendar import MOST_BREAKS, Break, DailyShift, Interval
from app.services import workplaces
from app.services.access import Access
from app.services.editing import Overtaken, TrimmedName, Version
from app.services.roster import rule_terms

MOST_SHIFTS = limits.SHIFTS
T = TypeVar("T")


class ShiftFields(Document):
    name: TrimmedName
    start: ClockTime
    end: ClockTime = Field(description="At or before the start, it is on the next day.")
    breaks: list[Break] = Field(
        default=[], max_length=MOST_BREAKS, exclude_if=lambda breaks: not breaks
    )

    @property
    def shift(self) -> Shift:
        return Shift(self.name, self.start, self.end, tuple(self.breaks))

    @model_validator(mode="after")
    def _breaks_fit(self) -> Self:
        require_placeable(self.shift, None)
        return self


def require_placeable(shift: Shift, interval: int | None, *place: str | int) -> None:
    """Refuse breaks that do not fit their shift, at their own field."""
    for index, pause in enumerate(shift.breaks):
        if (over := pause.latest + pause.minutes - round(60 * shift.hours)) > 0:
            late = f"Started so late, it ends {words.counted(over, 'minute')} after the shift does."
            raise Invalid(late, *place, "breaks", index, "latest")
    try:
        DailyShift.model_construct(**vars(shift)).placements(interval)
    except Invalid as error:
        raise Invalid(error.faults[0].message, *place, *error.faults[0].place) from error
    if shift.breaks and sum(pause.minutes for pause in shift.breaks) >= round(60 * shift.hours):
        raise Invalid("The breaks leave no time for work.", *place, "breaks", 0, "minutes")


def fitting_interval(worked: Sequence[Shift]) -> Interval:
    """Half hours, unless a shift or a break needs quarters."""
    edges = [minute for shift in worked for minute in shift.minutes]
    edges += [m for s in worked for b in s.breaks for m in (b.minutes, b.earliest, b.latest)]
    return 15 if any(minute % 30 for minute in edges) else 30


def off_the_interval(worked: Sequence[Shift], interval: int | None) -> list[str]:
    """The names of those whose start, end or break cuts an interval, which is then not served."""
    return [
        shift.name
        for shift in worked
        if any(m % (interval or 1) for m in (*shift.minutes, *(b.minutes for b in shift.breaks)))
    ]


class ShiftChange(ShiftFields):
    was: str | None = Field(default=None, description="Its present name, to rename it.")


class Shifts(Document):
    shifts: list[ShiftChange] = Field(min_length=1, max_length=MOST_SHIFTS)
    version: Version

    @model_validator(mode="after")
    def _differ(self) -> Self:
        for index, shift in enumerate(self.shifts):
            for other in self.shifts[:index]:
                if shift.name.casefold() == other.name.casefold():
                    raise Invalid("Another shift has this name.", "shifts", index, "name")
                if (shift.start, shift.end) == (other.start, other.end):
                    raise Invalid(f"“{other.name}” has the same hours.", "shifts", index, "start")
        return self


def rows(access: Access) -> list[TeamShift]:
    """Empty while the team works the default shifts and nothing refers to them."""
    query = access.rows(TeamShift).order_by(TeamShift.start, TeamShift.id)
    return list(access.db.scalars(query))


def list_shifts(access: Access) -> list[Shift]:
    """Ordered by their start, and never empty."""
    return [
        Shift(row.name, row.start, row.end, tuple(Break(**pause) for pause in row.breaks))
        for row in rows(access)
    ] or list(workplaces.of(access.team).shifts)


def version_of(worked: Sequence[Shift]) -> int:
    """The list has no row of its own to count changes in, so this is a checksum of it."""
    return zlib.crc32(
        repr([(s.name, f"{s.start}", f"{s.end}", *s.breaks) for s in worked]).encode()
    )


def stored(access: Access) -> dict[str, TeamShift]:
    """By name, for a change that refers to them. Default shifts are stored now if need be."""
    found = rows(access) or _write(access, workplaces.of(access.team).shifts, {})
    return {row.name: row for row in found}


def find(shifts: Mapping[str, T], name: str, *place: str | int) -> T:
    if name not in shifts:
        raise Invalid(f"There is no shift named “{name}”.", *place)
    return shifts[name]


def replace(access: Access, wanted: Shifts) -> list[Shift]:
    """A shift that is left out goes, with all that was entered for it."""
    access.begin_change()
    if wanted.version not in (None, present := version_of(list_shifts(access))):
        raise Overtaken(present)
    left, kept = stored(access), {}
    for index, shift in enumerate(wanted.shifts):
        require_placeable(shift.shift, access.team.interval, "shifts", index)
        if shift.was is not None:
            kept[shift.name] = find(left, shift.was, "shifts", index, "was")
            del left[shift.was]
    for shift in wanted.shifts:
        if shift.name not in kept and shift.name in left:
            kept[shift.name] = left.pop(shift.name)
    rule_terms.forget_shifts(access, {row.id for row in left.values()})
    for row in left.values():
        access.db.delete(row)
    _write(access, wanted.shifts, kept)
    return list_shifts(access)


def _write(
    access: Access, shifts: Sequence[Shift | ShiftFields], kept: Mapping[str, TeamShift]
) -> list[TeamShift]:
    rows = [kept.get(shift.name) or TeamShift(team_id=access.team.id) for shift in shifts]
    for row, shift in zip(rows, shifts, strict=True):
        row.name, row.start, row.end = shift.name, shift.start, shift.end
        row.breaks = [pause.model_dump() for pause in shift.breaks]
    access.db.add_all(rows)
    access.db.flush()
    return rows
