"""Teams with part-timers and unequal costs, against CP-SAT and repair alone."""

import json
from collections.abc import Iterator
from statistics import median
from unittest.mock import patch

from app.solvers.training.planner import Planner
from benchmarks.measure import CASES, measure
from benchmarks.training import teams
from benchmarks.training.ours import Answer, solve

SECONDS = 10
SIZES = [(15, 8, 8, 1), (25, 12, 8, 2), (40, 14, 8, 2), (60, 16, 8, 3), (200, 40, 12, 5)]
HEADER = [
    *("people x tasks", "proven", "median s", "above the bound: median, most"),
    *("baseline proven", "baseline above its bound", "baseline's cost, of ours"),
]


def baseline(document: teams.Document) -> Answer:
    with patch.object(Planner, "_anneal", return_value=True):
        return solve(document)


def family(size: tuple[int, int, int, int], seeds: int) -> list[teams.Document]:
    """The given case of this size, if there is one, and then the seeds."""
    given = [json.loads(path.read_text()) for path in CASES.glob(f"team-everyday-{size[0]}.json")]
    made = [teams.everyday_team(100 + seed, *size) for seed in range(seeds)]
    return [document | {"time_limit": SECONDS} for document in given + made]


def proven(answers: list[Answer]) -> str:
    return f"{sum(answer.status == 'optimal' for answer in answers)} of {len(answers)}"


def gaps(answers: list[Answer]) -> str:
    above = [a.cost / a.bound - 1 if a.cost and a.bound else float("inf") for a in answers]
    return f"{median(above):.1%}, {max(above):.1%}"


def rows(seeds: int) -> Iterator[list[object]]:
    for size in SIZES:
        documents = family(size, seeds)
        ours = [measure(solve, document).value for document in documents]
        plain = [measure(baseline, document).value for document in documents]
        ratios = [b.cost / a.cost for a, b in zip(ours, plain, strict=True) if a.cost and b.cost]
        yield [
            *(f"{size[0]} x {size[1]}", proven(ours), f"{median(a.seconds for a in ours):.1f}"),
            *(gaps(ours), proven(plain), gaps(plain), f"{median(ratios):.3f}" if ratios else "–"),
        ]
