"""The people on duty as arrays. A plan gives each of them the index of a task."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from app.problems.allocation.document import Placing
from app.problems.base import Worker
from app.solvers.allocation.curve import Curve
from app.solvers.allocation.worth import Assignments
from app.solvers.recourse import Allocation, allocate

Floats = NDArray[np.float64]
Plan = NDArray[np.intp]
NOWHERE = -1


class Pool:
    """Those who can be placed at all, and the `homes` where each stays on a tie."""

    def __init__(
        self,
        problem: Placing,
        demand: Mapping[str, float],
        workers: Sequence[Worker],
        homes: Assignments,
    ) -> None:
        self.tasks = problem.task_names
        placeable = [worker for worker in workers if problem.places(worker)]
        self.names = [worker.name for worker in placeable]
        rows = [self.row(problem.places(worker)) for worker in placeable]
        self.productivity = np.array(rows).reshape(len(rows), len(self.tasks))
        index: dict[str | None, int] = {task: at for at, task in enumerate(self.tasks)}
        self.home = np.array(
            [
                index[homes[w.name]] if homes.get(w.name) in problem.places(w) else NOWHERE
                for w in placeable
            ],
            dtype=np.intp,
        )
        self.squared, self.rates = problem.goal == "utility", np.array(problem.rates, float)
        self.demand = self.row(demand)
        self.curves = [
            Curve(rate, need, self.squared, Counter(column[column > 0].tolist()))
            for rate, need, column in zip(
                self.rates.tolist(), self.demand.tolist(), self.productivity.T, strict=True
            )
        ]

    def allocate(self, sharing: bool) -> Allocation:
        """Each person is a group."""
        case = self.productivity, np.ones(len(self.names)), self.demand
        return allocate(*case, self.rates, self.squared, sharing, homes=self.home)

    def row(self, skills: Mapping[str, float]) -> Floats:
        return np.array([skills.get(task, 0.0) for task in self.tasks], dtype=float)

    def at_home(self) -> Plan:
        """Everyone at home, or where they do best if they have none."""
        return np.where(self.home == NOWHERE, self.productivity.argmax(axis=1), self.home)

    def labour(self, plan: Plan) -> Floats:
        labour = np.zeros(len(self.tasks))
        np.add.at(labour, plan, self.productivity[np.arange(len(plan)), plan])
        return labour

    def worth(self, plan: Plan) -> float:
        return self.value(self.labour(plan))

    def value(self, labour: Floats) -> float:
        return sum(map(Curve.worth, self.curves, labour.tolist()))

    def moves(self, plan: Plan) -> int:
        return int(np.sum((self.home != NOWHERE) & (plan != self.home)))

    def assignments(self, plan: Plan) -> dict[str, str]:
        return {name: self.tasks[task] for name, task in zip(self.names, plan, strict=True)}

    def alike(self) -> list[list[int]]:
        """People with the same skills and home. Models count them instead of naming them."""
        groups: dict[tuple[bytes, int], list[int]] = {}
        for person, row in enumerate(self.productivity):
            groups.setdefault((row.tobytes(), self.home[person]), []).append(person)
        return list(groups.values())
