"""Stored rosters: a draft from a run, its edits, and publishing it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta

from pydantic import Field
from sqlalchemy import func, select

from app import words
from app.checks.roster import beyond_contract
from app.db.base import now
from app.db.models.rosters import Roster, RosterLine
from app.errors import Conflict, Invalid
from app.problems.base import Document, Name
from app.problems.dates import ClockTime, Day
from app.problems.roster.result import OnDuty, PlacedBreak
from app.services import answers, editing, history, notices, workers
from app.services.access import Access
from app.services.editing import Version
from app.services.paging import Paged, Window, page_of
from app.services.roster import breaks, published, requests, sheet
from app.services.roster.documents import Frame
from app.services.roster.sheet import Sheet

WITHDREW = "withdrew"
"""The history's word for deleting a published roster."""


class CellChange(Document):
    worker: Name
    date: Day
    shift: Name | None = Field(description="Null for a day off.")
    pinned: bool | None = Field(default=None, description="Keep it so in every new plan, or not.")
    breaks: list[ClockTime] | None = Field(
        default=None,
        description="When each of the shift's breaks starts. Default: as they are, or for another "
        "shift where the person is least missed.",
    )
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
    in_time: dict[str, tuple[float, float]] = field(default_factory=dict)
    """Per queue, that day's share before and after."""


def listing(access: Access, window: Window) -> Paged[Roster]:
    order = Roster.first.desc(), Roster.id.desc()
    return page_of(access.db, access.rows(Roster).order_by(*order), window)


def unpublished_before(access: Access, first: date) -> Roster | None:
    """The newest draft that holds the eve of that day, unless a published roster does."""
    eve = first - timedelta(1)
    if published.in_force(access, eve, eve):
        return None
    query = access.rows(Roster).where(Roster.first <= eve, Roster.last >= eve)
    return access.db.scalars(query.order_by(Roster.id.desc()).limit(1)).first()


def create(
    access: Access, frame: Frame, on_duty: OnDuty, placed: Sequence[PlacedBreak] = ()
) -> Roster:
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
        shift_breaks={
            shift.name: [pause.model_dump() for pause in shift.breaks]
            for shift in frame.shifts
            if shift.breaks
        },
        interval=frame.interval,
        goal=frame.goal,
        seed=frame.seed,
    )
    access.db.add(roster)
    access.db.flush()
    daily = [shift.stated for shift in frame.shifts]
    pauses = breaks.by_line(breaks.placed(daily, on_duty, breaks.starts_of(placed), frame.interval))
    access.db.add_all(
        RosterLine(
            team_id=roster.team_id,
            roster_id=roster.id,
            worker_id=ids[name],
            periods=own,
            breaks=pauses[name],
        )
        for name, own in on_duty.items()
    )
    history.record(access, "added", Roster.noun, roster.dates)
    access.db.flush()
    return roster


def from_run(access: Access, run_id: int) -> Roster:
    access.begin_change()
    solved = answers.answered(access, run_id, "roster")
    shown = sheet.of_result(access.team, solved.problem, solved.result)
    roster = create(access, Frame.of_problem(solved.problem), shown.on_duty, shown.breaks)
    roster.run_id = run_id
    _keep_outlook(access, roster, shown)
    return roster


def copy(access: Access, roster_id: int) -> Roster:
    access.begin_change()
    original = access.get(Roster, roster_id)
    on_duty = sheet.worked(access, original)
    roster = create(access, Frame.of(original), on_duty, breaks.stored(access, original, on_duty))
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

    day, name = (change.date - roster.first).days, change.worker
    shift = roster.shift_names.index(change.shift) if change.shift else None
    starts: list[int] = []
    if change.breaks:
        if shift is None:
            raise Invalid("A day off has no breaks.", "breaks")
        starts = breaks.from_clock(before.timetable.shifts[shift], change.breaks)
        breaks.require_allowed(before.timetable.shifts[shift], starts, roster.interval, "breaks")
    after, worker_id = before.with_day(name, day, shift, starts), before.worker_ids[name]
    access.db.merge(
        RosterLine(
            team_id=roster.team_id,
            roster_id=roster.id,
            worker_id=worker_id,
            periods=after.on_duty[name],
            breaks=breaks.by_line(after.breaks)[name],
        )
    )
    had, has = (shown.timetable.entries(name)[day] for shown in (before, after))
    was = None if had.shift is None else roster.shift_names[had.shift]
    pairs = {
        "shift": (was, change.shift),
        "break times": (had.break_times, has.break_times),
    }
    if fields := {what: pair for what, pair in pairs.items() if pair[0] != pair[1]}:
        label = f"{name}, {words.day(change.date)}"
        history.record(access, "changed", "draft roster", label, fields=fields, worker_id=worker_id)
    roster.touch()
    _keep_outlook(access, roster, after)
    levels = {
        task: (old, new)
        for task, service in after.outlook.service.items()
        if (old := before.outlook.service[task].in_time_by_day[day]) is not None
        and (new := service.in_time_by_day[day]) is not None
    }
    return Edited(roster, after, after.outlook.hours_short - before.outlook.hours_short, levels)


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
    with notices.of_shifts(access, roster.first, roster.last):
        roster.published_at = now()
    history.record(access, "published", Roster.noun, f"{roster.dates}, version {roster.edition}")
    _keep_outlook(access, roster, shown)
    return roster


def delete(access: Access, roster_id: int) -> None:
    """Deleting a published roster withdraws it: the one published before counts again."""
    access.begin_change()
    roster = access.get(Roster, roster_id)
    history.record(
        access, WITHDREW if roster.published_at else "deleted", Roster.noun, roster.dates
    )
    with notices.of_shifts(access, roster.first, roster.last):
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
