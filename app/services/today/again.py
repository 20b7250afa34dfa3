"""Today's runs: finding the one for a shift, and asking again with one more person."""

from app.db.models.runs import Run
from app.problems.base import Document
from app.services import answers, runs
from app.services.access import Access
from app.services.today.duty import Duty
from app.services.today.options import TodayOptions

KIND = "allocation"


class Call(Document):
    worker: str


def latest_for(access: Access, due: Duty) -> Run | None:
    same = (
        Run.options["date"].as_string() == due.date.isoformat(),
        Run.options["shift"].as_string() == due.shift.name,
        Run.options["everyone"].as_boolean() == (not due.from_roster),
    )
    query = access.rows(Run).filter_by(kind=KIND).where(*same)
    return access.db.scalar(query.order_by(Run.id.desc()).limit(1))


def call_in(access: Access, run_id: int, call: Call) -> Run:
    options: TodayOptions = runs.options_of(answers.answered(access, run_id, KIND).run)
    options.called_in = [*options.called_in, call.worker]
    return runs.start(access, options)
