"""python -m benchmarks.staffing [--cap SECONDS] [--only TABLE]"""

import argparse
import json
from collections.abc import Iterator

from benchmarks.measure import CASES, measure, print_table
from benchmarks.staffing.instances import agents_to_train, call_week, team_to_train, week_of_shifts
from benchmarks.staffing.ours import solve_ours
from benchmarks.staffing.printed import solve_printed
from benchmarks.staffing.samples import sample_documents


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


def targets() -> Iterator[list[object]]:
    documents = {
        "95% served in each shift": week_of_shifts(0) | {"goal": "served", "min_served": 0.95},
        "80/20 on 3 queues": call_week(0) | {"time_limit": 30},
        "80/20 on 8 queues": call_week(0, size=2, queues=8),
    }
    for name, document in documents.items():
        run = measure(solve_ours, document)
        result, alone = run.value, run.value.alternatives.get("specialists")
        is_fair = alone and all(target.is_met for target in alone.targets)
        yield [
            name,
            sum(result.people.values()),
            f"{sum(target.is_met for target in result.targets)} of {len(result.targets)}",
            f"{result.total.cost / alone.total.cost:.2f}" if is_fair else "they miss a target",
            f"{run.seconds:.0f}{', cut short' * result.cut_short}",
            f"{run.megabytes:.0f}",
        ]


def calls() -> Iterator[list[object]]:
    for size in (1, 5):
        document = agents_to_train(0, size)
        run = measure(solve_ours, document)
        result, last = run.value, run.value.curve[-1]
        yield [
            len(document["workers"]),
            len(result.ranking),
            f"{result.service.calls_missing:,.0f}",
            f"{last.service.calls_missing:,.0f} after {len(last.train)}",
            f"{run.seconds:.0f}",
            f"{run.megabytes:.0f}",
        ]


def samples() -> Iterator[list[object]]:
    for name, documents in sample_documents().items():
        seconds = [f"{measure(solve_ours, document).seconds:.1f}" for document in documents]
        yield [name, *seconds, ""][:4]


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
    parser.add_argument(
        "--only", choices=("paper", "large", "targets", "training", "calls", "samples")
    )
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
        "targets": (
            "Staffing for targets, against a team of specialists only",
            ["Target", "People", "Met", "Cost against specialists", "s", "MB"],
            targets(),
        ),
        "calls": (
            "Ranking trainings by service gained",
            ["Agents", "Simulated", "Calls missing to 80/20", "With trainings", "s", "MB"],
            calls(),
        ),
        "samples": (
            "Staffing the sample teams, with comparisons, in seconds",
            ["Team", "For contribution", "For 95% served", "For the queues' targets"],
            samples(),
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
