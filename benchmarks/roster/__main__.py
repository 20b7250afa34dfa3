"""python -m benchmarks.roster [--public FOLDER] [--only PART ...]"""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.measure import CASES, Measured, measure, print_table
from benchmarks.roster.ours import solve_document
from benchmarks.roster.plain import solve_plainly
from benchmarks.roster.teams import ward
from benchmarks.roster.written_out import solve_written_out

TOURS = ("roster-campbell-figure-3", "roster-28", "roster-56", "roster-112")
WARDS = ("ward-18", "ward-102", "ward-nights-only", "ward-weekends-only")
UNCERTAIN = ((30, 4, 4, 1), (30, 4, 2, 5), (100, 6, 4, 30), (300, 10, 4, 30))
"""People, tasks, weeks, and the time limit."""
PARTS = ("tours", "wards", "uncertain", "public")
Rows = Iterator[list[object]]


def _case(name: str, seconds: float, folder: Path = CASES) -> dict[str, Any]:
    return json.loads((folder / f"{name}.json").read_text()) | {"time_limit": seconds}


def tours(cap: float) -> Rows:
    expected = json.loads((CASES / "expected.json").read_text())
    for name in TOURS:
        run = measure(solve_document, _case(name, 10))
        nobody = run.value["objective"] + run.value["cost"]
        known, other = nobody - expected[name]["objective"], "not run"
        if name == TOURS[-1] and cap:
            baseline = measure(solve_written_out, _case(name, 10), cap)
            value, times = baseline.value[0], f"{baseline.seconds / run.seconds:.0f}× as long"
            other = f"{'no roster' if value is None else _above(nobody - value, known)}, {times}"
        yield [name, _above(run.value["cost"], known), *_figures(run), other]


def wards() -> Rows:
    for name in WARDS:
        run, plain = (measure(solve, _case(name, 5)) for solve in (solve_document, solve_plainly))
        short = run.value["outlook"]["hours_short"]
        yield [name, f"{short:g}", f"{run.value['cost']:g}", *_figures(run), _cost(plain.value)]


def uncertain() -> Rows:
    for *size, seconds in UNCERTAIN:
        for sharing in (True, False) if seconds > 1 else (True,):
            run = measure(solve_document, ward(*size) | {"time_limit": seconds, "sharing": sharing})
            served = f"{run.value['outlook']['served']:.1%}"
            yield [*size, seconds, "shared" if sharing else "whole", served, *_figures(run)]


def public(folder: Path, seconds: float, baseline_seconds: float) -> Rows:
    for name, known in json.loads((folder / "expected.json").read_text()).items():
        if best := known.get("best_known_cost"):
            run = measure(solve_document, _case(name, seconds, folder))
            plain = measure(solve_plainly, _case(name, baseline_seconds, folder)).value
            other = "no roster" if plain is None else _above(plain, best)
            yield [name, best, _above(run.value["cost"], best), *_figures(run), other]


def _above(cost: float, known: float) -> str:
    return f"{cost / known - 1:z.2%}"


def _cost(cost: float | None) -> str:
    return "no roster" if cost is None else f"{round(cost, 6):zg}"


def _figures(run: Measured[Any]) -> list[str]:
    cost, bound = run.value["cost"], run.value["cost_bound"]
    gap = "proven" if run.value["status"] == "optimal" else f"{1 - bound / cost:.2%}"
    return [gap, f"{run.seconds:.1f}", f"{run.megabytes:.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--cap", type=float, default=60, help="seconds for HiGHS; 0 for none")
    parser.add_argument("--public", type=Path, help="documents, and their expected.json")
    parser.add_argument("--time-limit", type=float, default=60, help="for the public ones")
    parser.add_argument("--baseline-limit", type=float, default=60, help="for CP-SAT on those")
    chosen = parser.parse_args()
    figures = ["Bound below the cost", "Seconds", "MB"]
    if "tours" in chosen.only:
        header = ["Case", "Above the best known", *figures, "Written out for HiGHS"]
        print_table("Tours under uncertain demand", header, tours(chosen.cap))
    if "wards" in chosen.only:
        header = ["Case", "Hours short", "Cost", *figures, "Plain CP-SAT's cost"]
        print_table("Wards that can be fully staffed", header, wards())
    if "uncertain" in chosen.only:
        header = ["People", "Tasks", "Weeks", "Limit", "Time", "Demand served", *figures]
        print_table("Uncertain demand, absence and every weekly rule", header, uncertain())
    if "public" in chosen.only and chosen.public:
        header = ["Instance", "Best known", "Above it", *figures, "Plain CP-SAT above it"]
        rows = public(chosen.public, chosen.time_limit, chosen.baseline_limit)
        print_table("Public nurse rostering", header, rows)


if __name__ == "__main__":
    main()
