"""A horizon's calls, drawn once, on which any team can be tried."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from app.problems.sales.horizon import HorizonProblem
from app.solvers import queues
from app.solvers.compiled import Flags3, Floats2, Ints, Ints3
from app.solvers.scenarios import Forecast, Sampler, listed_demand

FEWEST_REPLICATIONS = 6
_MOST_REPLICATIONS = 400
_MOST_CALLS = 2_000_000
_MOST_FLAGS = 50_000_000
CALLS_PER_SECOND = 1e7
"""As measured. Sizing work by it keeps answers free of the clock."""


@dataclass(frozen=True)
class CallSample:
    calls: queues.Calls
    tasks: Ints
    """Those that are queues."""
    targets: Floats2
    day_of: Ints
    """Per period."""
    absence_rate: float
    sampler: Sampler

    @classmethod
    def draw(
        cls,
        problem: HorizonProblem,
        forecast: Forecast,
        people: int,
        seconds: float,
        stream: int,
        scenarios: Sequence[Mapping[str, Sequence[float]]] = (),
    ) -> "CallSample":
        """So many replications that simulating about this many people takes about this long.

        Any `scenarios` are taken in turn, in place of draws from the forecast.
        """
        assert problem.interval
        tasks = np.array([index for index, task in enumerate(problem.tasks) if task.queue])
        terms = [task.queue for task in problem.tasks if task.queue]
        each = queues.calls_per_replication(terms, forecast.means[:, tasks], problem.interval)
        flags = problem.periods * (people + 10)
        count = min(
            CALLS_PER_SECOND * seconds / (each + flags / 12),
            _MOST_CALLS / (each + 1),
            _MOST_FLAGS / flags,
            _MOST_REPLICATIONS,
        )
        sampler = Sampler(problem.seed, max(int(count), FEWEST_REPLICATIONS), False, stream)
        if scenarios:
            listed = listed_demand(scenarios, problem.task_names, problem.periods)
            demand = listed[:, (np.arange(sampler.count) + stream * sampler.count) % len(scenarios)]
        else:
            demand = sampler.demand(forecast)
        load = demand[:, :, tasks].swapaxes(0, 1)
        seed = [problem.seed, stream]
        calls = queues.draw_calls(terms, load, problem.interval, sampler.count, seed)
        day_of = np.arange(problem.periods) * problem.interval // 1440
        targets = np.array([queue.target for queue in terms])
        return cls(calls, tasks, targets, day_of, problem.absence_rate, sampler)

    def at_work(self, duty: Floats2, identities: Ints) -> Flags3:
        """From each person's chance to be scheduled per period. Luck lasts for a day, and is
        the same for the same identity."""
        chance, days = duty.T * (1 - self.absence_rate), int(self.day_of[-1]) + 1
        luck = self.sampler.luck(days, identities).transpose(1, 2, 0)
        at_work = np.empty((self.sampler.count, *chance.shape), dtype=bool)
        for day in range(days):
            periods = slice(*np.searchsorted(self.day_of, [day, day + 1]))
            at_work[:, periods] = luck[:, day, None] < chance[periods]
        return at_work

    def simulate(self, productivity: Floats2, at_work: Flags3) -> queues.Simulated:
        """`productivity` is people by all tasks."""
        return queues.simulate(self.calls, productivity[:, self.tasks], at_work)

    def by_day(self, counts: Ints3) -> Ints3:
        """From [replication, period, queue] to [replication, day, queue]."""
        starts = np.flatnonzero(np.diff(self.day_of, prepend=-1))
        return np.add.reduceat(counts, starts, axis=1)
