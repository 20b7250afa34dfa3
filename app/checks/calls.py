"""A plain simulation of the queues, call by call. Times are seconds from the first midnight."""

from collections import deque
from dataclasses import dataclass
from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

import numpy as np

from app.checks.chance import Floats
from app.problems.base import Queue


class Call(NamedTuple):
    arrives: float
    queue: int
    work: float
    """Seconds, for a fully productive agent."""
    hangs_up: float


@dataclass(frozen=True)
class Counts:
    """[interval, queue], by when the calls arrive."""

    offered: Floats
    in_time: Floats
    abandoned: Floats
    busy_seconds: Floats
    """[interval]: spent on calls by those at work in it."""


def simulate(
    queues: list[Queue],
    load: Floats,
    skills: Floats,
    at_work: list[list[int]],
    step: int,
    rng: np.random.Generator,
) -> Counts:
    """`load` is [interval, queue] and `skills` [agent, queue]. An interval lasts `step` seconds."""
    offered = rng.poisson(load * step / [queue.handle_seconds for queue in queues])
    calls = _calls(queues, load, offered, step, rng)
    centre = _Centre(skills, at_work, step)
    for call in calls:
        centre.run_until(call.arrives)
        centre.ring(call)
    centre.run_until(len(at_work) * step)

    answered, in_time = np.zeros(load.shape), np.zeros(load.shape)
    if centre.answered:
        arrives, queue, wait = np.array(centre.answered).T
        cell = (arrives // step).astype(int), queue.astype(int)
        np.add.at(answered, cell, 1)
        np.add.at(in_time, cell, wait <= np.array([q.answer_seconds for q in queues])[cell[1]])
    impatient = [queue.patience_seconds is not None for queue in queues]
    abandoned = (offered - answered) * impatient
    return Counts(offered.astype(float), in_time, abandoned, np.array(centre.busy_seconds))


def _calls(
    queues: list[Queue], load: Floats, offered: np.ndarray, step: int, rng: np.random.Generator
) -> list[Call]:
    interval, queue = np.divmod(np.repeat(np.arange(offered.size), offered.ravel()), len(queues))
    arrives = (interval + rng.random(len(queue))) * step
    work = rng.exponential(np.array([q.handle_seconds for q in queues])[queue])
    patience = rng.exponential(np.array([q.patience_seconds or inf for q in queues])[queue])
    # Whoever still waits when an interval without demand ends has gone.
    closed = np.append((np.flatnonzero(~load.any(axis=1)) + 1) * step, inf)
    gone = closed[np.searchsorted(closed, arrives, side="right")]
    columns = arrives, queue, work, np.minimum(arrives + patience, gone)
    return sorted(map(Call, *(column.tolist() for column in columns)))


class _Centre:
    def __init__(self, skills: Floats, at_work: list[list[int]], step: int) -> None:
        self.skills: list[list[float]] = skills.tolist()
        self.queues_of: list[list[int]] = [np.flatnonzero(row).tolist() for row in skills]
        self.at_work, self.step, self.interval = at_work, step, -1
        self.on_duty: set[int] = set()
        self.free: list[dict[int, tuple[int, float]]] = [{} for _ in skills.T]
        """Per queue, its free agents, with their number of skills and since when."""
        self.talking: set[int] = set()
        self.endings: list[tuple[float, int]] = []
        self.waiting: list[deque[Call]] = [deque() for _ in skills.T]
        self.answered: list[tuple[float, int, float]] = []
        """Arrival, queue and wait."""
        self.busy_seconds = [0.0] * len(at_work)

    def ring(self, call: Call) -> None:
        """It goes to the free agent with the fewest skills, and of those the longest idle."""
        if free := self.free[call.queue]:
            agent = min(free, key=free.__getitem__)
            self._withdraw(agent)
            self._answer(agent, call, call.arrives)
        else:
            self.waiting[call.queue].append(call)

    def run_until(self, time: float) -> None:
        while True:
            ending = self.endings[0][0] if self.endings else inf
            is_last = self.interval + 1 == len(self.at_work)
            change = inf if is_last else (self.interval + 1) * self.step
            if min(ending, change) > time:
                return
            if change <= ending:
                self._next_interval()
            else:
                _, agent = heappop(self.endings)
                self.talking.remove(agent)
                if agent in self.on_duty:
                    self._offer(agent, ending)

    def _next_interval(self) -> None:
        """Whoever leaves finishes the call in hand."""
        self.interval += 1
        before, self.on_duty = self.on_duty, set(self.at_work[self.interval])
        for end, agent in self.endings:
            if agent in self.on_duty:
                self._count_busy(self.interval * self.step, end)
        for agent in before - self.on_duty - self.talking:
            self._withdraw(agent)
        for agent in sorted(self.on_duty - before - self.talking):
            self._offer(agent, self.interval * self.step)

    def _offer(self, agent: int, now: float) -> None:
        """A freed agent takes the call that has waited longest among their queues."""
        queues, first = self.queues_of[agent], None
        for queue in queues:
            line = self.waiting[queue]
            while line and line[0].hangs_up < now:
                line.popleft()
            if line and (first is None or line[0] < first):
                first = line[0]
        if first:
            self._answer(agent, self.waiting[first.queue].popleft(), now)
        else:
            for queue in queues:
                self.free[queue][agent] = len(queues), now

    def _withdraw(self, agent: int) -> None:
        for queue in self.queues_of[agent]:
            del self.free[queue][agent]

    def _answer(self, agent: int, call: Call, now: float) -> None:
        seconds = call.work / self.skills[agent][call.queue]
        self.talking.add(agent)
        heappush(self.endings, (now + seconds, agent))
        self.answered.append((call.arrives, call.queue, now - call.arrives))
        self._count_busy(now, now + seconds)

    def _count_busy(self, start: float, end: float) -> None:
        self.busy_seconds[self.interval] += min(end, (self.interval + 1) * self.step) - start
