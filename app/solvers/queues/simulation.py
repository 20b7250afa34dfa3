"""Simulating a roster's calls, and the service levels that follow."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from app.errors import Invalid
from app.problems.base import Queue
from app.solvers.compiled import Floats, Floats2, Floats3, Ints3
from app.solvers.queues import events
from app.solvers.queues.calls import Calls, calls_per_replication, draw_calls

_CALLS_AT_ONCE = 500_000


@dataclass(frozen=True)
class Simulated:
    """Calls as [replication, interval of arrival, queue]."""

    offered: Ints3
    in_time: Ints3
    abandoned: Ints3
    """Where callers never hang up, one who is never answered is only not in time."""
    busy: Floats3
    """Seconds on calls in each interval, by those at work in it."""
    staffed: Floats2
    """[replication, interval]: seconds at work."""

    def service_level(self, intervals: slice = slice(None)) -> Floats:
        """Per queue, the share answered in time; 1 without calls."""
        offered = self.offered[:, intervals].sum(axis=(0, 1))
        late = offered - self.in_time[:, intervals].sum(axis=(0, 1))
        return np.asarray(1 - late / np.maximum(offered, 1))

    def standard_error(self, intervals: slice = slice(None)) -> Floats:
        """Of `service_level`, from the spread of at least two replications."""
        offered, in_time = (each[:, intervals].sum(axis=1) for each in (self.offered, self.in_time))
        spread = (in_time - self.service_level(intervals) * offered).std(axis=0, ddof=1)
        return np.asarray(spread * np.sqrt(len(offered)) / np.maximum(offered.sum(axis=0), 1))

    def margin(self, intervals: slice = slice(None)) -> Floats:
        """Half the width of the 95% interval of `service_level`."""
        return self.standard_error(intervals) * float(special.stdtrit(len(self.offered) - 1, 0.975))


def simulate(
    calls: Calls,
    productivity: ArrayLike,
    at_work: ArrayLike,
    first: int = 0,
    end: int | None = None,
    warm_up: int = 0,
) -> Simulated:
    """The calls that arrive in the intervals from `first` up to `end`, followed to their ends.

    Takes productivity[agent, queue], and at_work[interval, agent] or [replication, interval,
    agent] for all of the calls' intervals. It starts empty, `warm_up` intervals before `first`.
    Someone who knows no queue is not an agent, and adds no staffed time.
    """
    replications, intervals, queues = calls.offered.shape
    matrix = np.require(productivity, float, ("C", "W"))
    flags = np.require(at_work, bool, ("C", "W"))
    flags, end = flags if flags.ndim == 3 else flags[None], intervals if end is None else end
    fits = flags.shape[1:] == (intervals, len(matrix)) and len(flags) in (1, replications)
    if not (fits and matrix.shape[1] == queues and 0 <= first <= end <= intervals):
        raise ValueError("The agents, intervals or queues are not those of the calls.")
    skills = np.count_nonzero(matrix, axis=1)
    order = np.argsort(skills, kind="stable")[np.count_nonzero(skills == 0) :]
    if len(order) > events.MOST_AGENTS:
        raise Invalid(f"That is over {events.MOST_AGENTS:,} agents, too many to simulate.")
    offered = calls.offered[:, first:end]
    in_time, answered = np.zeros((2, *offered.shape), dtype=np.int64)
    busy, staffed = np.zeros(offered.shape), np.zeros(offered.shape[:2])
    begin = max(0, first - warm_up)
    events.run(calls, matrix, order, flags, begin, first, in_time, answered, busy, staffed)
    abandoned = (offered - answered) * np.isfinite(calls.patience_seconds)
    return Simulated(offered, in_time, abandoned, busy, staffed)


def simulate_afresh(
    queues: Sequence[Queue],
    load: ArrayLike,
    interval: float,
    productivity: ArrayLike,
    at_work: ArrayLike,
    replications: int,
    seed: Sequence[int],
) -> Simulated:
    """`draw_calls` and `simulate`, a few replications at a time so that memory stays small."""
    load, flags = np.array(load, dtype=float, ndmin=3), np.array(at_work, dtype=bool, ndmin=3)
    step = max(1, int(_CALLS_AT_ONCE / (calls_per_replication(queues, load, interval) + 1)))
    parts = []
    for done in range(0, replications, step):
        count = min(step, replications - done)
        loads, rosters = (a[done : done + count] if len(a) > 1 else a for a in (load, flags))
        calls = draw_calls(queues, loads, interval, count, [*seed, done + 1])
        parts.append(simulate(calls, productivity, rosters))
    return Simulated(
        *(np.concatenate([getattr(p, field.name) for p in parts]) for field in fields(Simulated))
    )
