"""The checker's own allocation against brute force, and its simulation against theory."""

from itertools import product
from math import exp, factorial

import numpy as np
import pytest
from scipy import stats

from app.checks.calls import simulate
from app.checks.roster.second_stage import Cases, allocate
from app.problems.base import Queue


@pytest.mark.parametrize("power", [1, 2])
@pytest.mark.parametrize("levels", [(0, 1), (0, 0.8), (0, 0.6, 1)])
def test_whole_people_are_allocated_best(power, levels):
    rng = np.random.default_rng(1)
    for _ in range(8):
        skills, rates = rng.choice(levels, (4, 3)), rng.integers(1, 4, 3).astype(float)
        demand = rng.integers(0, 9, (3, 3)) / 4
        labours = [
            sum(np.eye(3)[task] * row for row, task in zip(skills, tasks, strict=True))
            for tasks in product(range(3), repeat=4)
        ]
        best = ((demand[:, None] - labours).clip(0) ** power @ rates).min(axis=1)
        cases = Cases(skills.astype(float), np.ones((3, 4)), demand, whole=True)
        short, least = allocate(cases, rates, power, exactly=True)
        assert short**power @ rates == pytest.approx(best)
        assert least == pytest.approx(best, abs=1e-5)
        short, least = allocate(cases, rates, power, exactly=False)
        assert all(least <= best + 1e-6) and all(short**power @ rates >= best - 1e-6)


def test_shared_time_evens_out_the_weighted_shortage():
    cases = Cases(np.ones((1, 2)), np.ones((1, 1)), np.array([[1.0, 1.0]]), whole=False)
    short, least = allocate(cases, np.array([1.0, 3.0]), 2, exactly=True)
    assert short[0] == pytest.approx([0.75, 0.25], abs=1e-3)
    assert least[0] == pytest.approx(0.75, abs=1e-5)


def simulated(patience, agents=5, load=3.5):
    queue = Queue(handle_seconds=60, answer_seconds=20, target=0.8, patience_seconds=patience)
    at_work, rng = [list(range(agents))] * 300, np.random.default_rng(0)
    counts = simulate([queue], np.full((300, 1), load), np.ones((agents, 1)), at_work, 3600, rng)
    return (
        counts.in_time.sum() / counts.offered.sum(),
        counts.abandoned.sum() / counts.offered.sum(),
    )


def test_patient_callers_fare_as_erlang_c_says():
    queued = 3.5**5 / factorial(5) * 5 / 1.5
    waits = queued / (queued + sum(3.5**n / factorial(n) for n in range(5)))
    assert simulated(None) == (pytest.approx(1 - waits * exp(-1.5 * 20 / 60), abs=0.015), 0)


def test_with_patience_as_long_as_a_call_the_callers_present_are_poisson():
    waiting = sum((n - 5) * stats.poisson.pmf(n, 3.5) for n in range(5, 40))
    assert simulated(60)[1] == pytest.approx(waiting / 3.5, abs=0.005)
