"""Stored rosters: a draft from a run, its edits, and publishing it."""

from dataclasses import dataclass, replace

from pydantic import Field
from sqlalchemy import func, select

from app import words
from app.checks.roster import beyond_contract
from app.db.base import now
from app.db.models.rosters import Roster, RosterLine
from app.errors import Conflict, Invalid
from app.problems.base import Document, Name
from app.problems.dates import Day
from app.problems.roster.result import OnDuty
from app.services import answers, editing, history, workers
from app.services.access import Access
from app.services.editing import Version
from app.services.paging import Paged, Window, page_of
from app.services.roster import requests, sheet
from app.services.roster.documents import Frame
from app.services.roster.sheet import Sheet
from app.solvers.roster.judge import rejudge


class CellChange(Document):
    worker: Name
    date: Day
    shift: Name | None = Field(description="Null for a day off.")
    pinned: bool | None = Field(default=None, description="Keep it so in every new plan, or not.")
    version: Version


class Publication(Document):
    despite_broken_rules: bool = False
    version: Version


@dataclass(frozen=True)
class Edited:
    roster: Roster
    sheet: Sheet
    """Its review covers the edited person and the team's rules."""
    more_hours_short: float


def listing(access: Access, window: Window) -> Paged[Roster]:
    order = Roster.first.desc(), Roster.id.desc()
    return page_of(access.db, access.rows(Roster).order_by(*order), window)


def create(access: Access, frame: Frame, on_duty: OnDuty) -> Roster:
    access.begin_change()
    ids = {worker.name: worker.id for worker in workers.listing(access, archived=None)}
    if gone := [name for name in on_duty if name not in ids]:
        raise Conflict(f"The team no longer has {words.listed(gone)}. Plan the roster again.")
    roster = Roster(
        team_id=access.team.id,
        first=frame.first,
        last=frame.days[-1],
        shift_names=[shift.name for shift in frame.shifts],
        shift_starts=[shift.start for shift in frame.shifts],
        shift_ends=[shift.end for shift in frame.shifts],
        goal=frame.goal,
        seed=frame.seed,
    )
    access.db.add(roster)
    access.db.flush()
    access.db.add_all(
        RosterLine(team_id=roster.team_id, roster_id=roster.id, worker_id=ids[name], periods=own)
        for name, own in on_duty.items()
    )
    history.record(access, "added", Roster.noun, roster.dates)
    access.db.flush()
    return roster


def from_run(access: Access, run_id: int) -> Roster:
    access.begin_change()
    solved = answers.answered(access, run_id, "roster")
    roster = create(access, Frame.of_problem(solved.problem), solved.result.on_duty)
    roster.run_id = run_id
    _keep_outlook(access, roster, Sheet(access.team, solved.problem, {}, solved.result.outlook))
    return roster


def copy(access: Access, roster_id: int) -> Roster:
    access.begin_change()
    original = access.get(Roster, roster_id)
    roster = create(access, Frame.of(original), sheet.worked(access, original))
    _keep_outlook(access, roster, sheet.of_roster(access, roster))
    return roster


def change_cell(access: Access, roster_id: int, change: CellChange) -> Edited:
    """A change that breaks a rule is kept, and the rule is reported."""
    roster = _draft(access, roster_id, change.version)
    if not roster.first <= change.date <= roster.last:
        raise Invalid(f"This roster runs from {roster.dates}.", "date")
    if change.shift not in (None, *roster.shift_names):
        raise Invalid(f"This roster has no shift named “{change.shift}”.", "shift")
    if change.pinned is not None:
        requests.pin_day(access, change.worker, change.date, change.shift, change.pinned)
    before = sheet.of_roster(access, roster)
    if change.worker not in before.worker_ids:
        raise Invalid(f"There is no person named “{change.worker}”.", "worker")

    today = before.problem.horizon.periods((change.date - roster.first).days)
    had = [period for period in before.on_duty[change.worker] if period in today]
    has = [today[roster.shift_names.index(change.shift)]] if change.shift else []
    periods = sorted({*before.on_duty[change.worker]} - {*had} | {*has})
    on_duty = before.on_duty | {change.worker: periods}
    outlook = rejudge(before.problem, before.outlook, before.on_duty, on_duty)
    after = replace(before, on_duty=on_duty, outlook=outlook, only=[change.worker])
    worker_id = before.worker_ids[change.worker]
    access.db.merge(
        RosterLine(
            team_id=roster.team_id, roster_id=roster.id, worker_id=worker_id, periods=periods
        )
    )
    if had != has:
        was = roster.shift_names[had[0] - today[0]] if had else None
        label, fields = f"{change.worker}, {words.day(change.date)}", {"shift": (was, change.shift)}
        history.record(access, "changed", "draft roster", label, fields=fields, worker_id=worker_id)
    roster.touch()
    _keep_outlook(access, roster, after)
    return Edited(roster, after, outlook.hours_short - before.outlook.hours_short)


def publish(access: Access, roster_id: int, choice: Publication) -> Roster:
    """Freeze it. On its dates it takes the place of every roster published before."""
    roster = _draft(access, roster_id, choice.version)
    shown = sheet.of_roster(access, roster)
    if (broken := shown.review.broken) and not choice.despite_broken_rules:
        raise Invalid(
            f"It breaks {words.counted(len(broken), 'rule')}, such as: {broken[0].message} "
            "Mend that, or choose to publish it as it is.",
            "despite_broken_rules",
        )
    names = {key: name for name, key in shown.worker_ids.items()}
    beyond, lines = beyond_contract(shown.problem, shown.on_duty), sheet.lines(access, roster)
    for key in names.keys() - {line.worker_id for line in lines}:  # joined since it was drafted
        lines.append(
            RosterLine(team_id=roster.team_id, roster_id=roster.id, worker_id=key, periods=[])
        )
        access.db.add(lines[-1])
    for line in lines:
        if line.worker_id in names:
            line.beyond_contract = beyond.get(names[line.worker_id])
        else:
            access.db.delete(line)
    latest = select(func.max(Roster.edition)).filter_by(team_id=roster.team_id, first=roster.first)
    roster.edition = (access.db.scalar(latest) or 0) + 1
    roster.published_at = now()
    history.record(access, "published", Roster.noun, f"{roster.dates}, version {roster.edition}")
    _keep_outlook(access, roster, shown)
    return roster


def delete(access: Access, roster_id: int) -> None:
    """Deleting a published roster withdraws it: the one published before counts again."""
    access.begin_change()
    roster = access.get(Roster, roster_id)
    history.record(access, "deleted", Roster.noun, roster.dates)
    access.db.delete(roster)
    access.db.flush()


def _draft(access: Access, roster_id: int, version: int | None) -> Roster:
    access.begin_change()
    roster = access.get(Roster, roster_id)
    if roster.published_at:
        raise Conflict("This roster is published and cannot change. Edit a copy, or re-plan it.")
    editing.require_version(roster, version)
    return roster


def _keep_outlook(access: Access, roster: Roster, shown: Sheet) -> None:
    roster.outlook = shown.outlook.model_dump(mode="json")
    roster.outlook_key = sheet.outlook_key(shown.problem)
    access.db.flush()
