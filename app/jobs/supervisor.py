"""Keeping workers and the embedded Postgres alive, from a thread beside the main job."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from app.config import Settings
from app.db import embedded
from app.errors import Refusal
from app.logs import log

_CHECK_SECONDS = 0.5
_RESTART_SECONDS = 3  # between two starts of one worker, in case it fails at once
_LEAVING_SECONDS = 10


@contextmanager
def supervising(settings: Settings, workers: int) -> Iterator[None]:
    crew = [_Worker() for _ in range(workers)]
    done = threading.Event()

    def watch() -> None:
        while not done.wait(_CHECK_SECONDS):
            if not settings.database_url:
                _revive_postgres(settings, done)
            for worker in crew:
                worker.revive()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        watcher.join()
        for worker in crew:
            worker.process.terminate()
        for worker in crew:
            worker.wait()


def leave_with_supervisor() -> None:
    """In a supervised worker: its input closes when the supervisor dies, however that happens."""

    def wait() -> None:
        os.read(0, 1)
        os.kill(os.getpid(), signal.SIGTERM)

    threading.Thread(target=wait, daemon=True).start()


def _revive_postgres(settings: Settings, done: threading.Event) -> None:
    try:
        if embedded.revive(settings.data_dir or embedded.default_data_dir()):
            log("postgres restarted", logging.WARNING)
    except Refusal as refusal:
        log("postgres did not restart", logging.WARNING, cause=str(refusal))
        done.wait(_RESTART_SECONDS)


class _Worker:
    def __init__(self) -> None:
        self._start()

    def _start(self) -> None:
        self.started = time.monotonic()
        # -P: find `app` where this process found it, not in whatever folder it was started from.
        command = [sys.executable, *([] if os.getcwd() in sys.path else ["-P"]), "-m", "app"]  # noqa: PTH109
        self.process = subprocess.Popen(
            [*command, "worker", "--supervised"],
            stdin=subprocess.PIPE,
            process_group=0,  # Ctrl-C reaches only the supervisor, which stops things in order
        )

    def revive(self) -> None:
        if self.process.poll() is not None and time.monotonic() > self.started + _RESTART_SECONDS:
            log("worker restarted", logging.WARNING, exit_code=self.process.returncode)
            self.wait()
            self._start()

    def wait(self) -> None:
        with suppress(subprocess.TimeoutExpired):
            self.process.communicate(timeout=_LEAVING_SECONDS)
        self.process.kill()
        self.process.wait()
