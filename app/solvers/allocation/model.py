"""The allocation for CP-SAT. All rounding is upwards, so the model never undervalues a plan."""

from collections import defaultdict
from math import ceil, floor

import numpy as np
from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import IntVar, LinearExpr

from app.problems.base import Status
from app.solvers import cpsat
from app.solvers.allocation.pool import Plan, Pool
from app.solvers.allocation.prices import Relaxed
from app.solvers.stop import Stop

_WIDEST_SUM = 2.0**58
_ROUNDING = 1e-9


class Model:
    """Holds every plan that is worth as much as `start`."""

    def __init__(self, pool: Pool, relaxed: Relaxed, start: Plan) -> None:
        self._pool, self._start = pool, start
        self._model = cp_model.CpModel()
        self._groups = pool.alike()
        self._floor = pool.worth(start)
        room = relaxed.bound * (1 + _ROUNDING) - self._floor
        possible = (pool.productivity > 0) & (relaxed.regrets(pool) <= room)
        self._sent = [self._send(group, possible[group]) for group in self._groups]
        self._worth, self._scale = self._add_worth()

    def most_worth(self, stop: Stop, seed: int, gap: float) -> tuple[Plan, float]:
        """The best plan found, and a bound on the worth of any."""
        self._model.maximize(self._worth)
        status, solver = self._run(stop, seed, relative_gap_limit=gap)
        if status not in ("optimal", "feasible"):
            return self._start, float("inf")
        return self._plan(solver), solver.best_objective_bound / self._scale

    def fewest_moves(self, stop: Stop, seed: int, effort: float) -> Plan:
        """`effort` is in CP-SAT's deterministic seconds, so that the answer is repeatable."""
        self._model.add(self._worth >= floor(self._floor * (1 - 1e-13) * self._scale))
        homes = (self._pool.home[group[0]] for group in self._groups)
        at_home = [sent[home] for sent, home in zip(self._sent, homes, strict=True) if home in sent]
        self._model.maximize(LinearExpr.sum(at_home))
        status, solver = self._run(stop, seed, max_deterministic_time=effort)
        return self._plan(solver) if status in ("optimal", "feasible") else self._start

    def _run(self, stop: Stop, seed: int, **limits: float) -> tuple[Status, cp_model.CpSolver]:
        return cpsat.run(
            self._model, stop, seed, None, num_workers=1, linearization_level=2, **limits
        )

    def _send(self, group: list[int], possible: np.ndarray) -> dict[int, IntVar]:
        started = self._start[group].tolist()
        tasks = sorted({*np.flatnonzero(possible.any(axis=0)).tolist(), *started})
        sent = {task: self._variable("sent", len(group), started.count(task)) for task in tasks}
        self._model.add(LinearExpr.sum(list(sent.values())) == len(group))
        return sent

    def _add_worth(self) -> tuple[LinearExpr, float]:
        arrivals: dict[int, list[tuple[IntVar, int]]] = defaultdict(list)
        for group, sent in zip(self._groups, self._sent, strict=True):
            for task, count in sent.items():
                steps = self._pool.curves[task].steps(self._pool.productivity[group[0], task])
                arrivals[task].append((count, steps))
        filled, slopes, most = [], [], 0.0
        for task, (curve, left) in enumerate(
            zip(self._pool.curves, labour_steps(self._pool, self._start), strict=True)
        ):
            pieces = []
            for slope, length in sorted(curve.pieces().items(), reverse=True):
                pieces.append(self._variable("piece", length, min(left, length)))
                left = max(0, left - length)
                slopes.append(slope)
                most += slope * length
            labour = LinearExpr.sum([count * steps for count, steps in arrivals[task]])
            self._model.add(LinearExpr.sum(pieces) <= labour)
            filled += pieces
        finest = min((curve.step for curve in self._pool.curves), default=1)
        scale = min(_WIDEST_SUM, 1e9 * len(self._start) / finest) / max(most, 1e-200)
        return LinearExpr.weighted_sum(filled, [ceil(slope * scale) for slope in slopes]), scale

    def _variable(self, name: str, most: int, hint: int) -> IntVar:
        variable = self._model.new_int_var(0, most, name)
        self._model.add_hint(variable, hint)
        return variable

    def _plan(self, solver: cp_model.CpSolver) -> Plan:
        plan = self._start.copy()
        for group, sent in zip(self._groups, self._sent, strict=True):
            plan[group] = np.repeat(list(sent), [solver.value(count) for count in sent.values()])
        return plan


def labour_steps(pool: Pool, plan: Plan) -> list[int]:
    steps = [0] * len(pool.tasks)
    for person, task in enumerate(plan):
        steps[task] += pool.curves[task].steps(pool.productivity[person, task])
    return steps
