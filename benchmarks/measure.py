"""Timing a call in a process of its own, and printing the figures."""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

CASES = Path(__file__).parent.parent / "tests" / "cases"
T = TypeVar("T")


@dataclass(frozen=True)
class Measured(Generic[T]):
    value: T
    seconds: float
    megabytes: float
    """Peak resident memory of the whole process, imports included."""


def measure(function: Callable[..., T], *arguments: Any) -> Measured[T]:
    """Call a module-level function in a fresh process. Importing its module is not timed."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_timed, function, arguments).result()


def _timed(function: Callable[..., T], arguments: tuple[Any, ...]) -> Measured[T]:
    started = time.perf_counter()
    value = function(*arguments)
    seconds = time.perf_counter() - started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Measured(value, seconds, peak / (2**20 if sys.platform == "darwin" else 2**10))


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A Markdown table, printed row by row as the figures come in."""
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
