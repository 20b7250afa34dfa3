"""Taking back the shifts of an amendment."""

from collections.abc import Sequence

from app.db.base import now
from app.db.models.amendments import AmendedShift
from app.errors import Conflict
from app.services import history
from app.services.access import Access
from app.services.amendments.judging import Judge
from app.services.amendments.steps import Board, Step
from app.services.amendments.terms import Effect, Slot, shift_label
from app.services.amendments.writing import write
from app.services.roster import published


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
    write(judge, steps, "changed back")
    access.db.flush()
    return effect
