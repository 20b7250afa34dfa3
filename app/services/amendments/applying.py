"""The one way in which a published roster changes, and its undoing."""

import datetime as dt
from collections.abc import Sequence

from app import words
from app.db.base import now
from app.db.models.amendments import AmendedShift, Amendment, Kind, Promise
from app.db.models.rosters import Roster, RosterLine
from app.errors import Conflict, Invalid
from app.services import editing, history, notices
from app.services.access import Access
from app.services.amendments import open_shifts, promised
from app.services.amendments.judging import Judge
from app.services.amendments.steps import Board, Step
from app.services.amendments.terms import Effect, Proposal, Slot, shift_label
from app.services.roster import leave, published
from app.solvers.roster.judge import rejudge

MOST_AMENDMENTS = 100_000
_SUBJECT = "published roster"


def apply(access: Access, proposal: Proposal) -> Amendment:
    """Conflict if the shifts are no longer as the proposal has them: of two at once, one wins."""
    access.begin_change()
    editing.require_room(access, Amendment, MOST_AMENDMENTS)
    judge, spell = Judge(access), proposal.leave
    steps = judge.steps(proposal)
    is_new = spell and not leave.find(access, spell)
    if not (steps or is_new or proposal.open or proposal.close):
        if spell:
            raise Conflict(f"{spell.worker} is already recorded as away then.")
        raise Invalid("Give a shift to change, open or close.")
    may_break = proposal.despite_broken_rules or proposal.reason == "sick"
    if not may_break and (broken := judge.weigh(steps, spell).broken):
        raise Invalid(
            f"It breaks {words.counted(len(broken), 'rule')}, such as: {broken[0].message}",
            "despite_broken_rules",
        )
    amendment = Amendment(team_id=access.team.id, reason=proposal.reason)
    access.db.add(amendment)
    if spell and is_new:
        amendment.leave = leave.add(access, spell)
    rows: dict[Step, AmendedShift] = {}
    for step in steps:
        kind: Kind = "on" if step.on else "away" if step.for_leave else "off"
        place = rows[step.fills] if isinstance(step.fills, Step) else step.fills
        rows[step] = _add(access, amendment, kind, step.roster, step.turn, place)
        rows[step].worker, rows[step].breaks = step.worker, list(step.breaks)
    _open_and_close(access, amendment, proposal)
    _write(judge, steps, "changed")
    access.db.flush()
    return amendment


def _add(
    access: Access,
    amendment: Amendment,
    kind: Kind,
    roster: Roster,
    slot: Slot | AmendedShift,
    fills: AmendedShift | None = None,
) -> AmendedShift:
    row = AmendedShift(team_id=access.team.id, kind=kind, date=slot.date, shift=slot.shift)
    row.roster, row.fills_id = roster, fills.id if fills else None
    amendment.shifts.append(row)
    access.db.flush()
    return row


def _open_and_close(access: Access, amendment: Amendment, proposal: Proposal) -> None:
    for number, slot in enumerate(proposal.open):
        duty = Board(access, [slot.date]).duty(slot, "open", number)
        _add(access, amendment, "open", duty.roster, slot)
        history.record(access, "opened", "shift", shift_label(slot.shift, slot.date))
    for key in proposal.close:
        place = access.get(AmendedShift, key)
        label = shift_label(place.shift, place.date)
        if not place.roster or place not in open_shifts.rows(access, place.date, place.date):
            raise Conflict(f"{label} is not open any more.")
        _add(access, amendment, "close", place.roster, place, place)
        history.record(access, "closed", "open shift", label)


def undo(access: Access, amendment_id: int) -> Effect:
    """Also undoes what filled the shifts that it opened. A rule that this breaks is reported."""
    access.begin_change()
    amendment = access.get(Amendment, amendment_id)
    if amendment.undone_at:
        raise Conflict("This change has already been undone.")
    chain = [amendment]
    for one in chain:
        chain += dict.fromkeys(
            row.amendment for row in fillers(access, one.shifts) if row.amendment not in chain
        )
    rows = in_force(access, [row for one in chain for row in one.shifts])
    if not rows and not amendment.leave:
        raise Conflict("Nothing is left of this change in the rosters that count now.")
    for one in chain:
        one.undone_at = now()
        if spell := one.leave:
            one.leave = None
            leave.delete(access, spell.id)
    return take_back(access, rows)


