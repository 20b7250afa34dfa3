"""The meaning of a roster's codes for one team: its shifts, new ones, leave or a day off."""

import datetime as dt
from collections import Counter
from dataclasses import dataclass
from typing import Literal

from app import limits, words
from app.problems.roster.calendar import name_by_hours
from app.services.access import Access
from app.services.demand import shifts
from app.services.imports import memory
from app.services.imports.options import ImportOptions
from app.sheets.cells.names import same_name
from app.sheets.layout import Unreadable, quoted, some
from app.sheets.records import Hours, Meaning, Roster
from app.sheets.schedules.codes import hours_in


@dataclass(frozen=True)
class CodeReading:
    code: str
    cells: int
    kind: Literal["shift", "leave", "off"] | None
    """Null until it is chosen."""
    shift: str | None = None
    start: dt.time | None = None
    end: dt.time | None = None
    is_new: bool = False
    """The shift is added to the team's."""
    note: str | None = None


def read_codes(access: Access, roster: Roster, options: ImportOptions) -> list[CodeReading]:
    """What is chosen now comes first, then what the team chose before, then what the file says."""
    own = {row.name: (row.start, row.end) for row in shifts.rows(access)}
    worked = dict(own)
    known = memory.codes(access) if options.remembered == "use" else {}
    # `F` and `f` may be two codes, but `Early` and `EARLY` are one.
    known |= {same_name(code): row for code, row in known.items() if len(code) > 2}
    found = []
    for code, cells in Counter(duty.label for duty in roster.days).items():
        meaning = said = roster.meanings[code]
        if code in options.codes:
            meaning = _chosen(options.codes[code], said, code)
        elif row := known.get(code) or (len(code) > 2 and known.get(same_name(code))):
            meaning = Meaning(name=row.shift.name) if row.shift else _chosen(row.kind, said, code)
        if meaning.kind in ("leave", "off"):
            found.append(CodeReading(code, cells, meaning.kind))
        elif name := _shift_for(meaning, worked):
            note = None
            if said.hours not in (None, worked[name]) and code not in options.codes:
                assert said.hours is not None
                note = f"The file gives {quoted(code)} the hours {name_by_hours(*said.hours)}."
            found.append(
                CodeReading(code, cells, "shift", name, *worked[name], name not in own, note)
            )
        else:
            note = None
            if code in options.codes:
                note = f"{quoted(options.codes[code])} is no shift, and no hours like 23:00-07:00."
            found.append(CodeReading(code, cells, None, note=note))
    return found


def _chosen(text: str, said: Meaning, code: str) -> Meaning:
    if text in ("leave", "off"):
        return Meaning("leave" if text == "leave" else "off")
    if found := hours_in(text):
        hours, name = found
        return Meaning(
            "shift", name or (said.name if said.kind in (None, "shift") else code), hours
        )
    return Meaning(name=text)


def _shift_for(meaning: Meaning, worked: dict[str, Hours]) -> str | None:
    """A shift with hours that none of those `worked` has is added to them."""
    names = {same_name(name): name for name in worked}
    if meaning.hours is None:
        return names.get(same_name(meaning.name))
    for name, hours in worked.items():
        if hours == meaning.hours:
            return name
    name, span = meaning.name[: limits.NAME_LENGTH - 12].strip(), name_by_hours(*meaning.hours)
    name = f"{name} {span}".strip() if not name or same_name(name) in names else name
    worked[name] = meaning.hours
    return name


def require_meanings(codes: list[CodeReading]) -> None:
    if unknown := [code for code in codes if code.kind is None]:
        notes = "".join(f" {code.note}" for code in unknown[:3] if code.note)
        raise Unreadable(
            f"What {'do' if unknown[1:] else 'does'} {some(quoted(c.code) for c in unknown)} stand "
            f"for? Choose a shift, leave or off for each code, or give a new shift's hours.{notes}",
            option="codes",
        )
    if (count := len({code.shift for code in codes if code.shift})) > shifts.MOST_SHIFTS:
        raise Unreadable(
            f"The file has {words.counted(count, 'different shift')}, and a team can have "
            f"{shifts.MOST_SHIFTS}. Give some codes the same shift.",
            option="codes",
        )
