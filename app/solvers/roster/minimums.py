"""Meeting the minimums of qualified people where one person at a time cannot."""

import numpy as np

from app.problems.roster.requirements import Cover
from app.solvers import cpsat
from app.solvers.roster.arrays import Flags
from app.solvers.roster.effort import Effort
from app.solvers.roster.rule_model import RuleModel
from app.solvers.roster.team_rules import TeamRules


class NoCover(Exception):
    """No roster was found that meets these: there is none (`proven`), or time ran out."""

    def __init__(self, covers: list[Cover], proven: bool) -> None:
        self.covers, self.proven = covers, proven


def meet_minimums(rules: TeamRules, rows: Flags, effort: Effort) -> Flags:
    """The nearest roster that meets them all. Tasks join the model as they turn out to matter."""
    rows = rows.copy()
    tasks: set[str] = set()
    while missed := [rules.covers[number] for number in np.flatnonzero(rules.spare(rows) < 0)]:
        tasks |= {cover.task for cover in missed}
        covers = [cover for cover in rules.covers if cover.task in tasks]
        model = RuleModel(rows.shape[1])
        for cover in covers:
            model.cover(cover)
        people = list(model.rows)
        for person in people:
            model.require(person, rules.moves[person].requirements)
            model.hint(person, rows[person])
        stay = np.where(rows[people], rules.setting.unit, -rules.setting.unit).ravel().tolist()
        variables = [variable for person in people for variable in model.row(person)]
        model.maximize(variables, stay, 10 / rules.setting.unit)
        polish = {"max_deterministic_time": effort.left / 8, "linearization_level": 2}
        find = {"stop_after_first_solution": True, "interleave_search": True, "num_workers": 8}
        for parameters in (polish | {"num_workers": 1}, find):
            status, solver = cpsat.run(model.model, effort.stop, **parameters)
            effort.spend(2 * solver.deterministic_time)
            if status != "unknown":
                break
        if status in ("infeasible", "unknown"):
            raise NoCover(covers, proven=status == "infeasible")
        for person in people:
            rows[person] = model.worked(solver, person)
    return rows
