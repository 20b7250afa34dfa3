"""The inner loops: allocating a case against an LP on HiGHS, and a call against plain Python."""

import time
from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from app.checks import calls as plain
from app.problems.base import Queue
from app.solvers import queues
from app.solvers.recourse import allocate
from benchmarks.measure import print_table

_CASES, _LPS = 5_000, 50


def _seconds(function: Callable[..., object], *arguments: object) -> float:
    started = time.process_time()
    function(*arguments)
    return time.process_time() - started


def _skills(rng: np.random.Generator, groups: int, tasks: int, levels: list[float]) -> np.ndarray:
    skills = rng.choice(levels, (groups, tasks)) * (rng.random((groups, tasks)) < 1.6 / tasks)
    skills[np.arange(groups), np.arange(groups) % tasks] = 1
    return skills


def _by_highs(skills: np.ndarray, heads: np.ndarray, demand: np.ndarray) -> None:
    groups, tasks = np.nonzero(skills)
    output, arcs = skills[groups, tasks], np.tile(np.arange(len(groups)), 2)
    cells = np.append(np.ones(len(groups)), output), (np.append(groups, len(skills) + tasks), arcs)
    for limits in np.hstack([heads, demand]):
        linprog(-output, sparse.csr_array(cells), limits)


def _allocations() -> Iterator[list[object]]:
    rng = np.random.default_rng(0)
    for groups, tasks, people in ((40, 8, 30), (100, 10, 70)):
        skills, mean = _skills(rng, groups, tasks, [0.6, 1]), people / tasks
        heads = rng.poisson(people / groups, (_CASES, groups))
        demand = rng.normal(mean, 0.3 * mean, (_CASES, tasks)).clip(0)
        ours = [
            _seconds(allocate, skills, heads, demand, np.ones(tasks), squared, sharing) / _CASES
            for sharing in (True, False)
            for squared in (False, True)
        ]
        baseline = _seconds(_by_highs, skills, heads[:_LPS], demand[:_LPS]) / _LPS
        yield [
            f"{groups} × {tasks}",
            *(f"{1e6 * s:.0f}" for s in ours),
            f"{baseline / ours[0]:.0f}",
        ]


def _simulations() -> Iterator[list[object]]:
    rng = np.random.default_rng(0)
    for agents, count in ((50, 3), (200, 8)):
        terms = [Queue(handle_seconds=250, answer_seconds=20, target=0.8, patience_seconds=150)]
        skills, load = _skills(rng, agents, count, [1]), np.full((48, count), 0.9 * agents / count)
        calls = queues.draw_calls(terms * count, load, 30, 20, 0)
        ours = _seconds(queues.simulate, calls, skills, np.ones((48, agents), bool))
        everyone = [list(range(agents))] * 48
        baseline = 20 * _seconds(plain.simulate, terms * count, load, skills, everyone, 1800, rng)
        nanoseconds = 1e9 * ours / len(calls.arrival)
        yield [f"{agents} × {count}", f"{nanoseconds:.0f}", f"{baseline / ours:.0f}"]


if __name__ == "__main__":
    ways = ["Shared, linear", "Shared, squared", "Whole, linear", "Whole, squared"]
    print_table("Microseconds a case", ["Groups × tasks", *ways, "Times faster"], _allocations())
    print_table("Simulation", ["Agents × queues", "ns a call", "Times faster"], _simulations())
