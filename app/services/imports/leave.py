"""Leave for people whom the team has."""

from collections import defaultdict
from datetime import date

from pydantic import ValidationError

from app import words
from app.db.models.matrix import Worker
from app.db.models.rosters import Leave
from app.errors import Invalid
from app.services import editing, workers
from app.services.access import Access
from app.services.imports.plan import Plan, matched
from app.services.roster import leave
from app.services.roster.leave import LeaveFields
from app.sheets.records import Absence

Spells = dict[tuple[date, date], str]
"""The note of each spell, by its first and last day."""


def plan_leave(access: Access, plan: Plan, absences: list[Absence]) -> None:
    """A stored spell that overlaps one in the file is taken to be its older version."""
    wanted = _by_worker(access, absences)
    gone, noted = [], []
    present = leave.listing(access)
    for row in present:
        spells = wanted.get(row.worker, {})
        dates = row.first, row.last
        if dates in spells and not (row.start or row.end):
            if spells[dates] not in ("", row.note):
                plan.tell("changed", Leave, row.worker.name, _shown(*dates, spells[dates]))
                noted.append((row, spells[dates]))
        elif any(first <= row.last and row.first <= last for first, last in spells):
            plan.tell("removed", Leave, row.worker.name, _shown(*dates, "the file has other dates"))
            gone.append(row)
    stored = {(row.worker, row.first, row.last) for row in set(present) - set(gone)}
    new = [
        (worker, first, last, note)
        for worker, spells in wanted.items()
        for (first, last), note in spells.items()
        if (worker, first, last) not in stored
    ]
    editing.require_room(access, Leave, leave.MOST_SPELLS, len(new) - len(gone))
    for worker, first, last, note in new:
        plan.tell("added", Leave, worker.name, _shown(first, last, note))
    if noted or any(note for *_, note in new):
        plan.warnings.append("Every member of the team can read the notes.")

    def store() -> None:
        for row in gone:
            access.db.delete(row)
        for row, note in noted:
            row.note = note
        access.db.add_all(
            Leave(team_id=access.team.id, worker=worker, first=first, last=last, note=note)
            for worker, first, last, note in new
        )

    plan.steps.append(store)


def _by_worker(access: Access, absences: list[Absence]) -> dict[Worker, Spells]:
    names = dict.fromkeys(absence.worker for absence in absences)
    found = matched(names, {w.name: w for w in workers.listing(access, archived=None)})
    if unknown := [f"“{name}”" for name in names if name not in found]:
        raise Invalid(
            f"The team has nobody named {words.listed(unknown)}. Add them under People, mend the "
            "spelling, or skip their rows."
        )
    wanted: dict[Worker, Spells] = defaultdict(dict)
    for absence in absences:
        try:
            LeaveFields(worker=absence.worker, first=absence.first_day, last=absence.last_day)
        except ValidationError as error:
            cause = Invalid.of(error).faults[0].message
            raise Invalid(f"“{absence.worker}” from {absence.first_day}: {cause}") from None
        wanted[found[absence.worker]][absence.first_day, absence.last_day] = absence.note
    return wanted


def _shown(first: date, last: date, note: str) -> str:
    days = words.day(first) if first == last else f"{words.day(first)} to {words.day(last)}"
    return f"{days}, {note}" if note else days
