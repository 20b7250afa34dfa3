"""python -m benchmarks.training [baseline] [cases] [seeds] [everyday] [growth]"""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from app.problems.training.documents import TrainingProblem
from benchmarks.measure import CASES, measure, print_table
from benchmarks.training import everyday, printed_codemi, teams
from benchmarks.training.ours import solve

EXPECTED = json.loads((CASES / "expected.json").read_text())
SIZES = [(25, 20, 8, 2), (60, 30, 10, 3), (200, 40, 12, 5), (500, 70, 15, 8), (1000, 100, 20, 10)]
Row = list[object]


def shown(value: float | None, decimals: int = 0) -> str:
    return "–" if value is None else f"{value:,.{decimals}f}"


def baseline(cap: float) -> Iterator[Row]:
    """A capped baseline counts as taking the cap, so its ratio is a lower bound."""
    ratios = []
    for path in sorted([*CASES.glob("training-fixed-*"), *CASES.glob("training-leveled-*")]):
        document = json.loads(path.read_text())
        exact = measure(solve, document).value
        printed = measure(printed_codemi.solve, TrainingProblem.model_validate(document), cap)
        status, cost = printed.value
        seconds, above = (cap, "> ") if status == "capped" else (printed.seconds, "")
        ratios.append(seconds / exact.seconds)
        yield [
            path.stem,
            exact.status if exact.cost is None else shown(exact.cost),
            shown(exact.seconds, 2),
            status if cost is None else shown(cost),
            above + shown(seconds, 1),
            above + shown(ratios[-1]),
        ]
    yield ["median", "", "", "", "", f"≥ {median(ratios):,.0f}"]


def cases(more: list[Path]) -> Iterator[Row]:
    for path in [*sorted(CASES.glob("training-*")), *more]:
        run = measure(solve, json.loads(path.read_text()))
        expected = EXPECTED.get(path.stem, {})
        yield [
            path.stem,
            run.value.status,
            shown(run.value.cost),
            expected.get("objective", expected.get("status", "–")),
            shown(run.seconds, 2),
            shown(run.megabytes),
        ]


def seeds(count: int) -> Iterator[Row]:
    families = {
        "8 x 12, fixed": lambda seed: teams.paper_team(seed, leveled=False),
        "10 x 12, leveled": lambda seed: teams.paper_team(seed, leveled=True),
        "150 x 7, queues": lambda seed: teams.queue_team(seed, 150, 7, 6),
        "25 x 20": lambda seed: teams.large_team(seed, *SIZES[0]),
        "60 x 30": lambda seed: teams.large_team(seed, *SIZES[1]),
        "200 x 40": lambda seed: teams.large_team(seed, *SIZES[2]),
    }
    for name, family in families.items():
        answers = [solve(family(seed) | {"time_limit": 20}) for seed in range(count)]
        proven = sum(answer.status in ("optimal", "infeasible") for answer in answers)
        seconds = [answer.seconds for answer in answers]
        yield [name, f"{proven} of {count}", shown(median(seconds), 2), shown(max(seconds), 2)]


def growth(limit: float) -> Iterator[Row]:
    even = [("equal", size, teams.large_team(0, *size)) for size in SIZES]
    uneven = [("unequal", size, teams.uneven(document, 0)) for _, size, document in even[2::2]]
    for hours, (people, tasks, products, absences), document in even + uneven:
        run = measure(solve, document | {"time_limit": limit})
        answer = run.value
        yield [
            f"{people:,} x {tasks}, {products} products, {absences} away",
            hours,
            answer.status,
            shown(answer.cost),
            shown(answer.bound),
            shown(answer.first_plan, 1),
            shown(run.seconds, 1),
            shown(run.megabytes),
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    tables = ["baseline", "cases", "seeds", "everyday", "growth"]
    parser.add_argument("tables", nargs="*", default=tables)
    parser.add_argument("--cap", type=float, default=30, help="seconds per baseline solve")
    parser.add_argument("--seeds", type=int, default=4)
    parser.add_argument("--time-limit", type=float, default=60, help="seconds per growth solve")
    parser.add_argument("--document", type=Path, action="append", default=[], help="another case")
    flags = parser.parse_args()
    if "baseline" in flags.tables:
        print_table(
            f"The exact method against printed CODEMI on SCIP, capped at {flags.cap:g} s",
            ["case", "exact", "seconds", "printed CODEMI", "seconds", "times faster"],
            baseline(flags.cap),
        )
    if "cases" in flags.tables:
        header = ["case", "status", "cost", "expected", "seconds", "MB"]
        print_table("The given cases", header, cases(flags.document))
    if "seeds" in flags.tables:
        header = ["people x tasks", "proven", "median seconds", "most seconds"]
        print_table("Other seeds of the same families", header, seeds(flags.seeds))
    if "everyday" in flags.tables:
        title = f"Part-timers and unequal costs, in {everyday.SECONDS} s"
        print_table(title, everyday.HEADER, everyday.rows(flags.seeds))
    if "growth" in flags.tables:
        print_table(
            f"Growth, with a time limit of {flags.time_limit:g} s",
            ["team", "hours and costs", "status", "cost", "bound", "first plan", "seconds", "MB"],
            growth(flags.time_limit),
        )


if __name__ == "__main__":
    main()