def fillers(access: Access, places: Sequence[AmendedShift]) -> list[AmendedShift]:
    """The rows that fill or close any of these."""
    query = access.rows(AmendedShift).filter_by(undone_at=None)
    return list(access.db.scalars(query.where(AmendedShift.fills_id.in_(p.id for p in places))))


def in_force(access: Access, rows: Sequence[AmendedShift]) -> list[AmendedShift]:
    """Those that are not undone, and whose roster still counts on their day."""
    days = [row.date for row in rows]
    rosters = published.in_force(access, min(days), max(days)) if rows else {}
    return [r for r in rows if r.roster and not r.undone_at and rosters.get(r.date) is r.roster]


def take_back(access: Access, rows: Sequence[AmendedShift]) -> Effect:
    """Reverse these rows, which are in force, newest first."""
    judge, steps = Judge(access), []
    board = Board(access, [row.date for row in rows] or [access.team.today])
    for row in sorted(rows, key=lambda row: -row.id):
        if row.worker is None:
            label = shift_label(row.shift, row.date)
            history.record(access, "closed" if row.kind == "open" else "opened", "shift", label)
            continue
        duty = board.duty(Slot(date=row.date, shift=row.shift))
        back = row.kind != "on", row.kind == "away", row.breaks
        try:
            steps.append(board.take(Step(row.worker, duty.roster, duty.day, duty.shift, *back)))
        except Conflict as error:
            raise Conflict(f"{error} Undo that later change first.") from error
    effect = judge.weigh(steps)
    moment = now()
    for row in rows:
        row.undone_at = moment
    _write(judge, steps, "changed back")
    access.db.flush()
    return effect


def _write(judge: Judge, steps: Sequence[Step], action: str) -> None:
    """Into the rosters' lines and outlooks, and the history."""
    access = judge.access
    if not steps:
        return
    views = [judge.view(roster) for roster in dict.fromkeys(step.roster for step in steps)]
    days = [step.day for step in steps]
    with notices.of_shifts(access, min(days), max(days)):
        for step in steps:
            _write_line(access, step)
        access.db.flush()
    for view in views:
        roster, then = view.roster, view.after(steps)
        promise = access.db.get(Promise, roster.id)
        if promise is None:
            outlook = view.basis.outlook.model_dump(mode="json")
            promise = Promise(team_id=access.team.id, roster_id=roster.id, outlook=outlook)
            access.db.add(promise)
        roster.outlook = promise.outlook
        if promised.standing(access, roster):
            lines = view.on_duty, then.on_duty, view.breaks, then.breaks
            judged = rejudge(then.problem, view.basis.outlook, *lines)
            roster.outlook = judged.model_dump(mode="json")
    _record(access, steps, action)


def _write_line(access: Access, step: Step) -> None:
    roster, key = step.roster, {"roster_id": step.roster.id, "worker_id": step.worker.id}
    line = access.db.get(RosterLine, key)
    if line is None:  # they joined after it was published
        line = RosterLine(team_id=roster.team_id, **key, periods=[], breaks={})
        access.db.add(line)
    period = published.period_of(roster, step.day, step.shift.name)
    line.periods = sorted({*line.periods} ^ {period})
    breaks = {number: starts for number, starts in line.breaks.items() if number != str(period)}
    line.breaks = breaks | ({str(period): list(step.breaks)} if step.on and step.breaks else {})
    if line.beyond_contract:
        beyond = list(line.beyond_contract)
        beyond[(step.day - roster.first).days] += step.more_hours
        line.beyond_contract = beyond


def _record(access: Access, steps: Sequence[Step], action: str) -> None:
    """A line for each person and day. It gives no reason, as every member can read it."""
    days: dict[tuple[int, str, dt.date], list[str | None]] = {}
    for step in steps:
        name, key = step.shift.name, (step.worker.id, step.worker.name, step.day)
        days.setdefault(key, [None if step.on else name, None])[1] = name if step.on else None
    for (worker_id, name, day), (was, has) in days.items():
        label, fields = f"{name}, {words.day(day)}", {"shift": (was, has)}
        history.record(
            access, action, _SUBJECT, label, topic="rules", fields=fields, worker_id=worker_id
        )
