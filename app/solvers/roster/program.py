"""A large LP, solved roughly by PDLP.

Its bound is worked out from the multipliers by weak duality, which holds for any multipliers of
the right sign, however early the solve ended.
"""

import numpy as np
from numpy.typing import ArrayLike
from ortools.pdlp import solvers_pb2
from ortools.pdlp.python import pdlp
from scipy import sparse

from app.solvers.roster.arrays import Floats, Ints
from app.solvers.roster.effort import Effort


class Program:
    """Maximise over variables with finite bounds."""

    def __init__(self) -> None:
        self._variables: list[Floats] = []
        self._sides: list[Floats] = []
        self._entries: list[tuple[Floats, Ints, Ints]] = []
        self._width = self._height = 0

    def variables(self, gains: ArrayLike, low: float, high: float) -> Ints:
        self._variables.append(np.array(np.broadcast_arrays(gains, low, high), float))
        first, self._width = self._width, self._width + self._variables[-1].shape[1]
        return np.arange(first, self._width)

    def rows(self, variables: Ints, matrix: Floats, low: ArrayLike, high: ArrayLike) -> None:
        row, column = np.nonzero(np.abs(matrix) > 0)
        self._entries.append((matrix[row, column], self._height + row, variables[column]))
        self._sides.append(
            np.array([np.broadcast_to(side, len(matrix)) for side in (low, high)], float)
        )
        self._height += len(matrix)

    def solve(self, effort: Effort) -> tuple[float, Floats]:
        """A true bound on the maximum, and a point near where it is reached."""
        gains, low, high = np.hstack(self._variables)
        least, most = np.hstack(self._sides)
        values, rows, columns = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = sparse.csc_matrix((values, (rows, columns)), (self._height, self._width))
        program = pdlp.QuadraticProgram()
        program.objective_vector, program.constraint_matrix = -gains, matrix
        program.variable_lower_bounds, program.variable_upper_bounds = low, high
        program.constraint_lower_bounds, program.constraint_upper_bounds = least, most
        parameters = solvers_pb2.PrimalDualHybridGradientParams()
        ending, step = (
            parameters.termination_criteria,
            1e-5 + 4e-9 * matrix.nnz + 2e-8 * sum(matrix.shape),
        )
        ending.iteration_limit = int(np.clip(effort.left / step, 128, 2000))
        ending.time_sec_limit = max(effort.stop.remaining, 0.5)
        ending.simple_optimality_criteria.eps_optimal_relative = 1e-7
        ending.simple_optimality_criteria.eps_optimal_absolute = 1e-7
        solved = pdlp.primal_dual_hybrid_gradient(program, parameters)
        effort.spend(step * solved.solve_log.iteration_count)
        prices, point = np.zeros(self._height), np.zeros(self._width)
        if len(solved.dual_solution) == self._height:
            prices, point = -np.nan_to_num(solved.dual_solution), solved.primal_solution
        side = np.where(prices > 0, most, least)
        prices, side = np.where(np.isfinite(side), [prices, side], 0)
        reduced = gains - matrix.T @ prices
        return float(prices @ side + np.maximum(reduced * low, reduced * high).sum()), point
