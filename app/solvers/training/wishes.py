"""Among equally cheap plans, one with more trainings that people would like to have."""

from collections.abc import Iterator

import numpy as np

from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags
from app.solvers.training.model import solve_model
from app.solvers.training.planner import Planner
from app.solvers.training.team import Team

_SMALL_MATRIX = 400
_ROUNDS = 12
_EFFORT = 0.1


def grant_wishes(planner: Planner, plan: Flags, stop: Stop) -> Flags:
    """A verified plan that costs no more. The search is bounded, so more wishes may be possible."""
    team = planner.team
    for person, task in np.argwhere(team.wished & team.open).tolist():
        for other in [] if plan[person, task] else _exchanges(team, plan, person, task):
            if stop.due:
                return plan
            if team.allows(other) and planner.holds(other, stop):
                plan = other
                break
    if plan.size <= _SMALL_MATRIX and (team.wished & team.open & ~plan).any():
        plan = _by_cp_sat(planner, plan, stop)
    return plan


def _exchanges(team: Team, plan: Flags, person: int, task: int) -> Iterator[Flags]:
    """The person takes the training over from somebody, perhaps for one of their own."""
    unwished = plan & team.open & ~team.wished
    for giver in np.flatnonzero(unwished[:, task]).tolist():
        handed = plan.copy()
        handed[[person, giver], task] = True, False
        options = [handed]
        for own in np.flatnonzero(unwished[person] & team.open[giver] & ~plan[giver]).tolist():
            options.append(handed.copy())
            options[-1][[person, giver], own] = False, True
        # An exchange goes first, as it keeps the load even.
        yield from (each for each in reversed(options) if team.price(each) <= team.price(plan))


def _by_cp_sat(planner: Planner, plan: Flags, stop: Stop) -> Flags:
    """Ask for more wishes than the plan has, with no more trainings, until a proposal holds."""
    team, wished = planner.team, planner.team.wished & planner.team.open
    for _ in range(_ROUNDS):
        if (built := planner.model(stop)) is None:
            break
        built.model.add(built.price <= team.price(plan))
        built.model.add(built.count(team.open) <= int((plan & team.open).sum()))
        built.model.add(built.count(wished) > int((plan & wished).sum()))
        built.model.maximize(built.count(wished))
        status, solver = solve_model(built.model, stop, int(planner.rng.integers(2**31)), _EFFORT)
        if status not in ("optimal", "feasible"):
            break
        if planner.holds(proposal := built.plan(solver, planner.rng), stop):
            return proposal
        planner.add_rows_for(proposal)
    return plan
