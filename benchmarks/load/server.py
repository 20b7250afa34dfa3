"""A real `skillmix serve` on loopback."""

import os
import re
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import psutil

from app.db.session import Database


@contextmanager
def serving(database: Database) -> Iterator[tuple[int, psutil.Process]]:
    with psutil.Popen(
        [sys.executable, "-m", "app", "serve", "--port", "0"],
        env=os.environ | {"SKILLMIX_DATABASE_URL": database.url},
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    ) as server:
        try:
            yield int(re.findall(r":(\d+)", server.stdout.readline())[0]), server
        finally:
            server.send_signal(signal.SIGINT)


def cpu_seconds(server: psutil.Process) -> float:
    """Of the web process alone. Unlike waiting times, it hardly depends on what else runs."""
    spent = server.cpu_times()
    return float(spent.user + spent.system)
