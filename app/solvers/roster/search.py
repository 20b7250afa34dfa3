"""From the master's mix of lines to a roster, and from there to better ones.

The mix is made whole by leaning: a growing bonus for keeping to one's own mix draws each person
to one line, while columns are still being generated. Then groups of people, or everyone on some
days, are set free and leaned again.
"""

from collections.abc import Callable, Sequence
from math import ceil, inf

import numpy as np

from app.solvers.compiled import Flags, Ints, Ints2
from app.solvers.roster.budget import Budget
from app.solvers.roster.incumbent import Incumbent
from app.solvers.roster.instance import Instance
from app.solvers.roster.master.master import Master
from app.solvers.roster.needs import Need

_STIFFNESS, _STIFFNESS_IF_CURVED = 0.06, 0.2
"""The fall in a price for one more person, as a share of the need's usual rate. A cost is curved
where it is squared, or a mean over scenarios."""
_LEANS, _LEANS_IF_CURVED = (0.004, 1.0), (0.02, 3.0)
"""The first and the last, as shares of the stiffness."""
_LEAN_ROUNDS = 90
_ROUNDS_PER_FIX = 5
_SET_FREE = 200, 1_500
"""The range of a neighbourhood's size, in person-days."""
_ROUGH_TOLERANCE, _TOLERANCE, _FINE_TOLERANCE = 2e-3, 3e-4, 3e-6
"""How little the bound may rise in five rounds, as a share, for column generation to end."""
_WHOLE = 0.99
"""A line with this weight is taken to be the person's only one."""


