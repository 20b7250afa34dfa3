"""Callers who are left waiting at closing time are not there the next morning."""

import numpy as np

from app.checks import calls as plain
from app.problems.base import Queue
from app.solvers import queues

LINE = [Queue(handle_seconds=300, answer_seconds=20, target=0.8)]
LOAD = np.array([[20.0], [0], [0], [1]])
"""A swamped evening, the night, and a quiet morning with ten agents."""


def test_in_the_solvers_simulation():
    at_work = np.zeros((4, 10), bool)
    at_work[3] = True
    found = queues.simulate(queues.draw_calls(LINE, LOAD, 60, 5, 1), np.ones((10, 1)), at_work)
    assert found.service_level(slice(3, 4)) > 0.99 and found.service_level(slice(1)) == 0


def test_in_the_checkers():
    at_work = [[], [], [], list(range(10))]
    found = plain.simulate(LINE, LOAD, np.ones((10, 1)), at_work, 3600, np.random.default_rng(1))
    assert found.in_time[:, 0].tolist() == [0, 0, 0, found.offered[3, 0]] and found.offered[3, 0]
