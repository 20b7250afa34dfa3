"""What runs inside a solver process. It sends dicts with one of `progress`, `result` or `error`."""

import fcntl
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from app.errors import Refusal
from app.problems.kinds import parse_problem
from app.solvers.dispatch import solve
from app.solvers.stop import Stop

OUT_OF_MEMORY = "The solve ran out of memory. Try a smaller problem."


def main(document: dict[str, Any], worker: Connection) -> None:
    """Any message from the worker asks for the best answer so far."""
    _yield_to_others()
    _die_with_worker()
    sending = threading.Lock()

    def send(**message: object) -> None:
        with sending:
            worker.send(message)

    try:
        problem = parse_problem(document)
        stop = Stop(problem.time_limit)
        threading.Thread(target=_obey, args=(worker, stop), daemon=True).start()
        result = solve(problem, stop, lambda news: send(progress=news.model_dump(mode="json")))
        send(result=result.model_dump(mode="json"))
    except Refusal as refusal:
        send(error=str(refusal))
    except MemoryError:
        send(error=OUT_OF_MEMORY)
    except Exception as error:
        send(
            error=f"The solver failed: {type(error).__name__}: {error}",
            trace=traceback.format_exc(),
        )


def _yield_to_others() -> None:
    """Pages come first for the processor, and this process first when memory runs out."""
    os.nice(5)
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")


def _die_with_worker() -> None:
    """Have the kernel kill us when the worker's pipe closes, even deep inside native code."""
    worker = multiprocessing.parent_process()
    if worker is not None and sys.platform == "linux":
        with suppress(OSError):
            fcntl.fcntl(worker.sentinel, fcntl.F_SETOWN, os.getpid())
            fcntl.fcntl(worker.sentinel, fcntl.F_SETSIG, signal.SIGKILL)
            fcntl.fcntl(worker.sentinel, fcntl.F_SETFL, os.O_ASYNC)


def _obey(worker: Connection, stop: Stop) -> None:
    with suppress(EOFError, OSError):
        while True:
            worker.recv()
            stop.request()
    os._exit(1)  # the worker is gone
