"""Improve a plan against the targets, one person at a time.

What one more or one fewer of each group does in each period predicts what a move gains. The moves
that look best are read on the gauge, and the first that is better is made.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from app.problems.sales.groups import Floats
from app.solvers.compiled import Ints
from app.solvers.sales.staffing.instance import Instance, Plan, Seat
from app.solvers.sales.staffing.targets import Gauge, Reading
from app.solvers.stop import Stop

Move = tuple[Seat | None, Seat | None]
"""Who leaves, and who enters."""
_ALL = slice(None)
_SWAP_NUMBERS = 1_000_000
"""How much arithmetic one list of swaps may take."""
_TRIES = 6
_SLACK = 0.03
"""The share beyond a target within which more is still of some use."""


@dataclass(frozen=True)
class _Effects:
    """[group, period, 1 + measure], with sales first."""

    plan: Plan
    gain: Floats
    loss: Floats


class Descent:
    def __init__(self, instance: Instance, gauge: Gauge, guide: Gauge | None = None) -> None:
        """`guide` is a quicker gauge to predict with."""
        self.instance, self.gauge, self._guide = instance, gauge, guide or gauge
        self._reserve: Floats | None = None
        rows, book = gauge.rows, instance.book
        self.need = rows.need(instance)
        # A fine per unit short leads towards a target; one per target makes the last step pay.
        dearest = instance.dearest_wage
        self.fine = dearest * float(np.clip(30 / (1.003 - rows.share.max()), 300, 10_000))
        self._flat_fine = 20 * dearest * book.longest
        paid = instance.wages[instance.wages > 0]
        self._slack_worth = 0 if instance.sells else 0.002 * min(paid, default=dearest)
        self._least = 1e-5 * instance.usual_wage * book.longest
        self._effects: _Effects | None = None

    def calibrate(self, plan: Plan, truer: Reading) -> None:
        """From now on, allow for how this gauge's reading of the plan differs from a better one."""
        self._reserve = truer.reserve + self.gauge.read(plan).reached - truer.reached
        if self._effects and (plan - self._effects.plan).total() > plan.total() / 5:
            self._effects = None

    def score(self, plan: Plan) -> float:
        reading = self.gauge.read(plan)
        fines = self._fines(self._spare(reading)).sum()
        return float(reading.sales.sum() - fines - self.instance.cost(plan))

    def misses(self, plan: Plan) -> int:
        return int((self._spare(self.gauge.read(plan)) < 0).sum())

    def falls_shorter(self, plan: Plan, other: Plan) -> bool:
        """Whether the other plan misses some target, and by more than this one."""
        before, after = (self._spare(self.gauge.read(each)) for each in (plan, other))
        return bool((after < np.minimum(before - 1e-9 * self.need, 0)).any())

    def run(self, plan: Plan, effort: float, stop: Stop, may_add: bool = True) -> Plan:
        """Until no move helps, or the gauge has spent this much more. After that, people are only
        added, while a target is missed."""
        end, refused = self.gauge.effort + effort, set[Move]()
        while may_add and not stop.due and (other := self._top_up(plan, stop)) is not plan:
            plan = other
        while not stop.due and (self.gauge.effort < end or (may_add and self.misses(plan))):
            is_fresh = self._effects is None or self._effects.plan == plan
            score = self.score(plan)
            for move in self._worth_trying(plan, refused, may_add, self.gauge.effort < end, stop):
                if not stop.due and self.score(moved(plan, move)) > score + self._least:
                    plan = moved(plan, move)
                    break
                refused.add(move)
            if self.score(plan) == score:
                if is_fresh:
                    break
                self._effects, refused = None, set()
        return plan

    def shed(self, plan: Plan, effort: float, stop: Stop) -> Plan:
        """Drop someone although that misses a target, and move the others to meet it again."""
        end, tried = self.gauge.effort + effort, set[Move]()
        while not stop.due and self.gauge.effort < end and len(tried) < _TRIES:
            drops = (move for _, move in self.moves(plan, stop, swaps=False) if not move[1])
            move = next(
                (m for m in drops if m not in tried and self.instance.allows(moved(plan, m))), None
            )
            if move is None or self.misses(plan):
                break
            tried.add(move)
            # A fine per target would stop a shortage from being spread before it is made good.
            flat_fine, self._flat_fine = self._flat_fine, 0
            other = self.run(moved(plan, move), end - self.gauge.effort, stop, may_add=False)
            self._flat_fine = flat_fine
            if self.misses(other):
                other = self.run(other, 0, stop)
            if self.score(other) > self.score(plan) + self._least:
                plan, tried = self.run(other, end - self.gauge.effort, stop), set()
        return plan

    def _worth_trying(
        self, plan: Plan, refused: set[Move], may_add: bool, may_drop: bool, stop: Stop
    ) -> Iterator[Move]:
        """The few that look best, then the best plain addition, which is the surest of all."""
        moves = [
            move
            for gain, move in self.moves(plan, stop, swaps=may_drop)
            if gain > self._least and move not in refused and (may_drop if move[0] else may_add)
        ]
        for some, most in ((moves, _TRIES), ([move for move in moves if not move[0]], 2)):
            allowed = (m for m in some if m not in refused and self.instance.allows(moved(plan, m)))
            yield from islice(allowed, most)

    def moves(self, plan: Plan, stop: Stop, swaps: bool = True) -> list[tuple[float, Move]]:
        """Each drop, and each group's best tour to add, alone or in its place. Best first."""
        instance, effects, rows = self.instance, self._effects_for(plan, stop), self.gauge.rows
        spare, on_duty = self._spare(self.gauge.read(plan)), instance.on_duty(plan)
        moves: list[tuple[float, Move]] = [
            (gain, (None, seat)) for gain, seat, _ in self._additions(spare, effects.gain, on_duty)
        ]
        drops, fines = [], self._fines(spare).sum()
        worked = instance.book.works([tour for _, tour in plan])
        for (group, tour), vacated in zip(plan, worked, strict=True):
            lost = effects.loss[group] * vacated[:, None]
            left = spare - rows.add_up(lost[:, 1:])
            saved = instance.book.cost(tour, instance.wages[group]) - lost[:, 0].sum()
            drops.append((saved + fines - self._fines(left).sum(), (group, tour), vacated, left))
        drops.sort(key=lambda drop: -drop[0])
        moves += [(freed, (leaving, None)) for freed, leaving, _, _ in drops]
        most = max(8, _SWAP_NUMBERS // effects.gain.size) if swaps else 0
        for freed, leaving, vacated, left in drops[:most]:
            # With someone gone, a newcomer is worth about what their group's last one was.
            is_known = vacated[:, None] & effects.loss.any(axis=2, keepdims=True)
            gain, there = np.where(is_known, effects.loss, effects.gain), on_duty.copy()
            there[leaving[0], list(leaving[1])] -= 1
            moves += [
                (freed + more, (leaving, seat))
                for more, seat, _ in self._additions(left, gain, there)
                if seat != leaving
            ]
        return sorted(moves, key=lambda move: -move[0])

    def _additions(
        self, spare: Floats, gain: Floats, on_duty: Ints
    ) -> list[tuple[float, Seat, Floats]]:
        """Per group: what its best tour gains, that seat, and what each row then has to spare."""
        instance, book, rows = self.instance, self.instance.book, self.gauge.rows
        now = spare[rows.of]
        relief = self._fines(now, rows.of) - self._fines(now + gain[..., 1:], rows.of)
        worth = book.by_stretch(gain[..., 0] + relief.sum(axis=2))
        worth[on_duty >= instance.most_on_duty[:, None]] = -1e30
        _, tours = book.best(worth, instance.wages)
        works = book.works(tours)
        added = gain * works[..., None]
        after = spare + rows.add_up(added[..., 1:].transpose(1, 2, 0)).T
        totals = added[..., 0].sum(axis=1) + (self._fines(spare) - self._fines(after)).sum(axis=1)
        costs = works @ book.period_lengths * instance.wages + book.extras_of(tours)
        return list(zip(totals - costs, enumerate(tours), after, strict=True))

    def _top_up(self, plan: Plan, stop: Stop) -> Plan:
        """Where several more people are needed, most of them are added on prediction alone."""
        spare, seats = self._spare(self.gauge.read(plan)), list[Seat]()
        while (spare < 0).any() and len(seats) < 3 + plan.total() // 10 and not stop.due:
            larger = plan + Plan(seats)
            gain, on_duty = self._effects_for(plan, stop).gain, self.instance.on_duty(larger)
            options = sorted(self._additions(spare, gain, on_duty), key=lambda each: -each[0])
            paying = (each for each in options if each[0] > self._least)
            best = next((e for e in paying if self.instance.allows(larger + Plan([e[1]]))), None)
            if best is None:
                break
            _, seat, spare = best
            seats.append(seat)
        larger = plan + Plan(seats[:-1])
        return larger if len(seats) > 2 and self.score(larger) > self.score(plan) else plan

    def _effects_for(self, plan: Plan, stop: Stop) -> _Effects:
        """They may be those of an earlier plan."""
        effects = self._effects or self._measure(plan, stop)
        self._effects = None if stop.due else effects
        return effects

    def _measure(self, plan: Plan, stop: Stop) -> _Effects:
        def table(reading: Reading) -> Floats:
            return np.column_stack([reading.sales, reading.amounts])

        now, people = table(self._guide.read(plan)), self.instance.people(plan)
        gain, loss = np.zeros((2, len(people), *now.shape))
        for group in np.flatnonzero(self.instance.room_on_duty).tolist():
            if not stop.due:
                gain[group] = table(self._guide.read_changed(plan, group, 1)) - now
            if people[group] and not stop.due:
                loss[group] = now - table(self._guide.read_changed(plan, group, -1))
        return _Effects(plan, gain, loss)

    def _spare(self, reading: Reading) -> Floats:
        reserve = reading.reserve if self._reserve is None else self._reserve
        need = np.minimum(self.need + reserve, np.maximum(self.need, self.gauge.rows.total))
        return np.asarray(reading.reached - need * (self.need > 0) * (1 - 1e-10))

    def _fines(self, spare: Floats, rows: Ints | slice = _ALL) -> Floats:
        width = _SLACK * self.gauge.rows.total[rows] * (self.need[rows] > 0) + 1e-300
        unease = self._slack_worth * width * np.exp(-np.clip(spare, 0, 50 * width) / width)
        missed = (spare < 0) & (self.need[rows] > 0)
        return np.asarray(missed * (self._flat_fine - self.fine * spare) + unease)


def moved(plan: Plan, move: Move) -> Plan:
    leaving, entering = (Plan([seat] if seat else []) for seat in move)
    return plan - leaving + entering
