"""Today's allocation: the given cases, and the largest with other goals and productivities.

Also those people through a day of quarter hours.
"""

import argparse
import json
import math
import random
from collections.abc import Iterator
from typing import Any

import app.checks.day_plan
import app.solvers.allocation.day
import app.solvers.allocation.solve  # noqa: F401  (so that importing OR-Tools is not timed)
from app.problems.kinds import parse_problem
from app.solvers.dispatch import solve
from benchmarks.measure import CASES, measure, print_table


def _documents() -> Iterator[tuple[str, dict[str, Any]]]:
    for size in (20, 80, 240):
        document = json.loads((CASES / f"allocation-{size}.json").read_text())
        yield f"allocation-{size}", document
    workers, rng = document["workers"], random.Random(0)
    awkward = [
        worker | {"skills": {t: p if p == 1 else rng.uniform(0.3, 1) for t, p in skills.items()}}
        for worker in workers
        for skills in [worker["skills"]]
    ]
    yield "240, by revenue", document | {"goal": "revenue"}
    yield "240, productivity to 16 decimals", document | {"workers": awkward}
    yield "200, and 40 to call in", document | {"workers": workers[:200], "off_duty": workers[200:]}
    yield "240, sharing", document | {"sharing": True}
    yield "80, a day of 48 intervals", _day(json.loads((CASES / "allocation-80.json").read_text()))
    yield "240, a day of 48 intervals", _day(document)
    yield "240, that day with sharing", _day(document) | {"sharing": True}


def _day(document: dict[str, Any]) -> dict[str, Any]:
    """Five shifts of eight hours with a break, and each task's demand peaking at its own time."""
    workers = [
        worker | {"at_work": [n % 5 * 4 + at for at in range(32) if at // 2 != 6 + n % 3]}
        for n, worker in enumerate(document["workers"])
    ]
    there = [sum(at in w["at_work"] for w in workers) / len(workers) for at in range(48)]
    demand = {
        task: [need * share * (1 + 0.2 * math.sin(at / 8 + n)) for at, share in enumerate(there)]
        for n, (task, need) in enumerate(document["demand"].items())
    }
    day = {"kind": "day-plan", "interval": 15, "intervals": 48}
    return document | day | {"workers": workers, "demand": demand}


def _solve(document: dict[str, Any]) -> tuple[str, float | None]:
    result = solve(parse_problem(document))
    return result.status, result.objective


def _rows(time_limit: float) -> Iterator[list[object]]:
    expected = json.loads((CASES / "expected.json").read_text())
    for name, document in _documents():
        run = measure(_solve, document | {"time_limit": time_limit})
        status, objective = run.value
        known = expected.get(name, {}).get("objective", "")
        yield [
            name,
            status,
            f"{objective:.3f}",
            known,
            f"{run.seconds:.2f}",
            f"{run.megabytes:.0f}",
        ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=60)
    header = ["Case", "Status", "Objective", "Expected", "Seconds", "MB"]
    print_table("Allocation", header, _rows(parser.parse_args().time_limit))
