"""The bound for large problems: fractions of people, and cuts on a sample of situations.

Under real attendance sales are not concave in the head counts, so cuts on them prove nothing.
Two milder pictures of absence are concave and, by Jensen's inequality, never sell less:

- steady: everyone comes for their mean share of the time;
- pooled, for at most `seats` people on duty: everyone comes for the share of `seats` people that
  would come. This keeps the days on which the whole team is thin, and so is closer.
"""

from dataclasses import dataclass

import numpy as np

from app.problems.sales.groups import Floats
from app.solvers.compiled import Ints
from app.solvers.sales import estimates
from app.solvers.sales.staffing.cuts import Cuts
from app.solvers.sales.staffing.lp import Lp, Row
from app.solvers.sales.staffing.sample import Sample
from app.solvers.sales.staffing.workforce import Workforce
from app.solvers.stop import Stop

_STEP = 0.3
_MOST_ROUNDS = 150
_MOST_OVERFLOW_ROUNDS = 15
_CLOSE_ENOUGH = 2e-4


@dataclass(frozen=True)
class _Round:
    """One cut for each stretch. Slopes are groups by stretches."""

    levels: Floats
    slopes: Floats
    steady_slopes: Floats


class Relaxation:
    def __init__(self, workforce: Workforce, sample: Sample, centre: Floats | None) -> None:
        self.workforce, self.sample = workforce, sample
        self.cuts = Cuts(*workforce.on_duty.shape)
        self.centre = centre
        """The best fractional plan so far, as values of the workforce."""
        self._steady = np.full((len(sample.spans), 1), 1 - sample.absence_rate)
        self._share: Floats = self._steady
        self._seats: Ints | None = None
        self._rounds: list[_Round] = []
        self._rows: list[list[Row]] = []
        self._bound, self._allowance = np.inf, 0.0
        self._lp = workforce.relaxed()
        self._earned = [self._lp.add_earning() for _ in sample.spans]
        ceilings = sample.demand @ sample.skills.revenue * sample.weight
        nobody = np.zeros(workforce.on_duty.shape)
        self._add(_Round(ceilings.sum(axis=1), nobody, nobody))
        top_earnings = (sample.skills.productivity * sample.skills.revenue).max(axis=1)
        at_top_price = np.outer(top_earnings, sample.weight.sum(axis=1))
        at_top_price *= 1 - sample.absence_rate
        self._add(_Round(nobody[0], at_top_price, at_top_price))

    @property
    def bound(self) -> float:
        """No plan contributes more; with 95% confidence."""
        return min(self._bound + self._allowance, self.workforce.instance.ceiling)

    def solve(self, stop: Stop) -> None:
        if not self.sample.absence_rate:
            self._converge(_CLOSE_ENOUGH, stop)
            return
        self._converge(0.01, stop)
        if self.centre is not None and not stop.due:
            people = self.centre[self.workforce.on_duty].sum(axis=0)
            seats = self._seats = np.round(people * 1.05 + 3).astype(np.int64)
            self._share = (
                self.sample.turnout(seats[None], self.sample.spans)[..., 0] / seats[:, None]
            )
            self._converge(_CLOSE_ENOUGH, stop)
            self._allow_overflow(seats, stop)

    def _converge(self, gap: float, stop: Stop) -> None:
        workforce = self.workforce
        best = -np.inf if self.centre is None else self._visit(self.centre, -np.inf)
        for _ in range(_MOST_ROUNDS):
            top = self._lp.solve(stop)
            if top is None:
                return
            if self._seats is None:
                self._bound = top
            # The LP's answers swing wildly: cutting nearer the best point so far saves rounds.
            point = self._lp.values()[: len(workforce.cost)]
            if self.centre is not None:
                point = self.centre + _STEP * (point - self.centre)
            best = self._visit(point, best)
            if top - best <= gap * max(abs(best), 0.01 * workforce.instance.ceiling):
                return

    def _visit(self, point: Floats, best: float) -> float:
        """Cut here, and move the centre here if this beats the best. Returns the new best."""
        made, totals = self._cut(point[self.workforce.on_duty], self._share)
        self._add(made)
        sales = estimates.estimate(totals)
        value = sales.value - float(self.workforce.cost @ point)
        if value > best:
            self.centre, self._allowance = point, sales.high - sales.value
        return max(value, best)

    def _allow_overflow(self, seats: Ints, stop: Stop) -> None:
        """The pooled LP's value, plus what any stretch could gain with more people than seats,
        at the LP's prices for people and under steady attendance (a Lagrangian bound)."""
        top, columns = self._lp.solve(stop), self.workforce.on_duty
        if top is None or self.centre is None:
            return
        duals = np.array([self._lp.duals(rows) for rows in self._rows])
        prices = np.einsum("rs,rgs->gs", duals, [made.slopes for made in self._rounds])
        prices -= self._lp.reduced_costs()[columns]
        values, room = self._lp.values(), self.workforce.upper[columns]
        allowed = values[self._earned] - (prices * values[columns]).sum(axis=0)
        groups, models = np.arange(len(columns)), {}
        for stretch in np.flatnonzero(room.sum(axis=0) > seats).tolist():
            model = Lp(0 * groups, room[:, stretch], prices[:, stretch], self._lp.unit)
            model.add_row(groups, np.ones(len(groups)), seats[stretch] + 1, np.inf)
            models[stretch] = model, model.add_earning()
        excess = np.where(room.sum(axis=0) > seats, np.inf, 0)
        centre, on_duty, new = self.centre[columns], values[columns], self._rounds
        for _ in range(_MOST_OVERFLOW_ROUNDS):
            for stretch in np.flatnonzero(excess).tolist():
                model, earned = models[stretch]
                for made in new:
                    model.add_cut(
                        earned, made.levels[stretch], groups, made.steady_slopes[:, stretch]
                    )
                if (most := model.solve(stop)) is not None:
                    excess[stretch] = max(most - allowed[stretch], 0)
                    on_duty[:, stretch] = model.values()[groups]
            self._bound = min(self._bound, top + excess.sum())
            if stop.due or excess.sum() <= _CLOSE_ENOUGH * abs(top):
                return
            new = [self._cut(centre + 0.7 * (on_duty - centre), self._steady)[0]]

    def _cut(self, on_duty: Floats, share: Floats) -> tuple[_Round, Floats]:
        """Cuts from the prices at these head counts, and each batch's total sales there."""
        sold = self.sample.sell_relaxed(on_duty, share)
        here, slopes, steady = map(sold.worth, (share, self._share, self._steady))
        levels = sold.sales.sum(axis=1) - (here * on_duty).sum(axis=0)
        return _Round(levels, slopes, steady), self.sample.batch_totals(sold.sales.sum(axis=0))

    def _add(self, made: _Round) -> None:
        rows = []
        for stretch, columns in enumerate(self.workforce.on_duty.T):
            level, slopes = made.levels[stretch], made.slopes[:, stretch]
            self.cuts.add(stretch, level, slopes)
            rows.append(self._lp.add_cut(self._earned[stretch], level, columns, slopes))
        self._rows.append(rows)
        self._rounds.append(made)
