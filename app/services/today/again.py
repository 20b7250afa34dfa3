"""Today's runs: finding the one for a shift or day, and asking again with one more person."""

from datetime import time

from sqlalchemy import Select

from app.db.models.runs import Run
from app.errors import Conflict, Invalid
from app.problems.allocation.day import DayPlanProblem
from app.problems.base import Document
from app.reports.day_plan import time_at
from app.services import answers, runs
from app.services.access import Access
from app.services.amendments import applying, stand_ins
from app.services.amendments.terms import Proposal, Turn
from app.services.today.duty import Duty, duty
from app.services.today.options import OtherHours
from app.services.today.whole_day import WholeDay, whole_day

KIND, DAY_KIND = "allocation", "day-plan"


class Call(Document):
    worker: str


def latest_for(access: Access, due: Duty) -> Run | None:
    query = _on_date(access, KIND, due).where(Run.options["shift"].as_string() == due.shift.name)
    return access.db.scalar(query)


def latest_plan(access: Access, due: WholeDay, *, answered: bool = False) -> Run | None:
    query = _on_date(access, DAY_KIND, due)
    return access.db.scalar(query.where(runs.HAS_ANSWER) if answered else query)


def _on_date(access: Access, kind: str, due: Duty | WholeDay) -> Select[Run]:
    same = (
        Run.options["date"].as_string() == due.date.isoformat(),
        Run.options["everyone"].as_boolean() == (not due.from_roster),
    )
    return access.rows(Run).filter_by(kind=kind).where(*same).order_by(Run.id.desc()).limit(1)


def kind_of(access: Access, run_id: int) -> str:
    """Which of Today's two kinds a run must be."""
    return DAY_KIND if access.get(Run, run_id).kind == DAY_KIND else KIND


def call_in(access: Access, run_id: int, call: Call) -> Run:
    """Where the run started from a published roster, the person is put on it."""
    access.begin_change()
    solved = answers.answered(access, run_id, kind_of(access, run_id))
    options, is_day = runs.options_of(solved.run), solved.run.kind == DAY_KIND
    if options.everyone:
        if is_day:
            options.hours = [*options.hours, _hours(solved.problem, call.worker)]
        else:
            options.called_in = [*options.called_in, call.worker]
        return runs.start(access, options)
    due = whole_day(access, options) if is_day else duty(access, options)
    hours: list[OtherHours] = []
    if isinstance(due, WholeDay):
        shift, hours = _shift_for(access, due, solved.problem, call.worker)
    else:
        shift = due.shift.name
    turn = Turn(worker=call.worker, date=due.date, shift=shift)
    try:
        applying.apply(access, Proposal(reason="stand-in", on=[turn]), hours)
    except Invalid as refusal:
        raise Conflict(refusal.faults[0].message) from refusal
    latest = latest_plan(access, due) if isinstance(due, WholeDay) else latest_for(access, due)
    if latest and latest.is_active:
        return latest
    # A shift that is over is not worked out again unasked.
    if hours:
        options.hours = [*options.hours, *hours]
    return runs.start(access, options)


def _shift_for(
    access: Access, due: WholeDay, problem: DayPlanProblem, name: str
) -> tuple[str, list[OtherHours]]:
    """The shift whose rest they were offered, and their hours if it has begun."""
    offered, whole = _offered(problem, name), due.rest_of_shifts(0)
    rests = due.rest_of_shifts(problem.first_open)
    fitting = [shift for shift, rest in rests.items() if rest == offered]
    shift = stand_ins.keeping_rules(access, due.date, {name: fitting}).get(name)
    if shift is None:
        raise Conflict(f"{name} is no longer free for those hours. Work it out again.")
    return shift, [] if whole[shift] == offered else [_hours(problem, name)]


def _offered(problem: DayPlanProblem, name: str) -> list[int]:
    hours = next((worker.at_work for worker in problem.off_duty if worker.name == name), None)
    if not hours:
        raise Invalid(f"{name} is not free to be called in.", "worker")
    return hours


def _hours(problem: DayPlanProblem, name: str) -> OtherHours:
    hours = _offered(problem, name)
    start, end = (time.fromisoformat(time_at(problem, at)) for at in (hours[0], hours[-1] + 1))
    return OtherHours(worker=name, start=start, end=end)
