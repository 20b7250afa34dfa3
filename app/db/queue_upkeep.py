"""What procrastinate leaves to its users: noticing dead workers, and the runs that they held."""

from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, Text, column, delete, exists, func, select, table
from sqlalchemy.orm import Session

from app.db.models.runs import ACTIVE, Run
from app.db.queue import JOBS, LONG_LANE, QUICK_LANE

LANES = (LONG_LANE, QUICK_LANE)
_UPKEEP_LOCK = 0x536B_5570
_lanes = table("procrastinate_workers", column("id"), column("last_heartbeat"))


def _ago(seconds: float) -> ColumnElement[datetime]:
    return func.now() - timedelta(seconds=seconds)


def live_workers(db: Session, stalled_after: float) -> int:
    beating = select(func.count()).where(_lanes.c.last_heartbeat > _ago(stalled_after))
    return (db.scalar(beating) or 0) // len(LANES)


def take_turn(db: Session) -> bool:
    """False while another worker is doing the upkeep."""
    return bool(db.scalar(select(func.pg_try_advisory_xact_lock(_UPKEEP_LOCK))))


def drop_stalled_jobs(db: Session, stalled_after: float) -> None:
    """Dropped and not retried: a worker that was only slow would finish its successor's job."""
    beating = _lanes.c.id == JOBS.c.worker_id, _lanes.c.last_heartbeat > _ago(stalled_after)
    db.execute(
        delete(JOBS).where(
            JOBS.c.status.cast(Text) == "doing",
            ~exists().where(*beating),
            # Nobody could send a heartbeat while Postgres was down.
            func.pg_postmaster_start_time() < _ago(stalled_after),
        )
    )


def runs_without_a_job(db: Session) -> list[Run]:
    query = select(Run).where(Run.state.in_(ACTIVE), ~exists().where(JOBS.c.id == Run.job_id))
    return list(db.scalars(query.order_by(Run.id).with_for_update(skip_locked=True)))
