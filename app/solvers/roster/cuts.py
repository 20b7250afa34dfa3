"""L-shaped cuts: for any prices of labour, a linear function that no roster's worth exceeds.

By weak duality a period is worth at most Σ_tasks max_w (worth(w) − price·w) plus, for everyone on
duty, their best productivity × price. The prices only decide how tight that is.
"""

from dataclasses import dataclass

import numpy as np

from app.solvers.roster.allocations import Allocations
from app.solvers.roster.arrays import Floats, Ints

_STEPS = 30


@dataclass(frozen=True)
class Cut:
    constant: Floats
    """[period]"""
    slope: Floats
    """[period, person]"""


def cut_at(allocations: Allocations, lean: float = 0.5) -> Cut:
    """Prices lie between the gain of one more person (`lean` 0) and the loss of one fewer (1)."""
    posts, sample = allocations.posts, allocations.sample
    gain, loss = allocations.gain[:, :-1], allocations.loss[:, :-1]
    staffed = allocations.labour[:, posts.task] > posts.level - 1e-9
    per_post = np.where(staffed, gain + lean * (loss - gain), gain).clip(0) / posts.level
    # A task that nobody can do adds nothing at a price above its greatest marginal worth.
    prices = allocations.worth.rates * (2 * allocations.demand + 1)
    for post in reversed(range(posts.count)):
        prices[:, posts.task[post]] = per_post[:, post]
    prices = prices.reshape(sample.demand.shape)
    task, level = (
        np.append(posts.task, 0)[posts.of_person],
        np.append(posts.level, 0)[posts.of_person],
    )
    constant, slope = np.zeros(allocations.periods), np.zeros(allocations.rows.T.shape)
    pricing = _Pricing(allocations)
    for period, demand in enumerate(sample.demand):
        present, price = sample.present[period], prices[period]
        if not posts.exact:
            on = allocations.rows[:, period]
            price = pricing.refined(price, demand, task[on], level[on] * present[:, on, None])
        constant[period] = pricing.surplus(price, demand).mean()
        slope[period] = ((price[:, task] * level).max(axis=2) * present).mean(axis=0)
    cells = sample.present.size * task.shape[1]
    allocations.work += (1e-4 * allocations.periods + 2e-8 * cells) * (
        1 if posts.exact else _STEPS / 2
    )
    return Cut(constant * sample.weights, slope * sample.weights[:, None])


class _Pricing:
    def __init__(self, allocations: Allocations) -> None:
        self._worth, posts = allocations.worth, allocations.posts
        self._step = np.ones(len(self._worth.rates))
        self._step[posts.task] = posts.level
        self._whole = np.bincount(posts.task, minlength=len(self._step)) <= 1
        """The tasks whose labour comes in multiples of one productivity."""

    def surplus(self, prices: Floats, demand: Floats) -> Floats:
        """Per scenario: Σ_tasks max_w (worth(w) − price·w)."""
        wanted = self._worth.wanted(demand, prices)
        below = np.where(self._whole, np.floor(wanted / self._step) * self._step, wanted)
        above = below + self._whole * self._step
        best = np.maximum(*(self._worth(demand, w) - prices * w for w in (below, above)))
        return np.asarray(best.sum(axis=1))

    def refined(self, prices: Floats, demand: Floats, task: Ints, level: Floats) -> Floats:
        """Subgradient steps towards the prices of the problem in which people split their time."""
        scenarios, tasks = prices.shape
        best, lowest = prices.copy(), np.full(scenarios, np.inf)
        for step in range(_STEPS):
            offers = prices[:, task] * level
            chosen = offers.argmax(axis=2)
            value = self.surplus(prices, demand) + offers.max(axis=2).sum(axis=1)
            best[value < lowest] = prices[value < lowest]
            lowest = np.minimum(lowest, value)
            cells = task[np.arange(len(task)), chosen] + tasks * np.arange(scenarios)[:, None]
            output = np.take_along_axis(level, chosen[..., None], axis=2)
            supply = np.bincount(cells.ravel(), output.ravel(), prices.size).reshape(prices.shape)
            excess = self._worth.wanted(demand, prices) - supply
            prices = (prices + 0.3 * 0.87**step * self._worth.rates * excess.clip(-2, 2)).clip(0)
        return best
