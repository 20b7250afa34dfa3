"""Writing steps into the published rosters, and into all that follows them."""

import datetime as dt
from collections.abc import Sequence

from app import words
from app.db.models.amendments import Promise
from app.db.models.rosters import RosterLine
from app.services import history, notices
from app.services.access import Access
from app.services.amendments import promised
from app.services.amendments.judging import Judge
from app.services.amendments.steps import Step
from app.services.roster import published
from app.services.today import renewal
from app.services.today.options import OtherHours
from app.solvers.roster.judge import rejudge

_SUBJECT = "published roster"


def write(
    judge: Judge, steps: Sequence[Step], action: str, hours: Sequence[OtherHours] = ()
) -> None:
    """Lines, mail, outlooks, the history and Today. `action` is the history's word."""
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
    moved = {(step.day, step.worker.name) for step in steps}
    renewal.renew(access, {(step.day, step.shift) for step in steps}, moved, hours)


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
