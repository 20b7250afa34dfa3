"""What app.solvers.roster still imports."""

import numpy as np

from app.problems.demand import Demand
from app.solvers.compiled import Floats
from app.solvers.distributions import certain_value as certain_value
from app.solvers.scenarios import draw as draw
from app.solvers.scenarios import quantiles


def draw_evenly(demand: Demand, rng: np.random.Generator, count: int) -> Floats:
    return quantiles(demand, (rng.permutation(count) + rng.random(count)) / count)
