"""python -m benchmarks.staffing [--cap SECONDS] [--only paper|large|training]"""

import argparse
import json
from collections.abc import Iterator

from benchmarks.measure import CASES, measure, print_table
from benchmarks.staffing.instances import team_to_train, week_of_shifts
from benchmarks.staffing.ours import solve_ours
from benchmarks.staffing.printed import solve_printed


def paper_size(cap: float) -> Iterator[list[object]]:
    for name in ("staffing-1", "staffing-2"):
        document = json.loads((CASES / f"{name}.json").read_text())
        ours, full = (measure(solve_ours, document | {"compare": both}) for both in (False, True))
        value, proven, seconds = measure(solve_printed, document, cap).value
        over = "" if proven else "over "
        yield [
            name,
            f"{ours.value.objective:.3f}, {ours.value.status}",
            f"{ours.seconds:.2f}",
            f"{full.seconds:.2f}",
            f"{value:.3f}, {'optimal' if proven else 'not proven'}",
            f"{seconds:.1f}",
            f"{over}{seconds / ours.seconds:.0f}",
        ]


def large() -> Iterator[list[object]]:
    for absence_rate in (0.02, 0.05, 0.1):
        run = measure(solve_ours, week_of_shifts(0, absence_rate) | {"compare": False})
        result = run.value
        yield [
            f"{absence_rate:.0%}",
            sum(result.people.values()),
            f"{result.objective:,.0f} ± {result.standard_error:.0f}",
            f"{result.bound:,.0f}",
            f"{1 - result.objective / result.bound:.2%}",
            f"{run.seconds:.0f}",
            f"{run.megabytes:.0f}",
        ]


def training() -> Iterator[list[object]]:
    for budget in (None, 6_000):
        run = measure(solve_ours, team_to_train(0) | {"budget": budget})
        result = run.value
        yield [
            budget or "none",
            len(result.ranking),
            result.scenario_count,
            f"{result.objective:,.0f} ± {result.chosen.gain.standard_error:.0f}",
            f"{run.seconds:.1f}",
            f"{run.megabytes:.0f}",
        ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cap", type=float, default=60, help="seconds for each SCIP baseline")
    parser.add_argument("--only", choices=("paper", "large", "training"))
    arguments = parser.parse_args()
    tables = {
        "paper": (
            "Staffing at the paper's size, against the printed model on SCIP",
            ["Case", "Ours", "s", "s with comparisons", "Printed", "s", "Times faster"],
            paper_size(arguments.cap),
        ),
        "large": (
            "Staffing 6 tasks, 15 groups and a week of 3 shifts",
            ["Absence", "People", "Contribution ± standard error", "Bound", "Gap", "s", "MB"],
            large(),
        ),
        "training": (
            "Ranking all trainings for 100 people and 10 tasks",
            ["Budget", "Trainings", "Situations", "Gain ± standard error", "s", "MB"],
            training(),
        ),
    }
    for key, table in tables.items():
        if arguments.only in (None, key):
            print_table(*table)
