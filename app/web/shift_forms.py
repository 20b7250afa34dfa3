"""Shifts and breaks as forms hold them: with blank rows, and with hours in place of minutes."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated, Any

from pydantic import Field, ValidationError

from app.errors import Fault, Invalid
from app.forecast.periods import Shift
from app.problems.base import Document
from app.problems.roster.calendar import Break, name_by_hours
from app.services.demand.shift_plans import BreakChange, ShiftRange
from app.services.demand.shifts import MOST_SHIFTS, Shifts, version_of

_Hours = Annotated[float, Field(ge=0, le=24)]


@contextmanager
def _at_rows(field: str, rows: Sequence[int]) -> Iterator[None]:
    """Blank rows were left out. A fault gets the number that its row has on the page."""

    def moved(fault: Fault) -> Fault:
        if fault.place[:1] != (field,) or not fault.place[1:]:
            return fault
        row, rest = rows[int(fault.place[1])], fault.place[2:]
        if rest[:1] == ("breaks",):  # of a shift's row, which has no inputs for them
            return Fault((field, row, "end"), f"Change its breaks first. {fault.message}")
        return Fault((field, row, *rest), fault.message)

    try:
        yield
    except (Invalid, ValidationError) as error:
        faults = (error if isinstance(error, Invalid) else Invalid.of(error)).faults
        first, *others = map(moved, faults)
        raise Invalid(first.message, *first.place, others=others) from error


class ShiftRow(Document):
    was: str | None = None
    name: str | None = None
    start: str | None = None
    end: str | None = None
    remove: bool = False

    def fields(self, before: Shift | None) -> dict[str, Any]:
        """A shift keeps its breaks, and a name that tells its hours follows them."""
        given = self.model_dump(exclude={"remove"}, exclude_none=True)
        if before and self.name == name_by_hours(before.start, before.end):
            given["name"] = f"{self.start}–{self.end}"
        return given | {"breaks": before.breaks if before else []}


class ShiftsForm(Document):
    shifts: list[ShiftRow] = []
    version: int | None = None

    @classmethod
    def of(cls, shifts: Sequence[Shift]) -> "ShiftsForm":
        """With a few blank rows to add shifts in."""
        rows = [
            ShiftRow(was=s.name, name=s.name, start=f"{s.start:%H:%M}", end=f"{s.end:%H:%M}")
            for s in shifts
        ]
        return cls(shifts=(rows + [ShiftRow()] * 3)[:MOST_SHIFTS], version=version_of(shifts))

    @contextmanager
    def wanted(self, present: Sequence[Shift]) -> Iterator[Shifts]:
        """Without blank and removed rows."""
        named = {shift.name: shift for shift in present}
        kept = {
            index: row.fields(named.get(row.was or ""))
            for index, row in enumerate(self.shifts)
            if row != ShiftRow() and not row.remove
        }
        if not kept:
            raise Invalid("Keep at least one shift.")
        with _at_rows("shifts", list(kept)):
            yield Shifts.model_validate({"shifts": list(kept.values()), "version": self.version})


class BreakRow(Document):
    minutes: int | None = None
    earliest: _Hours | None = None
    latest: _Hours | None = None
    paid: bool = False
    from_hours: float | None = None

    @classmethod
    def of(cls, pause: Break) -> "BreakRow":
        earliest, latest = (round(minutes / 60, 3) for minutes in (pause.earliest, pause.latest))
        return cls(minutes=pause.minutes, earliest=earliest, latest=latest, paid=pause.paid)

    def rule(self) -> dict[str, Any]:
        given = self.model_dump(exclude_none=True)
        return given | {n: round(60 * given[n]) for n in ("earliest", "latest") if n in given}


class _WithBreaks(Document):
    breaks: list[BreakRow] = []
    version: int | None = None

    @property
    def _filled(self) -> dict[int, dict[str, Any]]:
        return {n: row.rule() for n, row in enumerate(self.breaks) if row.rule().keys() - {"paid"}}

    def _fields(self) -> dict[str, Any]:
        return self.model_dump(exclude_none=True) | {"breaks": list(self._filled.values())}


class BreaksForm(_WithBreaks):
    shifts: list[str] = []

    @contextmanager
    def wanted(self) -> Iterator[BreakChange]:
        if not self.shifts:
            raise Invalid("Tick the shifts that get these breaks.", "shifts")
        with _at_rows("breaks", list(self._filled)):
            yield BreakChange.model_validate(self._fields())


class RangeForm(_WithBreaks):
    first_start: str | None = None
    last_start: str | None = None
    every: int = 60
    hours: str = ""
    latest_end: str | None = None
    replace: bool = False

    @contextmanager
    def wanted(self) -> Iterator[ShiftRange]:
        """A comma with a digit on each side is a decimal mark only before a 5, 25 or 75."""
        text = re.sub(r"(?<=\d),(?=(5|25|75)\b)", ".", self.hours)
        try:
            hours = [float(part) for part in re.split(r"[\s,;]+", text.strip(" ,;"))]
        except ValueError:
            hours = []
        if not hours or not all(0.25 <= length <= 24 for length in hours):
            raise Invalid("Enter lengths of up to 24 hours, such as 4, 6, 8.5.", "hours")
        with _at_rows("breaks", list(self._filled)):
            yield ShiftRange.model_validate(self._fields() | {"hours": hours})
