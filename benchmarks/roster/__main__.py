"""python -m benchmarks.roster [--cap SECONDS]"""

import argparse
import json
from collections.abc import Iterator
from typing import Any

from benchmarks.measure import CASES, measure, print_table
from benchmarks.roster.ours import solve_document
from benchmarks.roster.teams import ward
from benchmarks.roster.written_out import solve_written_out

GIVEN = ("roster-campbell-figure-3", "roster-28", "roster-56", "roster-112")
SIZES = ((30, 4, 2), (100, 6, 4), (300, 10, 4))


def _case(name: str) -> dict[str, Any]:
    return json.loads((CASES / f"{name}.json").read_text()) | {"time_limit": 10}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cap", type=float, default=240, help="seconds for the baseline")
    cap = parser.parse_args().cap
    expected = json.loads((CASES / "expected.json").read_text())
    seconds = {}

    def given() -> Iterator[list[object]]:
        for name in GIVEN:
            run, best = measure(solve_document, _case(name)), expected[name]["objective"]
            result, seconds[name] = run.value, run.seconds
            below = 1 - result["objective"] / best
            yield [name, result["status"], f"{below:z.4%}", _gap(result), *_cost(run)]

    def baseline() -> Iterator[list[object]]:
        name = GIVEN[-1]
        run = measure(solve_written_out, _case(name), cap)
        value, proven = run.value
        below = "no roster" if value is None else f"{1 - value / expected[name]['objective']:z.4%}"
        ratio = f"{'' if proven else 'over '}{run.seconds / seconds[name]:.0f}×"
        yield [name, "proven" if proven else "stopped at the cap", below, *_cost(run), ratio]

    def wards() -> Iterator[list[object]]:
        for size in SIZES:
            run = measure(solve_document, ward(*size) | {"time_limit": 60})
            served = f"{run.value['outlook']['served']:.1%}"
            yield [*size, run.value["status"], _gap(run.value), served, *_cost(run)]

    costs = ["Seconds", "MB"]
    print_table("Given cases", ["Case", "Status", "Below optimum", "Gap to bound", *costs], given())
    print_table(
        "The written-out model on HiGHS",
        ["Case", "Status", "Below optimum", *costs, "Against ours"],
        baseline(),
    )
    print_table(
        "Three shifts a day, every rule on",
        ["People", "Tasks", "Weeks", "Status", "Gap to bound", "Demand served", *costs],
        wards(),
    )


def _gap(result: dict[str, Any]) -> str:
    return f"{result['bound'] / result['objective'] - 1:.3%}"


def _cost(run: Any) -> list[str]:
    return [f"{run.seconds:.1f}", f"{run.megabytes:.0f}"]


if __name__ == "__main__":
    main()
