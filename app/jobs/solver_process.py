"""A solver process as its worker sees it.

Each is forked from a template process that has the solvers loaded, and so starts at once.
"""

import multiprocessing
import multiprocessing.forkserver
import multiprocessing.resource_tracker
import os
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from app.jobs import child
from app.problems.kinds import KINDS

_FORKS = multiprocessing.get_context("forkserver")


def start_template() -> None:
    """Returns at once, while the template loads."""
    if str(Path.cwd()) not in sys.path:
        os.environ["PYTHONSAFEPATH"] = "1"  # or it would import any `app` folder that lies here
    solvers = {kind.solver.partition(":")[0] for kind in KINDS.values()}
    _FORKS.set_forkserver_preload(["app.garbage", "app.cli", child.__name__, *sorted(solvers)])
    multiprocessing.resource_tracker.ensure_running()  # first, as it resets the signal mask
    # Solvers inherit the mask. On Ctrl-C it is the worker that decides what becomes of a run.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
    multiprocessing.forkserver.ensure_running()
    signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def await_template() -> None:
    trial = _FORKS.Process()
    trial.start()
    trial.join()


class SolverProcess:
    def __init__(self, document: dict[str, Any]) -> None:
        self.said: dict[str, Any] = {}
        """The latest message of each sort."""
        self.has_ended = False
        self._pipe, theirs = _FORKS.Pipe()
        self._process = _FORKS.Process(target=child.main, args=(document, theirs))
        with theirs:
            self._process.start()

    def listen(self, seconds: float) -> None:
        """Take in messages for so long, or until the solve has ended."""
        deadline = time.monotonic() + seconds
        try:
            while not self.has_ended and (left := deadline - time.monotonic()) > 0:
                if self._pipe.poll(left):
                    self.said.update(self._pipe.recv())
                    self.has_ended = "result" in self.said or "error" in self.said
        except (EOFError, OSError):
            self.has_ended = True

    @property
    def megabytes(self) -> float:
        with suppress(psutil.Error):
            return psutil.Process(self._process.pid).memory_info().rss / 2**20
        return 0

    def request_stop(self) -> None:
        with suppress(OSError):
            self._pipe.send("stop")

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self._process.close()
        self._pipe.close()
