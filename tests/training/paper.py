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


def real_team(seed, crews=None, paces=None):
    """With any of crews, listed mixes, paces, least holders, posts and prerequisites."""
    rng = random.Random(seed)
    tasks = [f"T{n}" for n in range(rng.randint(2, 3))]
    names = ["Early", "Late"] if (rng.random() < 0.6 if crews is None else crews) else [None]
    is_paced = rng.random() < 0.4 if paces is None else paces

    def some(chance, draw):
        return {task: draw() for task in tasks if rng.random() < chance}

    def rules():
        return rng.choice(
            [
                {},
                {},
                {"min_holders": some(0.5, lambda: rng.randint(1, 3))},
                {"posts": [some(0.7, lambda: 1) for _ in range(rng.randint(1, 2))]},
            ]
        )

    workers = [
        {
            "name": f"{crew or 'W'}{n}",
            "crew": crew,
            "hours": rng.choice([4, 6, 8, 8]),
            "skills": some(0.35, lambda: rng.choice([0.5, 0.8, 1]) if is_paced else 1),
            "max_skills": rng.choice([None] * 7 + [2]),
            "cannot_learn": list(some(0.05, int)),
            "lapsed": list(some(0.1, int)),
        }
        for crew in names
        for n in range(rng.randint(3, 4 if crew else 5))
    ]
    hours = len(workers) * rng.uniform(1.5, 3.5)
    work = {"mixes": [some(0.7, lambda: round(rng.uniform(0, hours / 2), 2)) for _ in range(3)]}
    if rng.random() < 0.5:
        products = [
            {"name": task, "hours": some(0.3, lambda: 1) | {task: 2}, "max_share": 0.6}
            for task in tasks
        ]
        blocks = rng.choice(["continuous", "fixed", {"min_blocks": 2, "max_block_share": 0.3}])
        work = {"products": products, "workload": round(hours), "blocks": blocks}
    return {
        "kind": "training",
        "tasks": [{"name": task, "training_cost": rng.choice([1, 2, 5])} for task in tasks],
        "workers": workers,
        "absences": rng.choice([0, 1, 1, 1, 2]),
        "crews": [
            {"name": name, "share": share} | rng.choice([{}, {}, {"absences": 0}, rules()])
            for name, share in zip(filter(None, names), [0.55, 0.45], strict=False)
        ],
        "count_productivity": is_paced,
        "trained_productivity": rng.choice([1, 1, 0.6]),
        "max_spread": rng.choice([None, None, None, 0, 1]),
        "prerequisites": rng.choice([{}, {}, {"T0": ["T1"]}, {"T0": ["T1"], "T1": tasks[2:]}]),
        **work,
        **rules(),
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


def work_by_task(document):
    if document.get("mixes"):
        return document["mixes"]
    return [
        {
            task["name"]: sum(
                float(hours) * p["hours"].get(task["name"], 0) / sum(p["hours"].values())
                for hours, p in zip(mix, document["products"], strict=True)
            )
            for task in document["tasks"]
        }
        for mix in maximal_mixes(document)
    ]


def literal_optimum(document, budget=None):
    """The least cost by eq. 2 to 9, or within a budget the least worst shortfall. None: no plan.

    Beyond the paper, eq. 2 to 5 are written for each crew, and again in heads for its posts.
    """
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

    def pace(w, k):
        new = document.get("trained_productivity", 1)
        return workers[w]["skills"].get(k, new) if document.get("count_productivity") else 1

    def allocate(work, hours, pace, most_undone):
        time = {(w, k): solver.NumVar(0, solver.infinity(), "") for w in hours for k in tasks}
        undone = {k: solver.NumVar(0, solver.infinity(), "") for k in tasks}
        solver.Add(sum(undone.values()) <= most_undone)
        for w in hours:
            solver.Add(sum(time[w, k] for k in tasks) <= hours[w])
            for k in tasks:
                solver.Add(time[w, k] <= hours[w] * knows[w, k])
        for k in tasks:
            solver.Add(undone[k] + sum(pace(w, k) * time[w, k] for w in hours) >= work.get(k, 0))

    for crew in document.get("crews") or [{"name": None, "share": 1}]:
        members = [w for w, worker in enumerate(workers) if worker.get("crew") == crew["name"]]
        at_work = len(members) - crew.get("absences", document["absences"])
        if at_work < 1:
            return None
        for present in combinations(members, at_work):
            for mix in work_by_task(document):
                work = {k: crew["share"] * hours for k, hours in mix.items()}
                allocate(work, {w: workers[w]["hours"] for w in present}, pace, shortfall)
            for posts in crew.get("posts", document.get("posts", [])):
                allocate(posts, dict.fromkeys(present, 1), lambda w, k: 1, 0)
        for k, least in (document.get("min_holders", {}) | crew.get("min_holders", {})).items():
            solver.Add(sum(knows[w, k] for w in members) >= least)
    for w, worker in enumerate(workers):
        for k, firsts in document.get("prerequisites", {}).items():
            if k not in worker["skills"] and k not in worker.get("lapsed", []):
                for first in firsts:
                    solver.Add(knows[w, k] <= knows[w, first])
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
    new = document.get("trained_productivity", 1)
    hours_only = {"max_spread": None, "min_holders": {}, "posts": []}
    hours_only["crews"] = [
        crew | {"min_holders": {}, "posts": []} for crew in document.get("crews", [])
    ]
    workers = [
        worker
        | {
            "skills": worker["skills"] | {t.task: new for t in train if t.worker == worker["name"]},
            "cannot_learn": tasks,
            "max_skills": None,
        }
        for worker in document["workers"]
    ]
    return literal_optimum(document | hours_only | {"workers": workers}, budget=0)
