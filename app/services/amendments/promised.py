"""A published roster as it was on publishing, before any amendment."""

from app import words
from app.db.base import Json
from app.db.models.amendments import AmendedShift, Promise
from app.db.models.rosters import Roster
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import OnDuty
from app.problems.roster.terms import Replan
from app.services.access import Access
from app.services.roster import published


def outlook(access: Access, roster: Roster) -> Json | None:
    kept = access.db.get(Promise, roster.id)
    return kept.outlook if kept else roster.outlook


def standing(access: Access, roster: Roster) -> list[AmendedShift]:
    """Who was put on or taken off which of its shifts, oldest first, unless that was undone."""
    query = access.rows(AmendedShift).filter_by(roster_id=roster.id, undone_at=None)
    query = query.where(AmendedShift.worker_id.is_not(None))
    return list(access.db.scalars(query.order_by(AmendedShift.id)))


def on_duty(access: Access, roster: Roster, now: OnDuty) -> OnDuty:
    """From who works when `now`."""
    worked = {name: set(periods) for name, periods in now.items()}
    for row in standing(access, roster):
        assert row.worker
        worked[row.worker.name] ^= {published.period_of(roster, row.date, row.shift)}
    return {name: sorted(periods) for name, periods in worked.items()}


def title(access: Access, roster: Roster) -> str:
    """For a report, which must not pass for the roster that counts unless it is."""
    if roster.published_at is None:
        return "Draft roster, not published"
    if published.standing(access, [roster])[roster.id] == "replaced":
        return f"Roster, version {roster.edition}, replaced"
    changes = len({row.amendment_id for row in standing(access, roster)})
    return (
        f"Roster, version {roster.edition}"
        + f", with {words.counted(changes, 'change')}" * bool(changes)
    )


def spare_the_absent(access: Access, roster: Roster, problem: RosterProblem, now: OnDuty) -> None:
    """Leave lowers the most that someone may work. It does not cost them their other shifts."""
    away = {
        row.worker.name for row in standing(access, roster) if row.worker and row.kind == "away"
    }
    if away:
        had = on_duty(access, roster, now)
        problem.replan = Replan(on_duty={name: had[name] for name in away}, change_cost=0)
