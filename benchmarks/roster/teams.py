"""A made-up round-the-clock team of any size, with every work rule in use."""

from datetime import date, datetime, timedelta
from typing import Any

import numpy as np

_START = date(2027, 3, 3)
_SHIFTS = (("Early", 6, 1.25), ("Late", 14, 1.15), ("Night", 22, 0.6))
"""Name, starting hour, and demand against the average."""


def ward(people: int, tasks: int, weeks: int, seed: int = 0) -> dict[str, Any]:
    rng = np.random.default_rng(seed)
    names = [f"Task {number}" for number in range(1, tasks + 1)]
    periods = 21 * weeks
    level = people * 4.6 / 21 / tasks
    means = [
        level * _SHIFTS[p % 3][2] * (0.8 if p // 3 % 7 in (3, 4) else 1.08) for p in range(periods)
    ]
    return {
        "kind": "roster",
        "seed": seed,
        "tasks": [{"name": name, "weight": int(rng.integers(1, 4))} for name in names],
        "workers": [_worker(number, names, weeks, rng) for number in range(people)],
        "periods": periods,
        "calendar": {
            "start": _START.isoformat(),
            "timezone": "Europe/Berlin",
            "shifts": [
                {"name": name, "start": f"{hour:02}:00", "end": f"{(hour + 8) % 24:02}:00"}
                for name, hour, _ in _SHIFTS
            ],
        },
        "demand": {
            name: [{"type": "normal", "mean": mean, "sd": 0.3 * mean} for mean in means]
            for name in names
        },
        "absence_rate": 0.05,
        "rules": {
            "min_days": 4,
            "max_days": 5,
            "max_hours": 40,
            "consecutive_days_off": 2,
            "longest_run": 5,
            "rest_hours": 11,
            "fair_weekends": True,
            "fair_nights": True,
        },
        "minimums": [{"task": name, "people": max(1, int(level / 2))} for name in names],
    }


def _worker(number: int, tasks: list[str], weeks: int, rng: np.random.Generator) -> dict[str, Any]:
    primary = tasks[number % len(tasks)]
    others = rng.choice(tasks, rng.integers(0, 3))
    skills = {str(task): float(rng.choice([0.6, 1, 1])) for task in others} | {primary: 1}
    worker: dict[str, Any] = {"name": f"Person {number + 1}", "primary": primary, "skills": skills}
    day = int(rng.integers(2, 7 * weeks))
    if number % 7 == 1:
        worker["rules"] = {"max_days": 3, "max_hours": 24}
    if number % 9 == 2:
        first = _START + timedelta(day)
        worker["leave"] = [{"first": str(first), "last": str(first + timedelta(6))}]
    elif number % 9 == 3:
        worker["pinned"] = [3 * day + 1]
    elif number % 9 == 4:
        worker["unavailable"] = list(range(2, 21 * weeks, 3))
    if number % 2:
        worker["wishes"] = [{"periods": [3 * day, 3 * day + 1, 3 * day + 2]}]
    start = datetime.combine(_START, datetime.min.time()) + timedelta(hours=_SHIFTS[number % 3][1])
    worker["other_shifts"] = [
        {"start": str(start - timedelta(back)), "end": str(start - timedelta(back, hours=-8))}
        for back in range(1, 1 + int(rng.integers(0, 5)))
    ]
    return worker
