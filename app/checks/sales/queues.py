"""Stated service levels of a team that is not a roster, against the checkers' own simulation."""

from collections.abc import Mapping, Sequence
from math import sqrt

import numpy as np

from app.checks import chance
from app.checks.calls import simulate
from app.checks.chance import Floats
from app.checks.verdict import require_between
from app.problems.base import Task
from app.problems.demand import Demand

_CALLS = 50_000
_FEWEST_RUNS, _MOST_RUNS = 3, 60
_ROUTING = 0.01
"""What the choice among equally skilled free agents, which is left open, may do to a share."""
_BURST = 8
"""Late calls come in bursts, with at least this many times the variance of independent ones."""


class Simulated:
    """Only the first `days` are simulated, where all would be too many calls."""

    def __init__(
        self,
        tasks: Sequence[Task],
        demand: Sequence[Sequence[Demand]],
        interval: int,
        skills: Floats,
        duty: Floats,
        scenarios: Sequence[Mapping[str, Sequence[float]]] = (),
    ) -> None:
        """`demand` is [interval, task], `skills` [person, task], and `duty` [person, interval]:
        the chance that they are at work, which is drawn once a day. Any `scenarios` take the
        place of `demand`."""
        columns = [index for index, task in enumerate(tasks) if task.queue]
        queues = [task.queue for task in tasks if task.queue]
        self.names, self.daily = [tasks[column].name for column in columns], 1440 // interval
        rng, step = np.random.default_rng(2**31 + 2), 60 * interval
        load = np.array([[chance.draw(row[c], rng, _MOST_RUNS) for c in columns] for row in demand])
        if scenarios:
            picked = [scenarios[at] for at in rng.integers(len(scenarios), size=_MOST_RUNS)]
            nothing = [0.0] * len(demand)
            load = np.array([[one.get(name, nothing) for name in self.names] for one in picked]).T
        calls = load.mean(axis=2) @ [step / queue.handle_seconds for queue in queues] + 2
        so_far = np.add.reduceat(calls, np.arange(0, len(calls), self.daily)).cumsum()
        self.days = int((so_far * _FEWEST_RUNS <= 2 * _CALLS).sum())
        self.is_whole = self.days == len(so_far)
        count = int(np.clip(_CALLS // so_far[self.days - 1], _FEWEST_RUNS, _MOST_RUNS))
        day_of = np.arange(len(calls))[: self.days * self.daily] // self.daily
        runs = []
        for run in range(count if self.days else 0):
            there = rng.random((len(duty), self.days))[:, day_of] < duty[:, : len(day_of)]
            at_work = [np.flatnonzero(row).tolist() for row in there.T]
            counts = simulate(
                queues, load[: len(day_of), :, run], skills[:, columns], at_work, step, rng
            )
            runs.append([counts.offered, counts.in_time])
        self._runs = np.array(runs)

    def require(
        self, task: str, stated: float, day: int | None, margin: float = 0, first: int = 0
    ) -> None:
        """For one day, or for all from the interval `first`. Days that were not simulated pass."""
        require_between(stated, 0, 1, f"The share of {task} answered in time")
        if not (self.is_whole if day is None else day < self.days):
            return
        intervals = (
            slice(first, None) if day is None else slice(day * self.daily, (day + 1) * self.daily)
        )
        offered, in_time = self._runs[:, :, intervals, self.names.index(task)].sum(axis=2).T
        if not offered.any():
            return
        share = in_time.sum() / offered.sum()
        variance = max((in_time - share * offered).var(ddof=1), _BURST * offered.mean() / 4)
        # Ours is the smaller sample, so the stated figure's own noise is at most as much again.
        error = sqrt(2 * variance / len(offered)) / offered.mean()
        slack = 6 * error + 3 * margin + 12 * _BURST / offered.sum() + _ROUTING
        when = "" if day is None else f" on day {day + 1}"
        what = f"The share of {task} answered in time{when}"
        require_between(stated, share - slack, share + slack, what)

    @property
    def unchecked(self) -> list[str]:
        left = f"The service after day {self.days}" if self.days else "The service levels"
        return [] if self.is_whole else [f"{left}: there are too many calls."]
