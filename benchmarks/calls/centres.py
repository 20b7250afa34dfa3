"""A made-up call centre of any size, open from 08:00 to 20:00 for a week."""

from typing import Any

import numpy as np

_WEEK = np.array([1.3, 1, 1, 1, 0.95, 0.6, 0.4])
_LOAD_HOURS_PER_AGENT = 20
_LUNCH = [{"minutes": 30, "earliest": 180, "latest": 270}]


def centre(agents: int, queues: int, interval: int, seed: int = 0) -> dict[str, Any]:
    rng, names = np.random.default_rng(seed), [f"Queue {n + 1}" for n in range(queues)]
    sizes = rng.uniform(1, 2, queues)
    sizes /= sizes.sum()
    hours = (np.arange(1440 // interval) + 0.5) * interval / 60
    day = (
        0.45 + np.exp(-(((hours - 10.5) / 1.7) ** 2)) + 0.6 * np.exp(-(((hours - 16.5) / 1.8) ** 2))
    )
    week = np.outer(_WEEK, day * (abs(hours - 14) < 6)).ravel()
    week *= agents * _LOAD_HOURS_PER_AGENT * 60 / interval / week.sum()
    skills = [
        rng.choice(names, min((1, 1, 2, 2, 3)[n % 5], queues), False, sizes) for n in range(agents)
    ]
    shifts = [(hour, 8, _LUNCH) for hour in range(8, 13)] + [(hour, 5, []) for hour in (8, 10, 15)]
    target = {"answer_seconds": 20, "target": 0.8, "patience_seconds": 150}
    return {
        "kind": "roster",
        "goal": "service",
        "tasks": [
            {"name": name, "queue": target | {"handle_seconds": 10 * int(rng.integers(18, 43))}}
            for name in names
        ],
        "workers": [
            {"name": f"Agent {n + 1}", "skills": dict.fromkeys(own.tolist(), 1)}
            for n, own in enumerate(skills)
        ],
        "periods": 7 * len(shifts),
        "calendar": {
            "start": "2027-03-01",
            "interval": interval,
            "shifts": [
                {"name": f"{h}-{h + n}", "start": f"{h:02}:00", "end": f"{h + n}:00", "breaks": b}
                for h, n, b in shifts
            ],
        },
        "rules": {"max_days": 5, "max_hours": 40, "rest_hours": 11},
        "demand": {
            n: (week * size).round(2).tolist() for n, size in zip(names, sizes, strict=True)
        },
    }
