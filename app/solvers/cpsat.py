"""Running CP-SAT so that it obeys a Stop."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ortools.sat.python import cp_model

from app.problems.base import Status
from app.solvers.stop import Stop

_STATUS: dict[Any, Status] = {
    cp_model.OPTIMAL: "optimal",
    cp_model.FEASIBLE: "feasible",
    cp_model.INFEASIBLE: "infeasible",
    cp_model.UNKNOWN: "unknown",
}


@contextmanager
def interrupting(stop: Stop, interrupt: Callable[[], object]) -> Iterator[None]:
    """Call `interrupt` while a stop is due, repeatedly: one sent before a search starts is lost."""
    finished = threading.Event()

    def watch() -> None:
        while not finished.wait(0.05):
            if stop.due:
                interrupt()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()


def run(
    model: cp_model.CpModel,
    stop: Stop,
    seed: int = 0,
    callback: cp_model.CpSolverSolutionCallback | None = None,
    **parameters: Any,
) -> tuple[Status, cp_model.CpSolver]:
    """Solve until proven or stopped. `parameters` are fields of CP-SAT's SatParameters."""
    solver = cp_model.CpSolver()
    defaults = {
        "max_time_in_seconds": stop.remaining,
        "random_seed": seed,
        "num_workers": min(os.cpu_count() or 1, 8),
        "catch_sigint_signal": False,
    }
    for name, value in (defaults | parameters).items():
        if isinstance(value, list):
            getattr(solver.parameters, name).extend(value)
        else:
            setattr(solver.parameters, name, value)
    with interrupting(stop, solver.stop_search):
        status = solver.solve(model, callback)
    if status not in _STATUS:
        raise ValueError(f"CP-SAT refused the model: {model.validate() or solver.solution_info()}")
    return _STATUS[status], solver
