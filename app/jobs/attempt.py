"""One attempt at a run: watch its solver process, pass on its progress, store its result."""

import logging
import math
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from sqlalchemy.exc import InterfaceError, OperationalError
from sqlalchemy.orm import Session

from app.config import Settings
from app.db.base import Json
from app.db.models.runs import RunState
from app.db.session import Database
from app.jobs.solver_process import SolverProcess
from app.logs import log
from app.services import attempts
from app.services.attempts import Attempt

DATABASE_AWAY = (OperationalError, InterfaceError)
_POLL_SECONDS = 0.25
_GRACE_SECONDS = 30  # to hand in an answer, once stopped or out of time
_DIED = (
    "The solver process ended without an answer. The machine may have run out of memory. "
    "Start the run again, or try a smaller problem."
)
T = TypeVar("T")


class Outcome(NamedTuple):
    state: RunState
    result: Json | None = None
    error: str | None = None


@dataclass(frozen=True)
class Runner:
    database: Database
    settings: Settings
    leaving: threading.Event
    """Set when the worker is shutting down."""

    def run(self, run_id: int, job_id: int | None) -> None:
        attempt = self._insist(lambda db: attempts.begin(db, run_id, job_id))
        if attempt is None:
            return
        log("run started", run_id=attempt.run_id, kind=attempt.problem["kind"])
        started = time.monotonic()
        try:
            with closing(SolverProcess(attempt.problem)) as solver:
                outcome = self._watch(attempt, solver)
            self._store(attempt, outcome)
        except Exception:
            log("attempt broke", logging.ERROR, run_id=attempt.run_id)
            outcome = Outcome("failed", error="The worker failed. Its log has the details.")
            self._store(attempt, outcome)
        seconds = round(time.monotonic() - started, 3)
        state = outcome.state if outcome else "given up"
        log("run ended", run_id=attempt.run_id, state=state, seconds=seconds)

    def _watch(self, attempt: Attempt, solver: SolverProcess) -> Outcome | None:
        """None if this worker gives the run up."""
        overdue = time.monotonic() + 1.5 * attempt.problem["time_limit"] + _GRACE_SECONDS
        stopped_at = math.inf
        while True:
            solver.listen(_POLL_SECONDS)
            if solver.has_ended:
                return _outcome(attempt, solver.said, stopped=stopped_at < math.inf)
            if self.leaving.is_set():
                return None
            if solver.megabytes > (cap := self.settings.solver_memory_mb):
                return Outcome(
                    "failed",
                    error=f"The solve needed more than its {cap:,} MB of memory. Try a smaller "
                    "problem, or ask your administrator to raise SKILLMIX_SOLVER_MEMORY_MB.",
                )
            if time.monotonic() > stopped_at + _GRACE_SECONDS:
                return Outcome("cancelled")
            if time.monotonic() > overdue:
                return Outcome("failed", error="The solver ran far past its time limit.")
            # The solve goes on while the database is away.
            with suppress(*DATABASE_AWAY), self.database.transaction() as db:
                stop_requested = attempts.report(db, attempt, solver.said.get("progress"))
                if stop_requested is None:
                    return None
                if stop_requested and stopped_at == math.inf:
                    stopped_at = time.monotonic()
                    solver.request_stop()

    def _store(self, attempt: Attempt, outcome: Outcome | None) -> None:
        if outcome is None:
            self._insist(lambda db: attempts.hand_back(db, attempt))
        else:
            self._insist(lambda db: attempts.finish(db, attempt, *outcome))

    def _insist(self, change: Callable[[Session], T]) -> T | None:
        """Try until the database is back, or until the worker shuts down."""
        while True:
            with suppress(*DATABASE_AWAY), self.database.transaction() as db:
                return change(db)
            if self.leaving.wait(_POLL_SECONDS):
                return None


def _outcome(attempt: Attempt, said: Json, *, stopped: bool) -> Outcome:
    if "trace" in said:
        log("solver failed", logging.WARNING, run_id=attempt.run_id, exception=said["trace"])
    if stopped or "result" in said:
        return Outcome("cancelled" if stopped else "done", said.get("result"))
    return Outcome("failed", error=said.get("error", _DIED))
