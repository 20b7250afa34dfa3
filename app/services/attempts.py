"""A worker's hold on a run. Only the latest attempt can write, so a run gets one result."""

from dataclasses import dataclass

from sqlalchemy import Update, update
from sqlalchemy.orm import Session

from app.db.base import Json, now
from app.db.models.runs import ACTIVE, Run, RunState


@dataclass(frozen=True)
class Attempt:
    run_id: int
    number: int
    problem: Json


def begin(db: Session, run_id: int) -> Attempt | None:
    """None if the run has been cancelled, finished or deleted meanwhile."""
    taken = db.execute(
        update(Run)
        .where(Run.id == run_id, Run.state.in_(ACTIVE))
        .values(state="running", attempt=Run.attempt + 1, started_at=now())
        .returning(Run.attempt, Run.problem)
    ).first()
    return None if taken is None else Attempt(run_id, *taken)


def report(db: Session, attempt: Attempt, progress: Json | None) -> bool:
    """Store the progress, and say whether to go on."""
    statement = _held(attempt).values(progress=progress).returning(Run.stop_requested)
    return db.scalar(statement) is False


def finish(
    db: Session, attempt: Attempt, state: RunState, result: Json | None, error: str | None
) -> None:
    db.execute(_held(attempt).values(state=state, result=result, error=error, finished_at=now()))


def _held(attempt: Attempt) -> Update:
    return update(Run).filter_by(id=attempt.run_id, attempt=attempt.number, state="running")
