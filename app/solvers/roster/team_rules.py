"""All requirements of a team, shared between people on the same terms."""

from typing import Any

import numpy as np

from app.problems.roster.rules import requirements_of
from app.problems.roster.rules.minimum_qualified import minimum_qualified
from app.problems.roster.setting import Setting
from app.solvers import cpsat
from app.solvers.roster.arrays import Flags, Floats, Ints
from app.solvers.roster.effort import Effort
from app.solvers.roster.moves import Moves
from app.solvers.roster.rule_model import RuleModel

_NOT_TERMS = {"name", "skills", "primary", "qualified", "hours", "max_skills", "cannot_learn"}


class NoRow(Exception):
    """CP-SAT found no row for a person: there is none (`proven`), or time ran out."""

    def __init__(self, person: int, proven: bool) -> None:
        self.person, self.proven = person, proven


class TeamRules:
    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        problem = setting.problem
        shared: dict[object, Moves] = {}
        self.moves: list[Moves] = []
        for person in setting.people:
            terms = person.worker.model_dump_json(exclude=_NOT_TERMS), person.planned
            if terms not in shared:
                shared[terms] = Moves(
                    requirements_of(person),
                    problem.periods,
                    problem.tour_length,
                    bool(problem.calendar),
                )
            self.moves.append(shared[terms])
        self.covers = minimum_qualified(setting)
        self.counts_for = np.zeros((len(self.moves), len(self.covers)), bool)
        """[person, cover]"""
        for number, cover in enumerate(self.covers):
            self.counts_for[list(cover.people), number] = True
        self.cover_period = np.array([cover.period for cover in self.covers], int)
        self.cover_least = np.array([cover.least for cover in self.covers], int)
        self._models: dict[Moves, RuleModel] = {}

    def spare(self, rows: Flags) -> Ints:
        """Per cover: how many more qualified people are on duty than it needs."""
        on_duty = (rows[:, self.cover_period] & self.counts_for).sum(axis=0)
        return np.asarray(on_duty - self.cover_least)

    def cost(self, rows: Flags) -> float:
        return sum(moves.cost(row) for moves, row in zip(self.moves, rows, strict=True))

    def best_row(self, person: int, values: Floats, effort: Effort, unit: float) -> Flags:
        """The person's best row for these values per period, told apart to 1/1000 of `unit`."""
        moves = self.moves[person]
        if moves not in self._models:
            self._models[moves] = RuleModel(len(values))
            self._models[moves].require(0, moves.requirements)
        rules = self._models[moves]
        rules.maximize(rules.row(0), values.tolist(), 1000 / unit)
        for limit in ({"max_deterministic_time": 0.05}, {"stop_after_first_solution": True}):
            status, solver = cpsat.run(rules.model, effort.stop, **_ONE_PERSON, **limit)
            effort.spend(1.5e-3 + 6e-5 * len(moves.requirements) + 2 * solver.deterministic_time)
            if status in ("optimal", "feasible"):
                return rules.worked(solver, 0)
            if status == "infeasible":
                break
        raise NoRow(person, proven=status == "infeasible")


_ONE_PERSON: dict[str, Any] = {
    "num_workers": 1,
    "linearization_level": 2,
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "cut_level": 0,
    "relative_gap_limit": 1e-4,
    "add_lp_constraints_lazily": False,
}
