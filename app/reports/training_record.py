"""One person's training record, and the table of sign-offs that the matrix's report shares."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from app import words
from app.reports.model import Cell, Report, Row, Table


@dataclass(frozen=True)
class SignOff:
    person: str
    task: str
    level: int | None
    expires_on: date | None
    signed_on: date | None = None
    """None for a skill that was entered in the matrix without a sign-off."""
    signed_by: str | None = None
    taught_by: str | None = None
    note: str | None = None
    entered_on: date | None = None
    entered_by: str | None = None


@dataclass(frozen=True)
class OpenTraining:
    person: str
    task: str
    state: str = "proposed"
    taught_by: str | None = None
    first: date | None = None
    last: date | None = None


@dataclass(frozen=True)
class HeldSkill:
    task: str
    level: int
    expires_on: date | None
    has_expired: bool


def sign_off_table(title: str, entries: Sequence[SignOff], notes: Sequence[str] = ()) -> Table:
    def row(one: SignOff) -> Row:
        signed = one.signed_on or "No sign-off", one.signed_by, one.taught_by, one.note
        entered = ", ".join(str(part) for part in (one.entered_on, one.entered_by) if part)
        is_same = (one.entered_on, one.entered_by) == (one.signed_on, one.signed_by)
        brief = Cell(entered, printed="As signed" if entered and is_same else None)
        return [one.person, one.task, one.level, one.expires_on, *signed, brief]

    heads = ["Person", "Task", "Level", "Valid until", "Signed off", "By", "Taught by", "Note"]
    return Table(
        title,
        [*heads, "Entered"],
        [row(one) for one in entries],
        row_headers=2,
        notes=notes,
        if_empty="Nothing has been signed off.",
    )


def open_table(trainings: Sequence[OpenTraining]) -> Table:
    columns = ["Person", "Task", "State", "Taught by", "From", "To"]
    return Table(
        "Planned trainings",
        columns,
        [[t.person, t.task, t.state.capitalize(), t.taught_by, t.first, t.last] for t in trainings],
        if_empty="No training is planned.",
    )


def record_report(
    team: str,
    day: date,
    person: str,
    signed: Sequence[SignOff],
    ahead: Sequence[OpenTraining],
    skills: Sequence[HeldSkill],
) -> Report:
    lead = (
        f"{person} has {words.counted(len(signed), 'training')} signed off, "
        f"and {len(ahead):,} planned or under way."
    )
    held = Table(
        "In the skill matrix",
        ["Task", "Level", "Valid until", "Note"],
        [[s.task, s.level, s.expires_on, "Expired" if s.has_expired else None] for s in skills],
        if_empty="No skill is entered.",
    )
    tables = [sign_off_table("Signed off", signed), open_table(ahead), held]
    return Report("Training record", team, day, lead, tables, whole_csv=True)
