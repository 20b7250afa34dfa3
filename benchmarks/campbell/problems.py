"""The paper's test problems, and its four measures of one."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from app.problems.demand import Normal
from app.solvers.scenarios import draw
from benchmarks.roster.ours import solve_document

DAYS, WORK_DAYS, REALISED, BUILT_ON = 7, 5, 10, 100
_PRECISION = 10**6


@dataclass(frozen=True)
class Cell:
    training: float
    departments: int
    per_department: int
    shortage: float
    error: float
    replication: int


def measures(cell: Cell, time_limit: float) -> tuple[float, float, float]:
    """GAP, V_cross and V_pi."""
    skills = _skills(cell)
    # As in the paper, every level of cross-training meets the same realised requirements.
    key = cell.departments, cell.per_department, round(100 * cell.shortage), round(10 * cell.error)
    rng = np.random.default_rng([*key, cell.replication])
    realised, built_on = _weeks(cell, rng, REALISED), _weeks(cell, rng, BUILT_ON)
    names = [f"D{number}" for number in range(cell.departments)]
    document: dict[str, Any] = {
        "kind": "roster",
        "time_limit": time_limit,
        "tasks": [{"name": name} for name in names],
        "workers": [
            {"name": f"W{number}", "skills": {names[task]: 1 for task in own}}
            for number, own in enumerate(skills)
        ],
        "periods": DAYS,
        "tours": {"work_periods": WORK_DAYS},
        "scenarios": [dict(zip(names, week, strict=True)) for week in built_on.tolist()],
        "fresh_scenarios": [dict(zip(names, week, strict=True)) for week in realised.tolist()],
    }
    cross = solve_document(document)["outlook"]["utility"]
    # With days all alike, the best fixed assignment has the same head count on each.
    fixed = _utility(realised, cell.per_department * WORK_DAYS / DAYS).sum() / REALISED
    even = len(skills) * WORK_DAYS // DAYS
    upper, foreseen = (
        float(np.mean([_wait_and_see(skills, week, most) for week in realised]))
        for most in (even, len(skills))
    )
    return 1 - cross / upper, cross / fixed - 1, 1 - cross / foreseen


def _skills(cell: Cell) -> list[list[int]]:
    """Primary departments are spread evenly and the further ones drawn at random."""
    people = cell.departments * cell.per_department
    rng = np.random.default_rng(
        [people, cell.departments, cell.replication, int(2 * cell.training)]
    )
    counts = int(cell.training) + (rng.permutation(people) < people * (cell.training % 1))
    skills = []
    for person, count in enumerate(counts):
        primary = person % cell.departments
        others = [task for task in rng.permutation(cell.departments).tolist() if task != primary]
        skills.append([primary, *others[: count - 1]])
    return skills


def _weeks(cell: Cell, rng: np.random.Generator, count: int) -> NDArray[np.float64]:
    """[week, department, day]. Negative draws are redrawn, and each week is scaled to its mean."""
    mean = cell.per_department * WORK_DAYS / DAYS / (1 - cell.shortage)
    demand = Normal(type="normal", mean=mean, sd=cell.error * mean)
    drawn = draw(demand, rng, count * cell.departments * DAYS).reshape(count, -1, DAYS)
    return drawn * mean / drawn.mean(axis=(1, 2), keepdims=True)


def _utility(demand: Any, labour: Any) -> Any:
    return demand**2 - np.maximum(demand - labour, 0) ** 2


def _wait_and_see(skills: list[list[int]], week: NDArray[np.float64], most_a_day: int) -> float:
    """The network of the paper's Figure 2, with a limit on each day's head count."""
    people, departments = len(skills), len(week)
    person_days = people + np.arange(people * DAYS).reshape(people, DAYS)
    posts = person_days.max() + 1 + np.arange(departments * DAYS).reshape(departments, DAYS)
    days = posts.max() + 1 + np.arange(DAYS)
    sink = int(days.max()) + 1
    flow = SimpleMinCostFlow()

    def connect(*arcs: Any) -> None:
        """Tails, heads, capacities and costs."""
        columns = (array.ravel().astype(int) for array in np.broadcast_arrays(*arcs))
        flow.add_arcs_with_capacity_and_unit_cost(*columns)

    connect(np.arange(people)[:, None], person_days, 1, 0)
    who, what = np.array([(person, task) for person, own in enumerate(skills) for task in own]).T
    connect(person_days[who], posts[what], 1, 0)
    gains = np.diff(_utility(week[..., None], np.arange(np.ceil(week.max()) + 1)))
    connect(posts[..., None], days[:, None], 1, -np.round(gains * _PRECISION))
    connect(posts, days, people, 0)
    connect(days, sink, most_a_day, 0)
    flow.set_nodes_supplies(np.arange(people), np.full(people, WORK_DAYS))
    flow.set_node_supply(sink, -people * WORK_DAYS)
    if flow.solve() != flow.OPTIMAL:
        raise RuntimeError("The wait-and-see network has no solution.")
    return float(-flow.optimal_cost() / _PRECISION)
