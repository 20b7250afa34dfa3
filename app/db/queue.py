"""Putting a run on the procrastinate queue, in the transaction that records it."""

from procrastinate import App, SyncPsycopgConnector
from sqlalchemy import ColumnElement, Text, column, func, select, table
from sqlalchemy.orm import Session

from app.db.models.runs import ACTIVE, Run

SOLVE_TASK = "solve"
LONG_LANE = "long"
QUICK_LANE = "quick"
JOBS = table(
    "procrastinate_jobs", *map(column, ("id", "queue_name", "status", "priority", "worker_id"))
)

# Never opened: every call is given the caller's own connection.
_sender = App(connector=SyncPsycopgConnector())


def next_turn(db: Session, whose: ColumnElement[bool], *, quick: bool) -> int:
    """The priority at which teams take turns: in the round now being served, or else in the
    round after the last in which one of `whose` runs stands. Rounds count down from 0."""
    in_lane = JOBS.c.queue_name == _lane(quick), JOBS.c.priority <= 0
    waiting = JOBS.c.status.cast(Text) == "todo"
    served = db.scalar(select(func.max(JOBS.c.priority)).where(waiting, *in_lane)) or 0
    theirs = select(Run.job_id).where(whose, Run.state.in_(ACTIVE))
    last = db.scalar(select(func.min(JOBS.c.priority)).where(JOBS.c.id.in_(theirs), *in_lane))
    return int(served if last is None else min(served, last - 1))


def enqueue(db: Session, run_id: int, *, quick: bool, priority: int) -> int:
    """Returns the job's id. Jobs of higher priority are taken first."""
    return _sender.configure_task(
        SOLVE_TASK,
        queue=_lane(quick),
        priority=priority,
        connection=db.connection().connection.driver_connection,
    ).defer(run_id=run_id)


def _lane(quick: bool) -> str:
    return QUICK_LANE if quick else LONG_LANE
