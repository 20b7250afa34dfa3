"""The one way in which a published roster changes, and its undoing."""

from collections.abc import Sequence

from app import words
from app.db.base import now
from app.db.models.amendments import AmendedShift, Amendment, Kind
from app.db.models.rosters import Roster
from app.errors import Conflict, Invalid
from app.services import editing, history
from app.services.access import Access
from app.services.amendments import open_shifts, undoing
from app.services.amendments.judging import Judge
from app.services.amendments.steps import Board, Step
from app.services.amendments.terms import Effect, Proposal, Slot, shift_label
from app.services.amendments.writing import write
from app.services.roster import leave
from app.services.today.options import OtherHours

MOST_AMENDMENTS = 100_000


def apply(access: Access, proposal: Proposal, hours: Sequence[OtherHours] = ()) -> Amendment:
    """Conflict if the shifts are no longer as the proposal has them: of two at once, one wins.

    `hours` are for Today's plan of the day, where someone works only a part of their new shift.
    """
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
    write(judge, steps, "changed", hours)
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
            row.amendment
            for row in undoing.fillers(access, one.shifts)
            if row.amendment not in chain
        )
    rows = undoing.in_force(access, [row for one in chain for row in one.shifts])
    if not rows and not amendment.leave:
        raise Conflict("Nothing is left of this change in the rosters that count now.")
    for one in chain:
        one.undone_at = now()
        if spell := one.leave:
            one.leave = None
            leave.delete(access, spell.id)
    return undoing.take_back(access, rows)
