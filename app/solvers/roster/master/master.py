"""Column generation: the master's multipliers price new lines, and the lines move the master."""

from collections.abc import Sequence
from math import inf

import numpy as np

from app.solvers.compiled import Flags, Floats, Ints, Ints2
from app.solvers.roster.budget import CALL, Budget
from app.solvers.roster.duties import Duties
from app.solvers.roster.master import admm, columns
from app.solvers.roster.master.cells import cells_of, rates_of
from app.solvers.roster.needs import Need
from app.solvers.roster.rows.space import BEAM, RowSpace

_COLUMNS = 64
"""Kept for each person."""
_MOVES = 2
"""A person's moves between two lines in one sweep."""
_MOST_SWEEPS = 20
_SWEEPING = 0.7
"""The steps that a round spends on sweeps, as a share of those for pricing."""


class Master:
    def __init__(
        self,
        spaces: Sequence[RowSpace],
        needs: Sequence[Need],
        duties: Duties,
        stiffness: Sequence[float],
    ) -> None:
        people, days, count = len(spaces), duties.days, len(duties.option)
        self._spaces, self._duties = spaces, duties
        self.cells = cells_of(needs, people, days * count, stiffness)
        self._pool = admm.Pool(
            lines=np.zeros((people, _COLUMNS, days), int),
            costs=np.full((people, _COLUMNS), inf),
            leaned=np.full((people, _COLUMNS), inf),
            weights=np.zeros((people, _COLUMNS)),
            near=np.zeros((people, _COLUMNS), bool),
        )
        self._charges = np.zeros((people, days, duties.shifts + 1))
        self._constant = 0.0
        for need in needs:
            if need.charge:
                served = need.serves.sum(axis=1).reshape(days, count)[:, duties.first[:-1]]
                self._charges[need.group >= 0] += need.charge * served
                self._constant -= need.charge * need.demand.sum()
        self._constant *= 1 + 1e-11  # the charges cancel it but for rounding, and a bound must hold
        self._multipliers = [space.new_multipliers() for space in spaces]
        self._anything = np.ones((days, count), bool)
        self._allowed = [self._anything] * people
        self._worth, self._prices = np.empty((days, count)), np.empty((days, duties.shifts + 1))
        self._choices, self._days = np.zeros(self._prices.shape, int), np.arange(days)
        self._reduced = np.full((people, _COLUMNS), inf)
        self._every_slot = np.arange(len(self.cells.slots))
        self._sweep_steps = 1.0
        self._stiffness = self.cells.stiffness.copy()
        self._is_hard = np.array([n.hard.any() for n in needs], bool)[
            self.cells.slots[:, admm.NEED]
        ]

    def price(
        self, person: int, budget: Budget, lean: float = 0, width: int = BEAM
    ) -> tuple[float, float]:
        """Add the person's best line, if it is new. Returns how much less than their mix that
        costs at the multipliers, and how much less any line could."""
        steps = admm.worth_of_duties(self.cells, person, self._worth)
        earned = self._worth.copy() if lean else self._worth
        columns.lean(self._pool, person, lean, self._worth)
        columns.cheapest_duties(
            self._worth, self._duties.option, self._allowed[person], self._prices, self._choices
        )
        least, mixed = columns.rank(self._pool, person, self._worth, self._reduced[person])
        self._prices += self._charges[person]
        cutoff = least - 1e-9 * (1 + abs(least)) if least < inf else inf
        found = self._spaces[person].best(self._prices, self._multipliers[person], cutoff, width)
        budget.spend(steps + found.steps + self._pool.lines[person].size + CALL)
        if found.cost < cutoff:
            line = self._choices[self._days, found.row]
            cost = found.cost + self._worth[self._days, line].sum()
            column = self._add(person, line, cost)
            self._reduced[person, column] = found.cost
            self._pool.leaned[person, column] = found.cost + earned[self._days, line].sum()
        return mixed - min(least, found.cost), mixed - min(least, found.bound)

    def generate(self, people: Ints, budget: Budget, lean: float = 0) -> tuple[float, float]:
        """One round for these people. Returns what their new lines promise to save and, without
        a lean, a bound on any roster in which the others keep their lines."""
        before = budget.spent
        # The price of a hard rule must be able to outgrow the lean.
        np.maximum(self._stiffness, lean * self._is_hard, out=self.cells.stiffness)
        saving, most = np.sum(
            [self.price(person, budget, lean) for person in people.tolist()], axis=0
        )
        used = self._pool.weights > 0
        value = self._pool.costs[used] @ self._pool.weights[used] + admm.dual_value(self.cells)
        affordable = round(_SWEEPING * (budget.spent - before) / self._sweep_steps)
        self.sweep(people, min(max(affordable, 3), _MOST_SWEEPS), budget)
        return saving, value + self._constant - most

    def sweep(self, people: Ints, count: int, budget: Budget) -> None:
        steps = admm.sweep(self.cells, self._pool, people, count, _MOVES)
        self._sweep_steps = 1 + steps / count
        budget.spend(steps + 4 * CALL)

    def first_line(self, person: int, budget: Budget) -> Ints | None:
        """Their best line at the multipliers, if even a wide beam finds one."""
        for width in (BEAM, 40 * BEAM):
            self.price(person, budget, width=width)
            column = self._reduced[person].argmin()
            if self._reduced[person, column] < inf:
                return np.array(self._pool.lines[person, column])
        return None

    def prices(self) -> Floats:
        return self.cells.multiplier.copy()

    def restore(self, prices: Floats) -> None:
        self.cells.multiplier[:] = self.cells.price[:] = prices

    def renew_rates(self, needs: Sequence[Need]) -> None:
        self.cells.rate[:] = np.concatenate([np.zeros(0), *map(rates_of, needs)])

    def columns(self, person: int) -> Ints2:
        return np.array(self._pool.lines[person, self._pool.costs[person] < inf])

    def heaviest(self, people: Ints) -> tuple[Ints, Floats]:
        """Each one's most used line, and its weight."""
        chosen = self._pool.weights[people].argmax(axis=1)
        return self._pool.lines[people, chosen], self._pool.weights[people, chosen]

    def fix(self, person: int, line: Ints) -> None:
        """Put all their weight on this line."""
        options = self._duties.option[line]
        cost = self._spaces[person].cost(options) + self._charges[person, self._days, options].sum()
        column = self._add(person, line, cost)
        change = -self._pool.weights[person]
        change[column] += 1
        self._shift(person, change)
        self._pool.weights[person] = 0
        self._pool.weights[person, column] = 1

    def confine(self, person: int, line: Ints, open_days: Flags | None) -> None:
        """From now on they keep this line but on the open days; None opens all."""
        self._allowed[person] = self._anything
        if open_days is not None:
            allowed = self._allowed[person] = self._anything & open_days[:, None]
            allowed[self._days, line] = True

    def _add(self, person: int, line: Ints, cost: float) -> int:
        pool = self._pool
        column = columns.room_for(pool, person, line, self._reduced[person])
        weight = pool.weights[person, column]
        if weight and (pool.lines[person, column] != line).any():
            own = np.eye(1, _COLUMNS, column)[0] * weight
            self._shift(person, -own)
            pool.lines[person, column] = line
            self._shift(person, own)
        pool.lines[person, column] = line
        pool.costs[person, column] = pool.leaned[person, column] = cost
        pool.near[person, column] = True
        return column

    def _shift(self, person: int, weights: Floats) -> None:
        amounts = columns.presence(self.cells, self._pool, person, weights)
        admm.shift_weight(self.cells, person, self._every_slot, amounts)
