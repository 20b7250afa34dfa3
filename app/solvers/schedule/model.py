"""The CP-SAT model: a Boolean per slot, and the worst shortfall of each week.

It chooses among the slots that begin in a window of weeks, for the trainings that are not fixed.
One that gets none is put off until after the window, at the least penalty that it could have there.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import ceil, floor, inf
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from app.solvers import cpsat
from app.solvers.schedule.drafting import Board
from app.solvers.schedule.shortfalls import Group, Shortfalls, Worst
from app.solvers.schedule.slots import Resource, Schedule, Slot, Slots
from app.solvers.stop import Stop

_UNITS = 10**9
"""In the largest shortfall. Rounding to them only ever lowers the objective."""


class Model:
    def __init__(self, slots: Slots, fixed: Schedule, window: range) -> None:
        self.slots, self.fixed, self.model = slots, fixed, cp_model.CpModel()
        board = Board(slots, fixed)
        self.chosen: dict[int, dict[Slot, Any]] = {
            training: {
                slot: self.model.new_bool_var(f"training {training} by {slot.teacher} {slot.weeks}")
                for slot in slots.of(training, window)
                if board.has_room(slot)
            }
            for training in range(slots.count)
            if training not in fixed
        }
        self._certain = slots.held(fixed)
        self._possible = self._certain.copy()
        self._done = {training: self._progress(training) for training in self.chosen}
        self._either: dict[tuple[str, ...], Any] = {}
        self._unit = 1.0
        self._keep_to_the_spare_hours()
        self._keep_what_is_relied_on()
        self.penalty: Any = sum(slot.penalty for slot in fixed.values())
        for training, choices in self.chosen.items():
            later = slots.least_penalty(training, window.stop)
            self.penalty += later + sum((s.penalty - later) * x for s, x in choices.items())

    def minimise_penalty(self) -> None:
        self.model.minimize(self.penalty)

    def minimise_shortfall(self, short: Shortfalls, most_penalty: int, weeks: range) -> None:
        """Summed over these weeks."""
        self.model.add(self.penalty <= most_penalty)
        worst = max(term.weekly(self._certain).max() for term in short.terms)
        self._unit = max(worst, self.slots.problem.hours_per_holder) / _UNITS
        self.model.minimize(sum(cost for term in short.terms for cost in self._costs(term, weeks)))

    def solve(self, hint: Schedule, stop: Stop, **parameters: Any) -> tuple[Schedule | None, float]:
        """The best that was found, without what is put off; and the objective's bound."""
        for training, choices in self.chosen.items():
            for slot, is_chosen in choices.items():
                self.model.add_hint(is_chosen, hint.get(training) is slot)
        status, solver = cpsat.run(self.model, stop, self.slots.problem.seed, **parameters)
        if status not in ("optimal", "feasible"):
            return None, -inf
        picked = (s for each in self.chosen.values() for s, x in each.items() if solver.value(x))
        schedule = {**self.fixed, **{slot.training: slot for slot in picked}}
        return schedule, solver.best_objective_bound * self._unit

    def _costs(self, term: Worst, weeks: range) -> Iterator[Any]:
        unit, weight = (1, floor(term.weight / self._unit)) if term.in_people else (self._unit, 1)
        rows, least, most = list(term.rows), term.by_row(self._possible), term.by_row(self._certain)
        for week in weeks:
            low, high = (each[:, week].max(initial=0) for each in (least, most))
            worst = self.model.new_int_var(floor(low / unit), ceil(high / unit), f"short in {week}")
            for row in np.flatnonzero(most[:, week] > low):
                short, groups = rows[row]
                brought = (ceil(amount / unit) * self._any(group, week) for group, amount in groups)
                self.model.add(worst + sum(brought) >= floor(short / unit))
            yield weight * worst

    def _progress(self, training: int) -> list[Any]:
        """Per week, whether the training has ended before it."""
        ending: dict[int, list[Any]] = defaultdict(list)
        for slot, is_chosen in self.chosen[training].items():
            ending[slot.weeks[-1]].append(is_chosen)
        done: list[Any] = [0]
        for week in range(self.slots.problem.weeks):
            done.append(done[-1])
            if week in ending:
                done[-1] = self.model.new_bool_var(f"training {training} done by week {week}")
                self.model.add(done[-1] == done[-2] + sum(ending[week]))
                self._possible[training, week + 1 : week + 1 + self.slots.valid[training]] = True
        return done

    def _held(self, cell: int, week: int) -> Any:
        if self._certain[cell, week] or not self._possible[cell, week]:
            return int(self._certain[cell, week])
        done, too_long_ago = self._done[cell], max(week - self.slots.valid[cell], 0)
        return done[week] - done[too_long_ago]

    def _any(self, group: Group, week: int) -> Any:
        """May be 1 only if one of these cells is held."""
        if self._certain[list(group), week].any():
            return 1
        held = [self._held(cell, week) for cell in group if self._possible[cell, week]]
        if len(held) < 2:
            return sum(held)
        key = tuple(map(str, held))
        if key not in self._either:
            self._either[key] = self.model.new_bool_var(f"one of {group} in week {week}")
            self.model.add(self._either[key] <= sum(held))
        return self._either[key]

    def _keep_to_the_spare_hours(self) -> None:
        loads: dict[tuple[Resource, int], list[Any]] = defaultdict(list)
        for slot, is_chosen in self._all().items():
            for key, minutes in slot.loads:
                loads[key].append(minutes * is_chosen)
        for (resource, _), taken in loads.items():
            self.model.add(sum(taken) <= int(self.slots.spare(resource)))

    def _keep_what_is_relied_on(self) -> None:
        for slot, is_chosen in self._all().items():
            for cell, week in slot.relies_on:
                if not self._certain[cell, week]:
                    self.model.add(is_chosen <= self._held(cell, week))

    def _all(self) -> Mapping[Slot, Any]:
        free = {slot: x for choices in self.chosen.values() for slot, x in choices.items()}
        return dict.fromkeys(self.fixed.values(), 1) | free
