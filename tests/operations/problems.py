"""Documents for tests that care what a solve costs, and not what it finds."""

import random

from tests.given import case

QUICK = case("allocation-20")


def _endless(copies=2):
    """A roster that takes minutes, which no test waits for: unequal productivities keep the search
    from its bound."""
    roster = case("roster-112", time_limit=3600)
    roster["workers"] = [
        {
            "name": f"{worker['name']} {copy}",
            "skills": {task: 1 - 0.3 * n for n, task in enumerate(worker["skills"])},
        }
        for worker in roster["workers"]
        for copy in range(copies)
    ]
    roster["scenarios"] = [
        {task: [copies * amount for amount in amounts] for task, amounts in scenario.items()}
        for scenario in roster["scenarios"]
    ]
    return roster


ENDLESS = _endless()


def greedy():
    """The largest allocation that is allowed. It takes hundreds of megabytes."""
    chance, tasks = random.Random(0), [f"T{number}" for number in range(200)]
    return {
        "kind": "allocation",
        "tasks": [{"name": task} for task in tasks],
        "workers": [
            {"name": f"P{number}", "skills": {task: chance.randint(1, 99) / 100 for task in tasks}}
            for number in range(2000)
        ],
        "demand": dict.fromkeys(tasks, 10),
    }
