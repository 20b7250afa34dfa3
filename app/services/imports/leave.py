"""Leave for people whom the team has."""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime

from pydantic import ValidationError

from app import words
from app.db.models.rosters import Leave
from app.errors import Invalid
from app.forecast.periods import Period
from app.problems.roster.terms import DateRange
from app.services import editing, workers
from app.services.access import Access
from app.services.imports.plan import Plan, matched
from app.services.roster import leave
from app.sheets.records import Absence

Span = tuple[datetime, datetime]
Spells = dict[Span, Absence | None]
"""One person's leave in the file. None for a spell that is stored already."""


def plan_leave(access: Access, plan: Plan, absences: list[Absence]) -> None:
    """A stored spell that overlaps one in the file is taken to be its older version."""
    wanted = _by_worker(access, absences)
    gone, noted = [], []
    for row in leave.listing(access):
        spells = wanted.get(row.worker.name, {})
        stored = Absence(row.worker.name, row.first, row.last, row.note, row.start, row.end)
        if same := spells.get(_span(stored)):
            spells[_span(stored)] = None
            if same.note not in ("", row.note):
                plan.tell("changed", Leave, same.worker, _shown(same))
                noted.append((row, same.note))
        elif _span(stored) not in spells and any(
            leave.overlaps(row, Period(*span)) for span in spells
        ):
            older = replace(stored, note="the file has other dates")
            plan.tell("removed", Leave, stored.worker, _shown(older))
            gone.append(row)
    new = [spell for spells in wanted.values() for spell in spells.values() if spell]
    if noted or any(spell.note for spell in new):
        plan.warnings.append("Every member of the team can read the notes.")

    def store() -> None:
        for row in gone:
            access.db.delete(row)
        for row, note in noted:
            row.note = note

    plan.steps.append(store)
    add_leave(access, plan, new, freed=len(gone))


def add_leave(access: Access, plan: Plan, spells: list[Absence], *, freed: int = 0) -> None:
    """For people as the team spells them, who may be added by the plan's earlier steps."""
    editing.require_room(access, Leave, leave.MOST_SPELLS, len(spells) - freed)
    for spell in spells:
        plan.tell("added", Leave, spell.worker, _shown(spell))

    def store() -> None:
        named = {worker.name: worker for worker in workers.listing(access, archived=None)}
        access.db.add_all(
            Leave(team_id=access.team.id, worker=named[s.worker], note=s.note, **dict(_range(s)))
            for s in spells
        )

    plan.steps.append(store)


def _by_worker(access: Access, absences: list[Absence]) -> dict[str, Spells]:
    """Under the team's spelling of each name."""
    names = dict.fromkeys(absence.worker for absence in absences)
    found = matched(names, {w.name: w.name for w in workers.listing(access, archived=None)})
    if unknown := [f"“{name}”" for name in names if name not in found]:
        raise Invalid(
            f"The team has nobody named {words.listed(unknown)}. Add them under People, mend the "
            "spelling, or skip their rows."
        )
    wanted: dict[str, Spells] = defaultdict(dict)
    for absence in absences:
        name = found[absence.worker]
        wanted[name][_span(absence)] = replace(absence, worker=name)
    return wanted


def _range(spell: Absence) -> DateRange:
    try:
        return DateRange(
            first=spell.first_day, last=spell.last_day, start=spell.start, end=spell.end
        )
    except ValidationError as error:
        cause = Invalid.of(error).faults[0].message
        raise Invalid(f"“{spell.worker}” from {spell.first_day}: {cause}") from None


def _span(spell: Absence) -> Span:
    return _range(spell).span


def _shown(spell: Absence) -> str:
    first, last = words.day(spell.first_day), words.day(spell.last_day)
    parts = [first if first == last else f"{first} to {last}"]
    if spell.start is not None and spell.end is not None:
        parts.append(f"{spell.start:%H:%M} to {spell.end:%H:%M}")
    return ", ".join(filter(None, [*parts, spell.note]))
