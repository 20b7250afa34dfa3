"""When the work can fill nearly everybody's time, nobody may be left with nothing to do.

So the products that a person cannot help with must not, together, be able to take more hours than
the others have. This one rule stands for a multitude of task sets.
"""

from dataclasses import dataclass

import numpy as np

from app.solvers.training.arrays import Flags, Floats, overlaps
from app.solvers.training.cover import Cover
from app.solvers.training.team import Team


@dataclass(frozen=True)
class Breadth:
    reach: Floats
    """People by tasks: the summed caps, in hours, of the products that a training opens."""
    needed: Floats
    """Per person: the reach that their trainings must add up to."""

    @classmethod
    def of(cls, team: Team, cover: Cover, allowance: float) -> "Breadth":
        mixes, uses = cover.mixes, cover.mixes.split > 0
        others = cover.hours_left(~np.eye(len(cover.hours), dtype=bool))
        others = others + allowance + 2 * mixes.tolerance
        closed = (overlaps(team.given, uses) == 0) * mixes.caps
        needed = np.where(mixes.surely_filled > others, closed.sum(axis=1) - others, 0)
        return cls(closed @ uses * team.open, np.maximum(needed, 0))

    def least_price(self, team: Team) -> float:
        """A bound: per person, the fewest trainings at the lowest prices, or a part of the best."""
        price = team.price(team.given)
        for person in np.flatnonzero(self.needed):
            tasks = np.flatnonzero(self.reach[person])
            reach, prices = self.reach[person, tasks], team.prices.counts[person, tasks]
            fewest = np.searchsorted(np.sort(reach)[::-1].cumsum(), self.needed[person]) + 1
            if fewest > min(len(tasks), team.caps[person] - team.given[person].sum()):
                return np.inf
            order = np.argsort(prices / reach)
            totals = np.r_[0, reach[order].cumsum()], np.r_[0, prices[order].cumsum()]
            in_part = np.ceil(np.interp(self.needed[person], *totals) * (1 - 1e-12))
            price += int(max(np.sort(prices)[:fewest].sum(), in_part))
        return price

    def widen(self, team: Team, rng: np.random.Generator) -> Flags:
        """A plan in which everybody has the reach they need, by the best value for its cost."""
        plan = team.given.copy()
        value = self.reach / (team.costs + 1e-9) * rng.uniform(1, 1.001, plan.shape)
        for person in np.flatnonzero(self.needed):
            order = np.argsort(-value[person])[: np.count_nonzero(value[person])]
            count = np.searchsorted(self.reach[person, order].cumsum(), self.needed[person]) + 1
            plan[person, order[: min(count, team.caps[person] - plan[person].sum())]] = True
        return plan
