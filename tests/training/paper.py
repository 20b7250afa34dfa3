"""The paper's model as printed, with every mix and every absence written out, and small teams."""

import math
import random
from fractions import Fraction
from itertools import combinations, product

from ortools.linear_solver import pywraplp


def small_team(seed):
    rng = random.Random(seed)
    tasks = [f"T{n}" for n in range(rng.randint(1, 4))]
    hours = rng.choice([[8], [8], [4, 6, 8], [0, 5.5, 7.25], [10 / 3, 20 / 3]])
    people = rng.randint(1, 5)
    workers = [
        {
            "name": f"W{n}",
            "hours": rng.choice(hours),
            "skills": {task: 1 for task in tasks if rng.random() < 0.2},
            "max_skills": rng.choice([None, None, None, 2, 3]),
            "cannot_learn": [task for task in tasks if rng.random() < 0.08],
        }
        for n in range(people)
    ]
    products = [
        {
            "name": f"P{n}",
            "hours": {
                k: rng.choice([1, 1.5, 2, 3])
                for k in rng.sample(tasks, min(len(tasks), rng.randint(1, 2)))
            },
            "max_share": rng.choice([0.2, 0.35, 0.5, 0.6, 1]),
        }
        for n in range(rng.randint(1, 3))
    ]
    costs = rng.choice([[1], [1, 2, 5], [0, 0.1, 1 / 3]])
    return {
        "kind": "training",
        "tasks": [{"name": task, "training_cost": rng.choice(costs)} for task in tasks],
        "workers": workers,
        "products": products,
        "absences": rng.randint(0, min(2, people - 1)),
        "blocks": rng.choice(["continuous", "fixed", {"min_blocks": 2, "max_block_share": 0.3}]),
        "workload": rng.choice([None, None, None, 4 * people]),
        "max_spread": rng.choice([None, None, None, 0, 1]),
    }


def exact(number):
    return Fraction(number).limit_denominator(10**6)


def maximal_mixes(document):
    """Hours per product: eq. 1 and 10, or the vertices where blocks are continuous."""
    hours = sorted(exact(worker["hours"]) for worker in document["workers"])
    total = sum(hours[: len(hours) - document["absences"]])
    if document.get("workload") is not None:
        total = exact(document["workload"])
    caps = [exact(p["max_share"]) * total for p in document["products"]]
    blocks = document["blocks"]
    if blocks == "continuous" or total == 0:
        mixes = set()
        for mix in product(*([0, cap] for cap in caps)):
            for j, cap in enumerate(caps):
                rest = total - sum(mix) + mix[j]
                if rest >= 0:
                    mixes.add((*mix[:j], min(cap, rest), *mix[j + 1 :]))
        return [m for m in mixes if sum(m) == min(total, sum(caps))]
    if blocks == "fixed":
        sizes = [sum(map(exact, p["hours"].values())) for p in document["products"]]
    else:
        step = exact(blocks["max_block_share"])
        sizes = [cap / max(blocks["min_blocks"], math.ceil(cap / total / step)) for cap in caps]
    amounts = [
        [n * size for n in range(cap // size + 1)] for size, cap in zip(sizes, caps, strict=True)
    ]
    return [
        mix
        for mix in product(*amounts)
        if sum(mix) <= total
        and all(
            sum(mix) + size > total or amount + size > cap
            for amount, size, cap in zip(mix, sizes, caps, strict=True)
        )
    ]


def literal_optimum(document, budget=None):
    """The least cost by eq. 2 to 9, or within a budget the least worst shortfall. None: no plan."""
    solver = pywraplp.Solver.CreateSolver("SCIP")
    tasks, workers = [task["name"] for task in document["tasks"]], document["workers"]
    knows = {
        (w, k): solver.IntVar(
            k in worker["skills"], k in worker["skills"] or k not in worker["cannot_learn"], ""
        )
        for w, worker in enumerate(workers)
        for k in tasks
    }
    shortfall = solver.NumVar(0, 0 if budget is None else solver.infinity(), "")
    groups = combinations(range(len(workers)), len(workers) - document["absences"])
    for mix, present in product(maximal_mixes(document), groups):
        time = {(w, k): solver.NumVar(0, solver.infinity(), "") for w in present for k in tasks}
        undone = {k: solver.NumVar(0, solver.infinity(), "") for k in tasks}
        solver.Add(sum(undone.values()) <= shortfall)
        for w in present:
            solver.Add(sum(time[w, k] for k in tasks) <= workers[w]["hours"])
            for k in tasks:
                solver.Add(time[w, k] <= workers[w]["hours"] * knows[w, k])
        for k in tasks:
            work = sum(
                float(hours) * p["hours"].get(k, 0) / sum(p["hours"].values())
                for hours, p in zip(mix, document["products"], strict=True)
            )
            solver.Add(undone[k] + sum(time[w, k] for w in present) >= work)
    counts = [sum(knows[w, k] for k in tasks) for w in range(len(workers))]
    for count, worker in zip(counts, workers, strict=True):
        if worker["max_skills"] is not None:
            solver.Add(count <= worker["max_skills"])
        if document["max_spread"] is not None:
            for other in counts:
                solver.Add(count - other <= document["max_spread"])
    cost = solver.Sum(
        task["training_cost"] * knows[w, task["name"]]
        for w, worker in enumerate(workers)
        for task in document["tasks"]
        if task["name"] not in worker["skills"]
    )
    if budget is not None:
        solver.Add(cost <= budget)
    solver.Minimize(cost if budget is None else shortfall)
    return solver.Objective().Value() if solver.Solve() == solver.OPTIMAL else None


def literal_shortfall(document, train=()):
    """The worst hours undone by the matrix as it is, with these trainings added."""
    tasks = [task["name"] for task in document["tasks"]]
    workers = [
        worker
        | {
            "skills": worker["skills"] | {t.task: 1 for t in train if t.worker == worker["name"]},
            "cannot_learn": tasks,
            "max_skills": None,
        }
        for worker in document["workers"]
    ]
    return literal_optimum(document | {"workers": workers, "max_spread": None}, budget=0)
