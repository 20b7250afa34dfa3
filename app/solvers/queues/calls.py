"""Calls, drawn once so that different rosters can be tried on the very same ones."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from app import limits
from app.errors import Invalid
from app.problems.base import Queue
from app.solvers.compiled import Floats, Floats3, Ints, Ints3


class Calls(NamedTuple):
    """In order of replication, then of arrival. Times are seconds; a call takes 40 bytes."""

    arrival: Floats
    queue: Ints
    handling: Floats
    """By a fully productive agent."""
    hangs_up: Floats
    """The moment at which the caller gives up."""
    following: Ints
    """The next call in the same queue, or some number beyond the replication's calls."""
    start: Ints
    """The first call of each replication's each interval, and then the number of calls."""
    offered: Ints3
    """[replication, interval, queue]"""
    answer_seconds: Floats
    """Per queue, as is `patience_seconds`, which is infinite where nobody hangs up."""
    patience_seconds: Floats
    interval_seconds: float


def calls_per_replication(queues: Sequence[Queue], load: ArrayLike, interval: float) -> float:
    """The mean number, by which to choose how many replications are affordable."""
    return float(_mean_calls(queues, load, interval).mean(axis=0).sum())


def draw_calls(
    queues: Sequence[Queue],
    load: ArrayLike,
    interval: float,
    replications: int,
    seed: int | Sequence[int],
) -> Calls:
    """Poisson arrivals, with exponential handling and patience.

    `load` is [interval, queue] or [replication, interval, queue]; `interval` is in minutes.
    """
    means, rng = _mean_calls(queues, load, interval), np.random.default_rng(seed)
    if means.sum(axis=(1, 2)).max() > limits.CALLS:
        raise Invalid(f"That is over {limits.CALLS:,} calls, too many to simulate.", "demand")
    offered = rng.poisson(means, (replications, *means.shape[1:]))
    cell, queue = np.divmod(np.repeat(np.arange(offered.size), offered.ravel()), len(queues))
    within = rng.random(len(cell)) * (1 - 1e-6)
    order = np.argsort(cell + within)
    queue, arrival = queue[order], (cell % means.shape[1] + within[order]) * (interval * 60)
    following = np.full(len(queue), len(queue))
    for index in range(len(queues)):
        own = np.flatnonzero(queue == index)
        following[own[:-1]] = own[1:]
    handle = np.array([each.handle_seconds for each in queues], dtype=float)
    patience = np.array([each.patience_seconds or np.inf for each in queues], dtype=float)
    handling = rng.standard_exponential(len(queue)) * handle[queue]
    hangs_up = arrival + (rng.standard_exponential(len(queue)) + 1e-300) * patience[queue]
    return Calls(
        arrival=arrival,
        queue=queue,
        handling=handling,
        hangs_up=np.minimum(hangs_up, _gone_by(means, interval)[cell % means.shape[1]]),
        following=following,
        start=np.append(0, offered.sum(axis=2).cumsum()),
        offered=offered,
        answer_seconds=np.array([each.answer_seconds for each in queues], dtype=float),
        patience_seconds=patience,
        interval_seconds=interval * 60.0,
    )


def _gone_by(means: Floats3, interval: float) -> Floats:
    """Per interval, the end of the next one without any demand: nobody waits until the morning."""
    ends = np.arange(1, means.shape[1] + 1) * interval * 60.0
    closed = np.where(means.any(axis=(0, 2)), np.inf, ends)
    return np.minimum.accumulate(closed[::-1])[::-1]


def _mean_calls(queues: Sequence[Queue], load: ArrayLike, interval: float) -> Floats3:
    per_unit = np.array([interval * 60 / queue.handle_seconds for queue in queues])
    return np.asarray(np.array(load, dtype=float, ndmin=3) * per_unit)
