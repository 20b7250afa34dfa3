"""The best set of trainings for a budget. Trainings overlap, and some only pay together.

CP-SAT picks the set that looks best under the cuts so far (Benders decomposition). Valuing that
set gives a new cut, which is exact for it, so with every outcome listed this ends in a proof.
"""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from app.problems.base import is_proven
from app.problems.sales.groups import Floats
from app.problems.sales.next_training import affordable
from app.solvers import cpsat
from app.solvers.sales.next_training.options import Options, Pair, Trainings
from app.solvers.sales.next_training.team import Team
from app.solvers.stop import Stop

_STEPS = 10**10
_TRIES_PER_STEP = 4
_LATEST_CUTS = 60


@dataclass(frozen=True)
class _Cut:
    level: float
    slopes: Floats


class Choice:
    """Remembers every set that it has valued: the curve is the best of them for each cost."""

    def __init__(self, options: Options, team: Team) -> None:
        self.options, self.problem, self.team = options, options.problem, team
        self.gains: dict[Trainings, float] = {}
        self._costs = options.costs
        self._cuts: dict[Trainings, _Cut] = {}
        # On a sample, a gain this small a share larger is luck, and no reason to train more.
        self._tie = 3e-3 if team.situations.sampled else 1e-8
        self.value(frozenset())

    def value(self, trainings: Trainings) -> float:
        if trainings not in self.gains:
            gains, level, slopes = self.team.gains_of_set(sorted(trainings))
            self.gains[trainings] = float(gains @ self.team.situations.weight)
            self._cuts[trainings] = _Cut(level, slopes)
        return self.gains[trainings]

    def best(self, budget: float) -> Trainings:
        """Of the sets valued so far; of equal ones the cheapest and smallest."""
        within = [known for known in self.gains if affordable(self.options.cost(known), budget)]
        top = max(self.gains[known] for known in within)
        equal = (known for known in within if self.gains[known] >= top * (1 - self._tie))
        return min(equal, key=lambda known: (self.options.cost(known), len(known)))

    def grow(self, budget: float, most: float, stop: Stop) -> None:
        """From the best set within the budget, keep adding the training that gains most for its
        cost. Where there are many to add, the few that look best are tried each time."""
        chosen = self.best(budget) if len(self.gains) > 1 else frozenset()
        while len(chosen) < most and not stop.due:
            options = [
                pair for pair in self.options.pairs if self.options.may_add(chosen, pair, budget)
            ]
            now, tried = self.gains[chosen], dict[Pair, float]()
            while options and len(tried) < _TRIES_PER_STEP and not stop.due:
                rates = self._rate(self._hopes(chosen, options) - now, options)
                if rates.max() <= max(tried.values(), default=0):
                    break
                pair = options.pop(int(rates.argmax()))
                tried[pair] = self._rate(np.array([self.value(chosen | {pair}) - now]), [pair])[0]
            if max(tried.values(), default=0) <= 0:
                return
            chosen |= {max(tried, key=tried.__getitem__)}

    def improve(self, budget: float, rounds: int, stop: Stop) -> float:
        """Returns a gain that no affordable set passes in these situations."""
        model, takes = self._model(budget)
        top = max(float(self.team.sales.max()), float(self.team.people.revenue.max()), 1e-9)
        step = top * sum(self.problem.period_lengths) * len(self.problem.workers) / _STEPS / 100
        gain = model.new_int_var(0, _STEPS * 1000, "gain")
        model.maximize(gain)
        bound, added = np.inf, 0
        for _ in range(rounds):
            for cut in list(self._cuts.values())[added:]:
                slopes = [int(np.ceil(cut.slopes[pair] / step)) for pair in takes]
                total = cp_model.LinearExpr.weighted_sum(list(takes.values()), slopes)
                model.add(gain <= total + int(np.ceil(cut.level / step)))
            added = len(self._cuts)
            status, solver = cpsat.run(
                model,
                stop,
                self.problem.seed,
                num_workers=1,
                max_deterministic_time=0.1 if self.team.situations.sampled else 5,
                cp_model_presolve=False,
                cp_model_probing_level=0,
                symmetry_level=0,
            )
            if status not in ("optimal", "feasible"):
                break
            bound = min(bound, solver.best_objective_bound * step)
            chosen = frozenset(pair for pair, take in takes.items() if solver.value(take))
            if chosen in self.gains and status == "optimal" and self.team.is_exact:
                return self.gains[chosen]
            if chosen in self.gains or is_proven(self.gains[self.best(budget)], bound):
                break
            self.value(chosen)
        return bound

    def trim(self, budget: float, stop: Stop) -> None:
        """Value the best set without trainings that may add nothing: many at once, then fewer."""
        chosen = self.best(budget)
        slopes, least = self._cuts[chosen].slopes, self._tie * self.gains[chosen]
        doubtful = [sorted((p for p in chosen if slopes[p] <= least), key=lambda p: (slopes[p], p))]
        while doubtful and not stop.due:
            batch, chosen = doubtful.pop(0), self.best(budget)
            self.value(chosen - set(batch))
            if len(batch) > 1 and self.best(budget) == chosen:
                doubtful += [batch[: len(batch) // 2], batch[len(batch) // 2 :]]

    def _hopes(self, chosen: Trainings, options: list[Pair]) -> Floats:
        people, tasks = np.array(options).T
        cuts = [*list(self._cuts.values())[-_LATEST_CUTS:], self._cuts[chosen]]
        heights = (
            c.level + sum(c.slopes[p] for p in chosen) + c.slopes[people, tasks] for c in cuts
        )
        return np.asarray(np.min(list(heights), axis=0))

    def _rate(self, gains: Floats, pairs: list[Pair]) -> Floats:
        costs = np.array([self._costs[pair] for pair in pairs])
        worthwhile = np.where(gains > 1e-7 * self.team.people.revenue.max(), gains, 0)
        return np.asarray(worthwhile / np.maximum(costs, 1e-9))

    def _model(self, budget: float) -> tuple[cp_model.CpModel, dict[Pair, cp_model.IntVar]]:
        model = cp_model.CpModel()
        within = [pair for pair in self.options.pairs if affordable(self._costs[pair], budget)]
        takes = {pair: model.new_bool_var(f"trains{pair}") for pair in within}
        costs = [round(self._costs[pair] / (budget or 1) * _STEPS * 100) for pair in takes]
        spent = cp_model.LinearExpr.weighted_sum(list(takes.values()), costs)
        model.add(spent <= _STEPS * 100 + 500)
        own, new = defaultdict(list), defaultdict(list)
        for pair, take in takes.items():
            own[pair[0]].append(take)
            if self.options.is_new(pair):
                new[pair[0]].append(take)
        for person, skills in new.items():
            model.add(sum(skills) <= self.problem.room(self.problem.workers[person]))
        for people in self.options.alike:
            for first, second in pairwise(people):
                if own[first]:
                    model.add(sum(own[first]) >= sum(own[second]))
        return model, takes
