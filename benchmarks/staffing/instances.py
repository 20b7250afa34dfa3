"""Made-up problems of a given size, from a seed."""

from itertools import combinations

import numpy as np

SHIFT_LOAD = (1.0, 0.8, 0.4)


def week_of_shifts(seed: int, absence_rate: float = 0.1, tasks: int = 6, groups: int = 15) -> dict:
    """A specialist group per task, then a chain and other pairs; five days on one of 3 shifts."""
    rng = np.random.default_rng(seed)
    names = [f"T{number}" for number in range(tasks)]
    chain = [(task, (task + 1) % tasks) for task in range(tasks)]
    others = [s for size in (2, 3) for s in combinations(range(tasks), size) if s not in chain]
    sets = [(task,) for task in range(tasks)] + chain
    sets += [others[i] for i in rng.permutation(len(others))]
    return {
        "kind": "staffing",
        "seed": seed,
        "tasks": [{"name": name, "revenue": int(rng.integers(240, 340))} for name in names],
        "groups": [
            {
                "name": f"G{number}",
                "skills": {
                    names[task]: 1 if len(known) == 1 else int(rng.integers(15, 20)) / 20
                    for task in known
                },
                "cost_per_period": 110 + 10 * len(known),
                "max_on_duty": 15,
            }
            for number, known in enumerate(sets[:groups])
        ],
        "absence_rate": absence_rate,
        "periods": 21,
        "tours": [
            {
                "name": f"Shift {shift} from day {first}",
                "periods": [(first + day) % 7 * 3 + shift for day in range(5)],
            }
            for shift in range(3)
            for first in range(7)
        ],
        "demand": {
            name: [
                {"type": "poisson", "mean": round(rng.uniform(4, 12) * load, 1)}
                for load in SHIFT_LOAD * 7
            ]
            for name in names
        },
    }


def team_to_train(seed: int, people: int = 100, tasks: int = 10) -> dict:
    """One to three skills each, some of them weak, and a week of demand near the capacity."""
    rng = np.random.default_rng(seed)
    names = [f"T{number}" for number in range(tasks)]
    workers = []
    for number in range(people):
        first, *more = rng.choice(names, rng.integers(1, 4), replace=False).tolist()
        skills = {first: 1} | {task: float(rng.choice([0.6, 1])) for task in more}
        workers.append({"name": f"P{number}", "skills": skills})
    load = rng.dirichlet([4] * tasks) * people * 0.9
    return {
        "kind": "next-training",
        "seed": seed,
        "tasks": [
            {
                "name": name,
                "revenue": int(rng.integers(240, 340)),
                "training_cost": 100 * int(rng.integers(4, 16)),
            }
            for name in names
        ],
        "workers": workers,
        "absence_rate": 0.08,
        "periods": 7,
        "demand": {
            name: [
                {"type": "poisson", "mean": round(mean * rng.uniform(0.8, 1.2), 1)}
                for _ in range(7)
            ]
            for name, mean in zip(names, load, strict=True)
        },
    }


def call_week(seed: int, size: float = 1, queues: int = 3) -> dict:
    """Half hours from 08:00 to 20:00 with two peaks; five days on one of 5 shifts with lunch."""
    rng = np.random.default_rng(seed)
    names, slots = [f"Q{number}" for number in range(queues)], np.arange(48)
    shape = 0.35 + np.exp(-(((slots - 22) / 4) ** 2)) + 0.7 * np.exp(-(((slots - 31) / 4) ** 2))
    day = shape * (slots >= 16) * (slots < 40)
    week = np.outer([1.15, 1.05, 1, 1, 0.95, 0.7, 0.55], day).ravel()
    sets = [(name,) for name in names] + list(combinations(names, 2))
    terms = {"answer_seconds": 20, "target": 0.8, "patience_seconds": 150}
    return {
        "kind": "staffing",
        "goal": "service",
        "seed": seed,
        "tasks": [
            {"name": name, "queue": {"handle_seconds": int(rng.integers(180, 420)), **terms}}
            for name in names
        ],
        "groups": [
            {"name": "+".join(known), "skills": dict.fromkeys(known, 1), "cost_per_period": 10}
            for known in sets
        ],
        "premium": 0.05,
        "absence_rate": 0.05,
        "interval": 30,
        "periods": 336,
        "tours": [
            {
                "name": f"From slot {start} and day {first}",
                "periods": [
                    (first + day) % 7 * 48 + start + slot
                    for day in range(5)
                    for slot in range(16)
                    if slot != 8
                ],
            }
            for start in range(16, 25, 2)
            for first in range(7)
        ],
        "demand": {name: (week * size * rng.uniform(3, 9)).round(2).tolist() for name in names},
    }


def agents_to_train(seed: int, size: float = 1) -> dict:
    """The same calls, and specialists who are spread evenly although the queues are not."""
    week = call_week(seed, size)
    names, tours = list(week["demand"]), week["tours"]
    people = round(sum(map(sum, week["demand"].values())) / 75 * 1.45)
    duty = np.zeros((people, week["periods"]), dtype=int)
    for number, row in enumerate(duty):
        row[
            tours[[0, 2, 4, 0, 1, 4, 3][number % 7] * 7 + [0, 0, 5, 0, 3][number % 5]]["periods"]
        ] = 1
    return {
        **{key: week[key] for key in ("goal", "seed", "tasks", "interval", "periods", "demand")},
        "kind": "next-training",
        "workers": [{"name": f"A{n}", "skills": {names[n % 3]: 1}} for n in range(people)],
        "duty": {f"A{number}": row.tolist() for number, row in enumerate(duty)},
    }
