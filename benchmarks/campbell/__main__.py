"""python -m benchmarks.campbell [--replications N] [--time-limit SECONDS]"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from multiprocessing import get_context

import numpy as np

from benchmarks.campbell.problems import Cell, measures
from benchmarks.measure import print_table

# Per factor and level: GAP, V_cross and V_pi in percent, from Table 1 of G. M. Campbell (2011),
# "A two-stage stochastic program for scheduling and allocating cross-trained workers".
PAPER = {
    ("training", "Level of cross-training"): {
        1.5: (3.2, 6.0, 4.7),
        2.0: (0.4, 9.9, 2.5),
        2.5: (0.1, 10.2, 2.3),
        3.0: (0.0, 10.3, 2.2),
    },
    ("departments", "Departments"): {4: (0.9, 8.7, 3.5), 8: (1.0, 9.5, 2.4)},
    ("per_department", "Workers per department"): {7: (1.2, 9.9, 3.2), 14: (0.7, 8.3, 2.6)},
    ("shortage", "Shortage level"): {0.1: (0.8, 8.4, 2.6), 0.2: (1.0, 9.8, 3.2)},
    ("error", "Forecast error"): {0.3: (0.4, 4.9, 1.6), 0.6: (1.4, 13.3, 4.2)},
}
OVERALL = (0.9, 9.1, 2.9)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replications", type=int, default=4, help="of each of the 64 cells")
    parser.add_argument("--time-limit", type=float, default=2, help="seconds for one roster")
    chosen = parser.parse_args()
    cells = [Cell(*levels) for levels in product(*PAPER.values(), range(chosen.replications))]
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        ours = 100 * np.array(
            list(pool.map(partial(measures, time_limit=chosen.time_limit), cells))
        )

    def row(label: str, among: list[bool], paper: tuple[float, ...]) -> list[str]:
        pairs = zip(ours[among].mean(axis=0), paper, strict=True)
        return [label, *(text for own, his in pairs for text in (f"{own:.2f}%", f"{his:.1f}%"))]

    rows = [
        row(f"{label}: {level}", [getattr(cell, factor) == level for cell in cells], paper)
        for (factor, label), levels in PAPER.items()
        for level, paper in levels.items()
    ]
    print_table(
        f"Campbell's Table 1, on {len(cells)} problems",
        ["Factor", "GAP", "paper", "V_cross", "paper", "V_pi", "paper"],
        [*rows, row("Overall", [True] * len(cells), OVERALL)],
    )


if __name__ == "__main__":
    main()
