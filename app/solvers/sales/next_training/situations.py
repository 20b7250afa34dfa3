"""Who is present and what is asked for: every outcome with its probability, or a sample."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from app.problems.sales.groups import Estimate, Floats
from app.problems.sales.next_training import NextTrainingProblem
from app.solvers import distributions
from app.solvers.distributions import Table
from app.solvers.sales import estimates
from app.solvers.scenarios import Forecast, Sampler


@dataclass(frozen=True)
class Situations:
    present: NDArray[np.bool_]
    """Situations by people."""
    demand: Floats
    weight: Floats
    """A weighted sum is an expectation, added up over the periods."""
    sampled: bool

    def __len__(self) -> int:
        return len(self.weight)

    def estimate(self, values: Floats) -> Estimate:
        if self.sampled:
            return estimates.estimate(estimates.batch_means(values * self.weight) * len(self))
        return estimates.estimate(np.array([values @ self.weight]))


def duty_of(problem: NextTrainingProblem) -> Floats:
    """People by periods."""
    always = [1.0] * problem.periods
    return np.array([problem.duty.get(worker.name, always) for worker in problem.workers])


def forecast_of(problem: NextTrainingProblem) -> Forecast:
    return Forecast.of(problem.demand, problem.task_names, problem.periods)


def all_situations(problem: NextTrainingProblem, most: int) -> Situations | None:
    duty, absent, count = duty_of(problem), problem.absence_rate, 0.0
    if not np.isin(duty, (0, 1)).all():
        return None
    comes = Table(np.array([0.0, 1]), np.array([absent, 1 - absent]))
    people = [distributions.attendance(0, 0), comes if absent else distributions.attendance(1, 0)]
    periods = []
    for period, on_duty in enumerate(duty.T.astype(int)):
        demands = [distributions.table(demand, on_duty.sum()) for demand in problem.demands(period)]
        laws = [people[works] for works in on_duty] + [law for law in demands if law is not None]
        count += math.exp(min(distributions.log_size(laws), 50))
        if len(laws) < len(on_duty) + len(demands) or count > most:
            return None
        outcomes, chances = distributions.joint(laws)
        periods.append((outcomes, chances * problem.period_lengths[period]))
    outcomes, weight = (np.concatenate(part) for part in zip(*periods, strict=True))
    present, demand = np.hsplit(outcomes, [len(duty)])
    return Situations(present > 0, demand, weight, sampled=False)


def draw_situations(problem: NextTrainingProblem, sampler: Sampler) -> Situations:
    demand, period = sampler.demand_across(forecast_of(problem), range(problem.periods))
    comes = sampler.luck(len(problem.workers), [0])[0] >= problem.absence_rate
    shares = sampler.shares(len(problem.workers) + 1, [0])[0].T
    present = comes & _scheduled(problem, duty_of(problem)[:, period], shares).T
    weight = np.array(problem.period_lengths)[period] * problem.periods / sampler.count
    return Situations(present, demand, weight, sampled=True)


def _scheduled(problem: NextTrainingProblem, chances: Floats, shares: Floats) -> NDArray[np.bool_]:
    """Everyone with their own chance, yet as evenly over the skills as a roster would be:
    systematic sampling along the people, shuffled among those with the same best task."""
    best = [max(sorted(w.skills), key=w.skills.__getitem__, default="") for w in problem.workers]
    rank = np.unique(best, return_inverse=True)[1]
    order = (rank[:, None] + shares[1:]).argsort(axis=0)
    reached = np.take_along_axis(chances, order, axis=0).cumsum(axis=0) + shares[0]
    scheduled = np.empty(chances.shape, dtype=bool)
    np.put_along_axis(scheduled, order, np.diff(np.floor(reached), axis=0, prepend=0) > 0, axis=0)
    return scheduled
