"""A good first plan in a few dozen valuations, however many groups there are.

Fractions of people start on every tour. Each grows where it earns more than it costs and shrinks
where it does not (an exponentiated gradient). Then the largest are made whole, a few at a time,
and the rest adjust to them.
"""

from collections.abc import Callable

import numpy as np

from app.problems.sales.groups import Floats
from app.solvers.sales.staffing.instance import Instance, Plan
from app.solvers.stop import Stop

_FREE_STEPS = 30
_FIXING_ROUNDS = 14
_RATE = 0.25
_MOMENTUM = 0.7


class Balance:
    """Arrays are groups by listed tours."""

    def __init__(
        self, instance: Instance, worth: Callable[[Floats], Floats], rate: float = _RATE
    ) -> None:
        """`worth` gives that of one more person, for people on duty; both groups by stretches."""
        self.instance, self._worth, self._rate, book = instance, worth, rate, instance.book
        self._cost = np.outer(instance.wages, book.cover @ book.lengths) + book.extras
        self._fixed, self._drift = np.zeros((2, *self._cost.shape))
        work = np.array(
            [instance.mean_demand[periods].sum(axis=1).mean() for periods in book.stretches]
        )
        liking = (book.cover @ work + 1e-9) ** 2
        share = liking / liking.sum() / len(self._cost)
        people = work.sum() / max((book.cover.T @ share).sum() * len(self._cost), 1e-9)
        self.loose = self._within_limits(np.tile(people * share, (len(self._cost), 1)))

    def settle(self, stop: Stop, steps: int = _FREE_STEPS) -> None:
        for _ in range(steps):
            if stop.due:
                return
            self._step()

    def plan(self, stop: Stop) -> Plan:
        """It keeps the limits as a rule, but that is for the caller to check."""
        settled = self.loose.copy(), self._drift
        at_a_time = int(np.ceil(self.loose.sum() / _FIXING_ROUNDS))
        while self.loose.sum() >= 0.5 and self._fix(at_a_time):
            if not stop.due:
                self._step()
                self._step()
        tours, used = self.instance.book.tours, np.argwhere(self._fixed).tolist()
        plan = Plan({(group, tours[tour]): int(self._fixed[group, tour]) for group, tour in used})
        (self.loose, self._drift), self._fixed = settled, np.zeros_like(self._fixed)
        return plan

    def _on_duty(self, people: Floats) -> Floats:
        return np.asarray(people @ self.instance.book.cover)

    def _step(self) -> None:
        worth = self._worth(self._on_duty(self._fixed + self.loose))
        earned = (self.instance.book.cover @ worth.T).T
        pays = (earned - self._cost) / np.maximum((earned + self._cost) / 2, 1e-12)
        self._drift = _MOMENTUM * self._drift + self._rate * pays
        ahead = np.clip(self._drift + self._rate * pays, -4, 4) * 0.6
        self.loose = self._within_limits(self.loose * np.exp(ahead))

    def _within_limits(self, loose: Floats) -> Floats:
        instance, taken = self.instance, self._fixed.sum(axis=1)
        room = instance.most_on_duty[:, None] - self._on_duty(self._fixed)
        crowding = np.maximum(self._on_duty(loose) / np.maximum(room, 1e-9), 1)
        loose = np.maximum(loose, 1e-9)
        for group in np.flatnonzero(crowding.max(axis=1) > 1):
            worst = instance.book.cover.multiply(crowding[group]).max(axis=1).toarray().ravel()
            loose[group] /= np.maximum(worst, 1)
        people = loose.sum(axis=1)
        fewest, most = np.maximum(instance.fewest - taken, 0), instance.most - taken
        total = np.clip(people, fewest, most).sum() + taken.sum()
        wanted = np.clip(total, instance.fewest_in_all, instance.most_in_all) - taken.sum()
        low, high = -40.0, 40.0
        while wanted != total - taken.sum() and high - low > 1e-6:
            middle = (low + high) / 2
            too_few = np.clip(people * np.exp(middle), fewest, most).sum() < wanted
            low, high = (middle, high) if too_few else (low, middle)
        scaled = np.clip(people * np.exp((low + high) / 2), fewest, most)
        return np.asarray(loose * (scaled / people)[:, None])

    def _fix(self, count: int) -> bool:
        """Make at least this many people whole, the most settled first. False if none can be."""
        loose, before = self.loose, self._fixed.sum()
        whole = np.floor(loose)
        self._fixed += whole
        loose -= whole
        for _ in range(min(count - int(whole.sum()), loose.size)):
            if loose.sum() < 0.5:
                break
            group, tour = np.unravel_index(loose.argmax(), loose.shape)
            self._fixed[group, tour] += 1
            # What the person lacked of a whole comes off the others on the same tour.
            lacking, loose[group, tour] = 1 - loose[group, tour], 0
            loose[:, tour] *= max(1 - lacking / max(loose[:, tour].sum(), 1e-9), 0.01)
            loose = self._within_limits(loose)
        self.loose = loose
        return bool(self._fixed.sum() > before)
