"""Seeded random teams, in the families of the given cases."""

import random
from typing import Any

Document = dict[str, Any]


def paper_team(seed: int, leveled: bool) -> Document:
    """The paper's section 4.4: 12 tasks, nobody skilled, one absence."""
    rng = random.Random(seed)
    people, products, hours = (10, 6, 75) if leveled else (8, 5, 100)
    caps = rng.choice([[12], [4], [5], [3, 6], [8, 2, 4]])
    return _document(rng, 12, products, (2, 9)) | {
        "workers": [
            {"name": f"W{n}", "hours": hours, "max_skills": caps[n % len(caps)]}
            for n in range(people)
        ],
        "absences": 1,
        "blocks": {"min_blocks": 3, "max_block_share": 0.05} if leveled else "fixed",
    }


def large_team(seed: int, people: int, tasks: int, products: int, absences: int) -> Document:
    """Everybody works 160 hours, knows two tasks and may know six."""
    rng = random.Random(seed)
    document = _document(rng, tasks, products, (tasks // 5, tasks // 2))
    names = [task["name"] for task in document["tasks"]]
    workers = [
        {
            "name": f"W{n}",
            "hours": 160,
            "max_skills": 6,
            "skills": dict.fromkeys(rng.sample(names, 2), 1),
        }
        for n in range(people)
    ]
    return document | {"workers": workers, "absences": absences}


def uneven(document: Document, seed: int) -> Document:
    """The same team with part-timers, unequal costs and a few forbidden pairs."""
    rng = random.Random(seed)
    tasks = [task | {"training_cost": 8 * rng.randint(1, 8)} for task in document["tasks"]]
    workers = [
        worker
        | {
            "hours": rng.choice([80, 120, 160]),
            "cannot_learn": [task["name"] for task in rng.sample(tasks, rng.randint(0, 1))],
        }
        for worker in document["workers"]
    ]
    return document | {"tasks": tasks, "workers": workers}


def everyday_team(seed: int, people: int, tasks: int, products: int, absences: int) -> Document:
    """Six lengths of contract, unequal costs, one or two skills each, and 82% of the time taken."""
    rng = random.Random(seed)
    names = [f"T{n}" for n in range(tasks)]
    workers: list[Document] = [
        {
            "name": f"W{n}",
            "hours": rng.choice([80, 96, 120, 128, 150, 160, 160]),
            "skills": dict.fromkeys(rng.sample(names, rng.randint(1, 2)), 1),
        }
        for n in range(people)
    ]
    return {
        "kind": "training",
        "tasks": [{"name": name, "training_cost": 100 * rng.randint(2, 15)} for name in names],
        "products": [
            {
                "name": f"P{n}",
                "hours": {k: rng.randint(1, 9) for k in rng.sample(names, rng.randint(2, 4))},
                "max_share": round(rng.uniform(0.2, 0.5), 2),
            }
            for n in range(products)
        ],
        "workers": workers,
        "absences": absences,
        "workload": round(0.82 * sum(worker["hours"] for worker in workers)),
    }


def queue_team(seed: int, people: int, queues: int, absences: int) -> Document:
    """A call centre: each queue is its own product, and each agent knows one."""
    rng = random.Random(seed)
    names = [f"T{n}" for n in range(queues)]
    return {
        "kind": "training",
        "tasks": [{"name": name} for name in names],
        "products": [
            {"name": name, "hours": {name: 1}, "max_share": round(rng.uniform(1, 2.1) / queues, 3)}
            for name in names
        ],
        "workers": [
            {"name": f"W{n}", "hours": 40, "skills": {rng.choice(names): 1}} for n in range(people)
        ],
        "absences": absences,
    }


def _document(rng: random.Random, tasks: int, products: int, steps: tuple[int, int]) -> Document:
    names = [f"T{n}" for n in range(tasks)]
    return {
        "kind": "training",
        "tasks": [{"name": name} for name in names],
        "products": [
            {
                "name": f"P{n}",
                "hours": {k: rng.randint(1, 10) for k in rng.sample(names, rng.randint(*steps))},
                "max_share": round(rng.uniform(0.1, 0.8), 2),
            }
            for n in range(products)
        ],
    }
