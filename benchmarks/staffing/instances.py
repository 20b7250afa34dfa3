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
