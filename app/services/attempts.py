"""A worker's hold on a run. Only the run's present job can write, so a run gets one result."""

from dataclasses import dataclass

from sqlalchemy import Update, update
from sqlalchemy.orm import Session

from app.config import Settings
from app.db import queue, queue_upkeep
from app.db.base import Json, now
from app.db.models.runs import ACTIVE, Run, RunState
from app.logs import log
from app.problems.kinds import KINDS


@dataclass(frozen=True)
class Attempt:
    run_id: int
    job_id: int | None
    problem: Json


def begin(db: Session, run_id: int, job_id: int | None = None) -> Attempt | None:
    """None if the run has ended or been deleted meanwhile, or has passed to another job."""
    taken = db.execute(
        update(Run)
        .where(Run.id == run_id, Run.job_id == (job_id or Run.job_id), Run.state.in_(ACTIVE))
        .values(state="running", attempt=Run.attempt + 1, started_at=now())
        .returning(Run.job_id, Run.problem)
    ).first()
    return None if taken is None else Attempt(run_id, *taken)


def report(db: Session, attempt: Attempt, progress: Json | None) -> bool | None:
    """Store the progress. Says whether a stop was asked for; None if the hold is lost."""
    return db.scalar(_held(attempt).values(progress=progress).returning(Run.stop_requested))


def finish(
    db: Session, attempt: Attempt, state: RunState, result: Json | None, error: str | None
) -> None:
    db.execute(_held(attempt).values(state=state, result=result, error=error, finished_at=now()))


def hand_back(db: Session, attempt: Attempt) -> None:
    """For a worker that is shut down in good order. The attempt does not count."""
    db.execute(_held(attempt).values(state="queued", job_id=None, attempt=Run.attempt - 1))


def recover(db: Session, settings: Settings) -> None:
    """Queue again the runs that a dead worker held, or that were handed back or restored."""
    if not queue_upkeep.take_turn(db):
        return
    queue_upkeep.drop_stalled_jobs(db, settings.stalled_after_seconds)
    for run in queue_upkeep.runs_without_a_job(db):
        if run.stop_requested:
            run.state, run.finished_at = "cancelled", now()
        elif run.attempt >= settings.max_attempts:
            run.state, run.finished_at = "failed", now()
            run.error = (
                f"The worker stopped unexpectedly in each of {run.attempt} tries. Start the run "
                "again; if it fails again, ask your administrator to look at the worker's log."
            )
        else:
            run.state, run.progress = "queued", None
            ahead = int(run.started_at is not None)  # it has had its wait already
            run.job_id = queue.enqueue(db, run.id, quick=KINDS[run.kind].quick, priority=ahead)
        log("run recovered", run_id=run.id, state=run.state, attempts=run.attempt)


def _held(attempt: Attempt) -> Update:
    return update(Run).filter_by(id=attempt.run_id, job_id=attempt.job_id, state="running")
