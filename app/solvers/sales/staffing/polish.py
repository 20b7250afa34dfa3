"""Improve a plan one person at a time, under real attendance.

Cuts from the head counts already seen guess what a move gains. Only a move that they
favour is tried on the sample, and trying it gives a cut that corrects the guess.
"""

import numpy as np

from app.problems.progress import OnProgress, Progress
from app.problems.sales.groups import Floats
from app.solvers.compiled import Ints
from app.solvers.sales.estimates import estimate
from app.solvers.sales.staffing.cuts import Cuts
from app.solvers.sales.staffing.instance import Instance, Plan, Seat
from app.solvers.sales.staffing.sample import Sample
from app.solvers.stop import Stop

_BARRED = -1e30
_WORTH_TRYING = 2e-5


class Polish:
    def __init__(self, instance: Instance, sample: Sample, plan: Plan) -> None:
        self.instance, self.sample = instance, sample
        self.plan, on_duty = plan, instance.on_duty(plan)
        self.cuts = Cuts(*on_duty.shape)
        self._known: dict[tuple[int, bytes], Floats] = {}
        self._refused: set[tuple[Seat | None, Seat | None]] = set()
        self.sales = self._sales(on_duty)

    @property
    def contribution(self) -> float:
        return float(self.sales.sum(axis=0).mean()) - self.instance.cost(self.plan)

    def run(self, stop: Stop, on_progress: OnProgress) -> Plan:
        tried = True
        while tried and not stop.due:
            tried = False
            for leaving in (None, *self.plan):
                while not stop.due and (leaving is None or leaving in self.plan):
                    if not self._try_best_move(leaving):
                        break
                    tried = True
                    if leaving:
                        break
            self.report(on_progress)
        return self.plan

    def report(self, on_progress: OnProgress) -> None:
        message = f"The best team so far contributes about {self.contribution:,.0f}."
        on_progress(Progress(message=message, objective=self.contribution))

    def offer(self, plan: Plan) -> None:
        """Take the plan if it is allowed, and better by more than the sample's luck explains."""
        if not self.instance.allows(plan):
            return
        sales = self._sales(self.instance.on_duty(plan))
        dearer = self.instance.cost(plan) - self.instance.cost(self.plan)
        gain = estimate((sales - self.sales).sum(axis=0) - dearer)
        if gain.value <= gain.standard_error + 1e-9 * sales.mean():
            return
        self.plan, self.sales = plan, sales

    def _try_best_move(self, leaving: Seat | None) -> bool:
        """Replace one person by the best-looking other, or by nobody. False if none looks good."""
        instance, rest = self.instance, self.plan - Plan([leaving] if leaving else [])
        kept, more = self._guess(instance.on_duty(rest))
        freed = kept.sum() - instance.cost(rest) - self.contribution
        gains, tours = instance.book.best(more - kept, instance.wages)
        moves: list[tuple[float, Seat | None]] = [(freed, None)]
        moves += [(freed + gain, seat) for gain, seat in zip(gains, enumerate(tours), strict=True)]
        least = _WORTH_TRYING * abs(self.contribution) + 1e-9
        for gain, entering in sorted(moves, key=lambda move: -move[0]):
            if gain <= least:
                break
            if entering == leaving or (leaving, entering) in self._refused:
                continue
            plan = rest + Plan([entering] if entering else [])
            if instance.allows(plan):
                self.offer(plan)
                if self.plan is not plan:
                    self._refused.add((leaving, entering))
                return True
        return False

    def _guess(self, on_duty: Ints) -> tuple[Floats, Floats]:
        """Each stretch's sales as they are, and with one more of each group."""
        kept, more = np.empty(on_duty.shape[1]), np.empty(on_duty.shape)
        for stretch, counts in enumerate(on_duty.T):
            heights = self.cuts.heights(stretch, counts)
            known = self._known.get((stretch, counts.tobytes()))
            kept[stretch] = heights.min() if known is None else known.mean()
            more[:, stretch] = (heights[:, None] + self.cuts.slopes[stretch]).min(axis=0)
        more[on_duty >= self.instance.most_on_duty[:, None]] = _BARRED
        return kept, more

    def _sales(self, on_duty: Ints) -> Floats:
        """By stretch and batch."""
        keys = [(stretch, counts.tobytes()) for stretch, counts in enumerate(on_duty.T)]
        new = np.flatnonzero([key not in self._known for key in keys])
        if len(new):
            counts, sample = on_duty[:, new], self.sample
            sold = sample.sell(counts, new)
            slopes = sold.worth(1 - self.instance.absence_rate)
            for column, stretch in enumerate(new.tolist()):
                self._known[keys[stretch]] = sample.batch_totals(sold.sales[column])
                level = sold.sales[column].sum() - slopes[:, column] @ counts[:, column]
                self.cuts.add(stretch, level, slopes[:, column])
        return np.array([self._known[key] for key in keys])
