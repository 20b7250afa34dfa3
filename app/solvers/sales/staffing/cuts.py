"""Planes that lie above each stretch's expected sales, as a function of its head counts."""

import numpy as np

from app.problems.sales.groups import Floats
from app.solvers.compiled import Ints


class Cuts:
    def __init__(self, groups: int, stretches: int) -> None:
        self.levels = [np.zeros(0) for _ in range(stretches)]
        self.slopes = [np.zeros((0, groups)) for _ in range(stretches)]

    def add(self, stretch: int, level: float, slopes: Floats) -> None:
        self.levels[stretch] = np.append(self.levels[stretch], level)
        self.slopes[stretch] = np.vstack([self.slopes[stretch], slopes])

    def heights(self, stretch: int, on_duty: Floats | Ints) -> Floats:
        return self.levels[stretch] + self.slopes[stretch] @ on_duty
