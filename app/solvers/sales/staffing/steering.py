"""Plans that come near the targets: fractions of people against the stand-ins, made whole."""

from collections.abc import Callable, Iterator

import numpy as np

from app.problems.sales.groups import Floats
from app.solvers.compiled import Ints
from app.solvers.sales.staffing.balance import Balance
from app.solvers.sales.staffing.dive import dive
from app.solvers.sales.staffing.instance import Plan
from app.solvers.sales.staffing.stand_ins import StandIns, Tangents
from app.solvers.sales.staffing.workforce import Workforce
from app.solvers.stop import Stop

_FIRST_ROUNDS, _LATER_ROUNDS = 15, 2
_STEP = 0.5
_TOLERANCE = 0.02
"""People. A cut that corrects the LP by less is not worth its row."""
_RATE = 0.07
"""Near a target a person's worth falls steeply with their number, so steps are small."""
_FIRST_PRICE = 3.0
"""Of a unit served, in wages."""


def plans(stand_ins: StandIns, fine: float, rounds: int, stop: Stop) -> Iterator[Plan]:
    """Each is corrected by what the gauge made of the last. `fine` is for a unit not served."""
    if not len(stand_ins.span_row):
        return
    instance = stand_ins.instance
    # Intervals make so many stretches that an LP is slow.
    if instance.book.listed and (instance.has_queues or instance.book.is_fine):
        yield from _by_gradient(stand_ins, rounds + 1, stop)
    else:
        yield from _CuttingPlanes(stand_ins, fine).plans(rounds, stop)


def _by_gradient(stand_ins: StandIns, rounds: int, stop: Stop) -> Iterator[Plan]:
    instance, rows = stand_ins.instance, stand_ins.served_rows
    prices = np.zeros(len(stand_ins.need))
    prices[rows] = _FIRST_PRICE

    def worth(on_duty: Floats) -> Floats:
        """Also moves the price of each row served, up while it falls short."""
        slopes = np.zeros((len(stand_ins.span_row), len(on_duty)))
        if instance.sells:
            slopes += stand_ins.sales(on_duty)[1]
        if instance.has_queues:
            slopes += stand_ins.waiting(on_duty)[1]
        if rows:
            served, by_span = stand_ins.served(on_duty)
            sums = np.bincount(stand_ins.span_row, served, len(prices))[rows]
            lacking = 1 - sums / np.maximum([stand_ins.to_serve(row) for row in rows], 1e-12)
            prices[rows] = np.minimum(prices[rows] * np.exp((4 * lacking).clip(-0.2, 0.2)), 1e4)
            slopes += prices[stand_ins.span_row, None] * by_span
        by_stretch = np.zeros(on_duty.T.shape)
        np.add.at(by_stretch, stand_ins.span_stretch, slopes)
        return by_stretch.T

    balance = Balance(instance, worth, _RATE)
    balance.settle(stop)
    for turn in range(rounds):
        plan = balance.plan(stop)
        yield plan
        if stop.due or turn == rounds - 1:
            return
        stand_ins.correct(plan, 1 / (1 + turn / 3))
        balance.settle(stop, steps=12)


class _CuttingPlanes:
    def __init__(self, stand_ins: StandIns, fine: float) -> None:
        self.stand_ins, instance = stand_ins, stand_ins.instance
        self.workforce = Workforce(instance)
        self._lp = self.workforce.relaxed()
        self._families: list[tuple[Ints, Callable[[Floats], Tangents]]] = []
        if instance.sells:
            self._add_family(stand_ins.sales, 1)
        if instance.has_queues:
            self._add_family(stand_ins.waiting, 1, -np.inf)
        self._goals: dict[int, int] = {}
        if stand_ins.served_rows:
            served = self._add_family(stand_ins.served, 0)
            for row in stand_ins.served_rows:
                goal = self._goals[row] = self._lp.add_earning(fine / instance.usual_wage)
                parts = served[stand_ins.span_row == row]
                self._lp.add_row(np.append(parts, goal), [-1] * len(parts) + [1], -np.inf, 0)
        able, work = instance.room_on_duty > 0, instance.mean_demand.sum(axis=1)
        peaks = [work[periods].max() for periods in instance.book.stretches]
        self._centre = np.outer(able / max(able.sum(), 1), peaks)

    def plans(self, rounds: int, stop: Stop) -> Iterator[Plan]:
        for scale in (0, 1, 100):
            self._cut(scale * self._centre, None)
        for turn in range(rounds):
            for row, goal in self._goals.items():
                self._lp.set_bounds(goal, 0, self.stand_ins.to_serve(row))
            self._converge(
                _LATER_ROUNDS if turn else _FIRST_ROUNDS, stop.within(stop.remaining / 2)
            )
            plan = dive(self.workforce, self._lp, self._cut_at_answer, stop)
            if plan is None:
                return
            yield plan
            if stop.due:
                return
            self._cut(self.stand_ins.instance.on_duty(plan).astype(float), None)
            self.stand_ins.correct(plan, 1 / (1 + turn / 3))

    def _add_family(
        self, tangents: Callable[[Floats], Tangents], weight: float, least: float = 0
    ) -> Ints:
        earnings = np.array([self._lp.add_earning(weight, least) for _ in self.stand_ins.span_row])
        self._families.append((earnings, tangents))
        return earnings

    def _converge(self, rounds: int, stop: Stop) -> None:
        for _ in range(rounds):
            if self._lp.solve(stop) is None:
                return
            values = self._lp.values()
            # The LP's answers swing wildly: cutting nearer the earlier ones saves rounds.
            self._centre = self._centre + _STEP * (values[self.workforce.on_duty] - self._centre)
            self._cut(self._centre, values)

    def _cut_at_answer(self, values: Floats) -> None:
        self._cut(values[self.workforce.on_duty], values)

    def _cut(self, on_duty: Floats, values: Floats | None) -> None:
        """Adds the cuts that the LP's answer, if there is one, breaks."""
        stand_ins = self.stand_ins
        tolerance = _TOLERANCE * stand_ins.instance.usual_wage * stand_ins.span_lengths
        for earnings, tangents in self._families:
            heights, slopes = tangents(on_duty)
            for span, stretch in enumerate(stand_ins.span_stretch):
                columns = self.workforce.on_duty[:, stretch]
                level = heights[span] - slopes[span] @ on_duty[:, stretch]
                if values is None or (
                    values[earnings[span]]
                    > level + slopes[span] @ values[columns] + tolerance[span]
                ):
                    self._lp.add_cut(earnings[span], level, columns, slopes[span])
