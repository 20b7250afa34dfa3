"""With `sharing` false, against every way to give each person one task."""

from itertools import product

import numpy as np
import pytest

from tests.given import case, solved
from tests.solvers.sales.test_next_training import team
from tests.solvers.sales.test_staffing import TOURS, small


def mean_sales(document, people, demand):
    revenue = {task["name"]: task.get("revenue", 1) for task in document["tasks"]}
    absent, total = document["absence_rate"], 0
    for comes in product([False, True], repeat=len(people)):
        there = [list(skills.items()) for skills, came in zip(people, comes, strict=True) if came]
        total += np.prod(np.where(comes, 1 - absent, absent)) * max(
            sum(
                revenue[task] * min(need, sum(rate for own, rate in plan if own == task))
                for task, need in demand.items()
            )
            for plan in product(*there)
        )
    return total


def in_period(document, period):
    return {task: series[period] for task, series in document["demand"].items()}


@pytest.mark.parametrize(("rate", "status"), [(1, "optimal"), (0.7, "feasible")])
def test_expected_sales(rate, status):
    groups = [
        {"name": "a", "skills": {"A": 1}, "scheduled": 1},
        {"name": "ab", "skills": {"A": rate, "B": 1}, "scheduled": 2},
    ]
    demand = {"A": 1.4, "B": 1.5}
    given = {"present": {"a": 1, "ab": 2}, "demand": demand}
    document = case("expected-sales-easton", groups=groups, demand=demand, given=given)
    result, shared = solved(document | {"sharing": False}), solved(document)
    best = mean_sales(document, [groups[0]["skills"], *[groups[1]["skills"]] * 2], demand)
    assert (result.status, result.objective) == (status, pytest.approx(best))
    assert result.objective <= result.bound <= shared.objective + 1e-9
    assert result.allocation.sales < shared.allocation.sales


@pytest.mark.parametrize("absence_rate", [0, 0.15])
def test_staffing(absence_rate):
    demand = {"A": [1.4, 0.5, 2], "B": [0.5, 0.6, 0.3]}
    document = small(sharing=False, demand=demand, absence_rate=absence_rate)
    document["groups"][1]["skills"] = {"A": 1, "B": 1}
    works = np.array([[period in tour for period in range(3)] for tour in TOURS])
    skills, values = [group["skills"] for group in document["groups"]], []
    for counts in product([c for c in product(range(3), repeat=3) if sum(c) <= 2], repeat=2):
        on_duty = np.array(counts) @ works
        sales = sum(
            mean_sales(document, [skills[0]] * a + [skills[1]] * ab, in_period(document, period))
            for period, (a, ab) in enumerate(on_duty.T)
        )
        values.append(sales - on_duty.sum(axis=1) @ [7, 8])
    result = solved(document)
    assert (result.status, result.objective) == ("optimal", pytest.approx(max(values)))


@pytest.mark.parametrize("seed", range(4))
def test_next_training(seed):
    document = team(seed, sharing=False, budget=0.3)

    def sales(trainings):
        skills = {worker["name"]: dict(worker["skills"]) for worker in document["workers"]}
        for training in trainings:
            skills[training.worker][training.task] = 1
        each = [mean_sales(document, [*skills.values()], in_period(document, t)) for t in (0, 1)]
        return np.dot(each, document["lengths"])

    result = solved(document)
    for row in result.ranking:
        assert row.gain.value == pytest.approx(sales([row]) - sales([]), abs=1e-6)
    assert result.objective == pytest.approx(sales(result.train) - sales([]), abs=1e-6)
    assert result.ranking[0].gain.value <= result.objective + 1e-9 <= result.bound + 1e-9
