"""Calling a function in a child process whose memory and time are capped.

A workbook of a few kilobytes can ask its parser for gigabytes. The child also keeps the reading of
a large file out of the web server's memory.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar, cast

from app.errors import Refusal, TooLarge

MOST_SECONDS = 180
_TURNS = threading.BoundedSemaphore(2)
"""So that many uploads at once cannot add up their caps."""
T = TypeVar("T")


def call_capped(call: Callable[[], T], memory_bytes: int) -> T:
    """`call` must be picklable. A refusal that it raises is raised here."""
    search_path = [str(Path(__file__).parents[3]), *filter(None, sys.path)]
    try:
        with _TURNS:
            child = subprocess.run(
                [sys.executable, "-P", "-m", __name__, str(memory_bytes)],
                input=pickle.dumps(call),
                capture_output=True,
                timeout=MOST_SECONDS,
                env=os.environ
                | {"PYTHONPATH": os.pathsep.join(search_path), "RUST_BACKTRACE": "0"},
                check=False,
            )
    except subprocess.TimeoutExpired:
        raise TooLarge(f"The file was not read within {MOST_SECONDS} seconds. Split it.") from None
    if child.returncode == 1 and b"MemoryError" not in child.stderr:
        raise RuntimeError(child.stderr.decode(errors="replace"))
    if child.returncode:
        raise TooLarge(
            f"The file needs more than {memory_bytes // 2**20:,} MB of memory to open. It may be "
            "damaged, or have a stray cell far from the table. Copy the table to a new workbook."
        )
    outcome = pickle.loads(child.stdout)
    if isinstance(outcome, Refusal):
        raise outcome
    return cast(T, outcome)


def _serve(memory_bytes: int) -> None:
    call = pickle.load(sys.stdin.buffer)
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # a lower cap is in force, or the system has none
            resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))
            resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))
    try:
        outcome = call()
    except Refusal as refusal:
        outcome = refusal
    pickle.dump(outcome, sys.stdout.buffer)


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
