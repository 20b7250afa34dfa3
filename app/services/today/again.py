"""Today's runs: finding the one for a shift or day, and asking again with one more person."""

from datetime import time

from sqlalchemy import Select

from app.db.models.runs import Run
from app.errors import Invalid
from app.problems.allocation.day import DayPlanProblem
from app.problems.base import Document
from app.reports.day_plan import time_at
from app.services import answers, runs
from app.services.access import Access
from app.services.today.duty import Duty
from app.services.today.options import OtherHours
from app.services.today.whole_day import WholeDay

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
    solved = answers.answered(access, run_id, kind_of(access, run_id))
    options = runs.options_of(solved.run)
    if solved.run.kind == KIND:
        options.called_in = [*options.called_in, call.worker]
    else:
        options.hours = [*options.hours, _offered(solved.problem, call.worker)]
    return runs.start(access, options)


def _offered(problem: DayPlanProblem, name: str) -> OtherHours:
    hours = next((worker.at_work for worker in problem.off_duty if worker.name == name), None)
    if not hours:
        raise Invalid(f"{name} is not free to be called in.", "worker")
    start, end = (time.fromisoformat(time_at(problem, at)) for at in (hours[0], hours[-1] + 1))
    return OtherHours(worker=name, start=start, end=end)
