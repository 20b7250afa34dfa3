"""python -m benchmarks.calls [--calls N]"""

import argparse
import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from app.checks import calls
from app.problems.kinds import parse_problem
from app.problems.roster.result import RosterResult
from app.solvers.roster.judgement import attendance
from app.solvers.roster.service_levels import Centre
from benchmarks.calls.centres import centre
from benchmarks.measure import CASES, measure, print_table
from benchmarks.roster.ours import solve_document


def simulated(problem: Any, roster: Any, most_calls: float) -> tuple[Any, Any]:
    """By the checker's simulation: the service level by day and queue, and by queue."""
    queues, rng = Centre(problem), np.random.default_rng(2027)
    at_work: list[list[int]] = [[] for _ in range(problem.intervals)]
    for person, _, intervals in attendance(problem, roster.on_duty, roster.breaks):
        for interval in intervals:
            at_work[interval].append(person)
    given = queues.queues, queues.load, queues.productivity, at_work, 60 * queues.interval
    runs = [calls.simulate(*given, rng) for _ in range(queues.replications(most_calls))]
    offered = queues.by_day(sum(run.offered for run in runs))
    in_time = queues.by_day(sum(run.in_time for run in runs))
    return in_time / offered, in_time.sum(axis=0) / offered.sum(axis=0)


def paid_hours(problem: Any, roster: Any) -> float:
    shifts = problem.calendar.shifts
    return (
        sum(shifts[p % len(shifts)].paid_minutes for own in roster.on_duty.values() for p in own)
        / 60
    )


def rows(most_calls: float) -> Iterator[list[object]]:
    given, reference = (
        json.loads((CASES / f"calls-1{end}.json").read_text()) for end in ("", ".reference")
    )
    problem, roster = parse_problem(given), RosterResult(status="feasible", **reference)
    worst = simulated(problem, roster, most_calls / 4)[0].min()
    yield [
        "calls-1, the reference",
        f"{paid_hours(problem, roster):,.0f}",
        f"{worst:.1%}",
        "",
        "",
        "",
    ]
    weeks = {
        "calls-1": given,
        "40 agents, 3 queues, half hours": centre(40, 3, 30, seed=1),
        "200 agents, 8 queues, quarter hours": centre(200, 8, 15),
    }
    for name, document in weeks.items():
        run, problem = measure(solve_document, document), parse_problem(document)
        roster = RosterResult.model_validate(run.value)
        by_day, in_all = simulated(problem, roster, most_calls)
        stated = [queue["in_time"] for queue in run.value["outlook"]["service"].values()]
        yield [
            name,
            f"{paid_hours(problem, roster):,.0f}",
            f"{by_day.min():.1%}",
            f"{100 * abs(in_all - stated).max():.1f}",
            f"{run.seconds:.0f}",
            f"{run.megabytes:.0f}",
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--calls", type=float, default=5e6, help="simulated to check each roster")
    print_table(
        "The fewest paid hours for 80% in 20 seconds",
        [
            "Week",
            "Paid hours",
            "Worst day and queue",
            "Stated level off by, points",
            "Seconds",
            "MB",
        ],
        rows(parser.parse_args().calls),
    )


if __name__ == "__main__":
    main()
