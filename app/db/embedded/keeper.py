"""The parent process of Postgres, which stops it if its last user vanishes without doing so.

Three file locks in the data folder tell who is there; the kernel drops them when a process dies.
This file runs as a script on the standard library alone, so that it stays small.
"""

import fcntl
import json
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

CONTROL = "control.lock"  # held to join, leave, start or stop
USERS = "users.lock"  # shared by every user
SERVER = "server.lock"  # inherited by the keeper and every Postgres process


@contextmanager
def locked(path: Path, mode: int = fcntl.LOCK_EX) -> Iterator[int]:
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o600)
    try:
        fcntl.flock(descriptor, mode)
        yield descriptor
    finally:
        os.close(descriptor)


def is_held(path: Path) -> bool:
    """Ask only while holding CONTROL: the question itself takes the lock for an instant."""
    try:
        with locked(path, fcntl.LOCK_EX | fcntl.LOCK_NB):
            return False
    except BlockingIOError:
        return True


def keep(data_dir: Path, run_dir: Path, launch: dict[str, Any]) -> None:
    with subprocess.Popen(**launch) as postgres:
        signal.signal(signal.SIGTERM, lambda *_: postgres.send_signal(signal.SIGINT))
        while postgres.poll() is None:
            with suppress(subprocess.TimeoutExpired):
                postgres.wait(timeout=1)
            if _is_abandoned(data_dir):
                postgres.send_signal(signal.SIGINT)
    shutil.rmtree(run_dir, ignore_errors=True)


def _is_abandoned(data_dir: Path) -> bool:
    try:
        with locked(data_dir / CONTROL, fcntl.LOCK_EX | fcntl.LOCK_NB):
            return not is_held(data_dir / USERS)
    except BlockingIOError:
        return False
    except FileNotFoundError:
        return True


if __name__ == "__main__" and os.fork() == 0:  # the fork lets the caller go on
    keep(Path(sys.argv[1]), Path(sys.argv[2]), json.loads(sys.argv[3]))
