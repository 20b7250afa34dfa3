"""The CP-SAT model: a Boolean per slot, and the worst shortfall of each week.

It chooses among the slots that begin before a horizon. A training that gets none is put off until
after that, at the least penalty that it could have there.
"""

import os
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, floor, inf
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from app.solvers import cpsat
from app.solvers.schedule.shortfalls import Group, Shortfalls, Worst
from app.solvers.schedule.slots import Resource, Schedule, Slot, Slots
from app.solvers.stop import Stop

_UNITS = 10**9
"""In the largest shortfall. Rounding to them only ever lowers the objective."""


_QUICK_PRESOLVE: dict[str, Any] = {
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "max_presolve_iterations": 1,
}


@dataclass(frozen=True)
class Found:
    schedule: Schedule | None = None
    """Without what is put off."""
    bound: float = -inf
    is_optimal: bool = False


class Model:
    def __init__(self, slots: Slots, horizon: int) -> None:
        self.slots, self.model = slots, cp_model.CpModel()
        self.chosen: dict[Slot, Any] = {
            slot: self.model.new_bool_var(f"training {training} by {slot.teacher} {slot.weeks}")
            for training in range(slots.count)
            for slot in slots.of(training, range(horizon))
        }
        self._certain = slots.held({})
        self._possible = self._certain.copy()
        self._done = self._progress()
        self._either: dict[tuple[Group, int], Any] = {}
        self._unit = 1.0
        self._keep_to_the_spare_hours()
        self._keep_what_is_relied_on()
        later = [slots.least_penalty(training, horizon) for training in range(slots.count)]
        saved = ((later[slot.training] - slot.penalty) * x for slot, x in self.chosen.items())
        self._penalty = sum(later) - sum(saved)

    def minimise_penalty(self) -> None:
        self.model.minimize(self._penalty)

    def minimise_shortfall(self, short: Shortfalls, most_penalty: int, weeks: int) -> None:
        """Summed over so many weeks."""
        self.model.add(self._penalty <= most_penalty)
        worst = max(term.weekly(self._certain).max() for term in short.terms)
        self._unit = max(worst, self.slots.problem.hours_per_holder) / _UNITS
        self.model.minimize(sum(cost for term in short.terms for cost in self._costs(term, weeks)))

    def solve(self, hint: Schedule, stop: Stop, *, nearby: bool = False) -> Found:
        """With `nearby`, only CP-SAT's neighbourhood searches run."""
        self._hint(hint, stop)
        how: dict[str, Any] = {"linearization_level": 2}
        if nearby:
            how = {"use_lns_only": True, "num_workers": max(min(os.cpu_count() or 1, 8), 2)}
        status, solver = cpsat.run(
            self.model, stop, self.slots.problem.seed, **how, **_QUICK_PRESOLVE
        )
        if status not in ("optimal", "feasible"):
            return Found()
        schedule = {slot.training: slot for slot, x in self.chosen.items() if solver.value(x)}
        return Found(schedule, solver.best_objective_bound * self._unit, status == "optimal")

    def _hint(self, schedule: Schedule, stop: Stop) -> None:
        """CP-SAT starts from a hint only if it has every variable, so let it work out the rest."""
        for slot, is_chosen in self.chosen.items():
            self.model.add_hint(is_chosen, schedule.get(slot.training) is slot)
        fixed = {"fix_variables_to_their_hinted_value": True, "num_workers": 1}
        status, solver = cpsat.run(self.model, stop, 0, None, **fixed, **_QUICK_PRESOLVE)
        if status in ("optimal", "feasible"):
            self.model.clear_hints()  # type: ignore[no-untyped-call]
            for index, value in enumerate(solver.response_proto.solution):
                self.model.add_hint(self.model.get_int_var_from_proto_index(index), value)

    def _costs(self, term: Worst, weeks: int) -> Iterator[Any]:
        unit, weight = (1, floor(term.weight / self._unit)) if term.in_people else (self._unit, 1)
        rows, least, most = list(term.rows), term.by_row(self._possible), term.by_row(self._certain)
        for week in range(weeks):
            low, high = (each[:, week].max(initial=0) for each in (least, most))
            worst = self.model.new_int_var(floor(low / unit), ceil(high / unit), f"short in {week}")
            for row in np.flatnonzero(most[:, week] > low):
                short, groups = rows[row]
                brought = (ceil(amount / unit) * self._any(group, week) for group, amount in groups)
                self.model.add(worst + sum(brought) >= floor(short / unit))
            yield weight * worst

    def _progress(self) -> list[list[Any]]:
        """Per training and week, whether it has ended before that week."""
        ending: dict[tuple[int, int], list[Any]] = defaultdict(list)
        for slot, is_chosen in self.chosen.items():
            ending[slot.training, slot.weeks[-1]].append(is_chosen)
        progress: list[list[Any]] = [[0] for _ in range(self.slots.count)]
        for training, done in enumerate(progress):
            for week in range(self.slots.problem.weeks):
                done.append(done[-1])
                if (training, week) in ending:
                    done[-1] = self.model.new_bool_var(f"training {training} done by week {week}")
                    self.model.add(done[-1] == done[-2] + sum(ending[training, week]))
                    self._possible[training, week + 1 :][: self.slots.valid[training]] = True
        return progress

    def _held(self, cell: int, week: int) -> Any:
        if self._certain[cell, week] or not self._possible[cell, week]:
            return int(self._certain[cell, week])
        done, too_long_ago = self._done[cell], max(week - self.slots.valid[cell], 0)
        return done[week] - done[too_long_ago]

    def _any(self, group: Group, week: int) -> Any:
        """May be 1 only if one of these cells is held."""
        if (group, week) not in self._either:
            held = [self._held(cell, week) for cell in group if self._possible[cell, week]]
            either = 1 if any(self._certain[cell, week] for cell in group) else sum(held)
            if len(held) > 1 and not isinstance(either, int):
                either = self.model.new_bool_var(f"one of {group} in week {week}")
                self.model.add(either <= sum(held))
            self._either[group, week] = either
        return self._either[group, week]

    def _keep_to_the_spare_hours(self) -> None:
        loads: dict[tuple[Resource, int], list[Any]] = defaultdict(list)
        for slot, is_chosen in self.chosen.items():
            for key, minutes in slot.loads:
                loads[key].append(minutes * is_chosen)
        for (resource, _), taken in loads.items():
            self.model.add(sum(taken) <= int(self.slots.spare(resource)))

    def _keep_what_is_relied_on(self) -> None:
        for slot, is_chosen in self.chosen.items():
            for cell, week in slot.relies_on:
                if not self._certain[cell, week]:
                    self.model.add(is_chosen <= self._held(cell, week))