class Search:
    def __init__(self, instance: Instance, needs: Sequence[Need], haste: float = 1) -> None:
        """With `haste`, prices move so many times faster, and the lines are the worse for it."""
        self.instance, self.needs = instance, needs
        self._leans = _LEANS_IF_CURVED if any(map(_is_curved, needs)) else _LEANS
        own = [haste * _stiffness(need) for need in needs]
        usual = haste * _STIFFNESS * _usual_penalty(instance)
        self._scale = max([*own, usual])
        # A hard rule has no rate of its own.
        usual = max([usual, *(one for one, n in zip(own, needs, strict=True) if not _is_curved(n))])
        stiffness = [
            usual if need.hard.any() or not one else one
            for need, one in zip(needs, own, strict=True)
        ]
        self.master = Master(instance.spaces, needs, instance.duties, stiffness)
        self.everyone = np.arange(len(instance.spaces))
        self._rng = np.random.default_rng([instance.problem.seed, 2])
        self._grain = instance.grain(needs)
        self._bound = 0.0
        self._prices = self.master.prices()

    @property
    def bound(self) -> float:
        """No roster costs less."""
        return self.rounded(self._bound)

    def first_lines(self, last_resort: Callable[[int], Ints], budget: Budget) -> Ints2:
        """Each person's best line at the prices that those before them have left."""
        nobody, between_sweeps = self.everyone[:0], ceil(len(self.everyone) / 40)
        for person in self.everyone.tolist():
            if person % between_sweeps == 0:
                self.master.sweep(nobody, 1, budget)
            line = self.master.first_line(person, budget)
            self.master.fix(person, last_resort(person) if line is None else line)
        return self.master.heaviest(self.everyone)[0]

    def relax(self, budget: Budget) -> None:
        """Generate columns until the bound has all but stopped rising."""
        self._bound = max(self._bound, self._converge(self.everyone, inf, _TOLERANCE, budget))
        self._prices = self.master.prices()

    def tighten(self, best: Incumbent, budget: Budget) -> None:
        """Raise the bound further, and leave the master holding the best lines."""
        bound = self._converge(self.everyone, best.cost - best.tolerance, _FINE_TOLERANCE, budget)
        self._bound, self._prices = max(self._bound, bound), self.master.prices()
        self.adopt(best.lines, self.everyone)

    def lean(self, people: Ints, budget: Budget, rounds: float = _LEAN_ROUNDS) -> Ints2:
        """One line for each of these people, sooner where the budget would not last."""
        master, free, done, waited = self.master, people, 0.0, 0
        first, last = self._leans
        while len(free) and budget.left:
            before = budget.spent
            strength = self._scale * first * (last / first) ** min(done, 1)
            saving, _ = master.generate(free, budget, strength)
            lines, weights = master.heaviest(free)
            mixed = np.flatnonzero(weights < _WHOLE)
            if not len(mixed) and saving < strength / 10:
                break
            affordable = budget.left / (budget.spent - before)
            done += max(1 / rounds, 1.5 * (1 - done) / max(affordable, 1))
            waited += done >= 1
            if waited >= _ROUNDS_PER_FIX:
                # A mix that no lean resolves is a corner of the relaxation: someone must choose.
                order = np.lexsort((-weights, weights >= _WHOLE))
                chosen = order[: ceil(len(mixed) * _ROUNDS_PER_FIX / (affordable + 1)) or 1]
                for index in chosen.tolist():
                    master.fix(int(free[index]), lines[index])
                free, waited = np.delete(free, chosen), 0
        return master.heaviest(people)[0]

    def adopt(self, lines: Ints2, people: Ints) -> None:
        """Let the master start from these lines, at the prices of the relaxation."""
        for person in people.tolist():
            self.master.confine(person, lines[person], None)
            self.master.fix(person, lines[person])
        self.master.restore(self._prices)

    def again(self, lines: Ints2, budget: Budget) -> Ints2:
        """After a change to the needs' rates: new lines, unless they break a hard rule."""
        self.master.renew_rates(self.needs)
        self.master.restore(self._prices)
        self.relax(budget.part(0.45))
        found = self.lean(self.everyone, budget)
        keeps = Incumbent(self.instance, self.instance.needs, found, budget).keeps_hard_rules
        return found if keeps else lines

    def improve(self, best: Incumbent, budget: Budget) -> None:
        """Free a part of the roster, which the master must hold, and lean it anew."""
        people, open_days = self._neighbourhood()
        for person in people.tolist():
            self.master.confine(person, best.lines[person], open_days)
        cutoff = best.cost - best.tolerance
        if self._converge(people, cutoff, _ROUGH_TOLERANCE, budget) < cutoff:
            rounds = _LEAN_ROUNDS * self._rng.uniform(0.3, 1)
            best.offer(people, self.lean(people, budget, rounds), budget)
        self.adopt(best.lines, people)

    def _neighbourhood(self) -> tuple[Ints, Flags | None]:
        people, days, rng = len(self.everyone), self.instance.duties.days, self._rng
        size = np.exp(rng.uniform(*np.log(_SET_FREE)))
        length = days if rng.random() < 0.5 else int(rng.integers(min(days, 9), min(days, 22) + 1))
        count = int(np.clip(size / max(length, 14), 2, max(2, people * rng.uniform(0.7, 1.5))))
        first = int(np.clip(rng.integers(-3, days - length + 4), 0, days - length))
        window = np.isin(np.arange(days), range(first, first + length))
        return np.sort(rng.permutation(people)[:count]), None if length == days else window

    def _converge(self, people: Ints, cutoff: float, tolerance: float, budget: Budget) -> float:
        """Returns a bound for these people's lines, early if it reaches the cutoff."""
        bounds, floor = [-inf], self._scale * len(people) / 50
        while budget.left and len(bounds) < 400:
            saving, bound = self.master.generate(people, budget)
            bounds.append(max(bounds[-1], bound))
            small = tolerance * max(abs(bounds[-1]), floor)
            stalled = len(bounds) > 6 and bounds[-1] - bounds[-6] <= small
            if self.rounded(bounds[-1]) >= cutoff or (stalled and saving <= 10 * small):
                break
        return self.rounded(bounds[-1]) if cutoff < inf else bounds[-1]

    def rounded(self, bound: float) -> float:
        """Up to the next cost that a roster can have."""
        if not self._grain or bound == -inf:
            return bound
        return self._grain * ceil((bound - 1e-9 * abs(bound)) / self._grain - 1e-6)


def _is_curved(need: Need) -> bool:
    return need.squared or need.demand.shape[1] > 1


def _stiffness(need: Need) -> float:
    soft = need.rates[~need.hard] if need.hard.any() else need.rates
    share = _STIFFNESS_IF_CURVED if _is_curved(need) else _STIFFNESS
    return share * float(soft.mean()) if len(soft) else 0


def _usual_penalty(instance: Instance) -> float:
    """What it takes to move someone: in a re-plan, the cost of a change, if a rule demands it."""
    problem = instance.problem
    if problem.replan and any(need.hard.any() for need in instance.needs):
        return max(problem.unit, instance.team.change_costs[1])
    return problem.unit
