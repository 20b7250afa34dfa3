"""Putting a run on the procrastinate queue, in the transaction that records it."""

from procrastinate import App, SyncPsycopgConnector
from sqlalchemy.orm import Session

SOLVE_TASK = "solve"
LONG_LANE = "long"
QUICK_LANE = "quick"

# Never opened: every call is given the caller's own connection.
_sender = App(connector=SyncPsycopgConnector())


def enqueue(db: Session, run_id: int, *, quick: bool, priority: int) -> int:
    """Returns the job's id. Jobs of higher priority are taken first."""
    return _sender.configure_task(
        SOLVE_TASK,
        queue=QUICK_LANE if quick else LONG_LANE,
        priority=priority,
        connection=db.connection().connection.driver_connection,
    ).defer(run_id=run_id)
