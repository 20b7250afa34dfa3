"""The best plan for a crew: solve, make the curves exact where the answer lies, and repeat."""

from dataclasses import dataclass, replace

from app.problems.base import PROVEN_GAP, is_proven
from app.solvers.allocation.crew import Crew, Plan
from app.solvers.allocation.model import Model, labour_steps
from app.solvers.allocation.moves import TIE, settle
from app.solvers.allocation.prices import Relaxed, relax
from app.solvers.stop import Stop

_TIE_EFFORT = 1.0
_TIE_ROUNDS = 6


@dataclass(frozen=True)
class Found:
    crew: Crew
    relaxed: Relaxed
    plan: Plan
    bound: float

    @property
    def worth(self) -> float:
        return self.crew.worth(self.plan)

    @property
    def proven(self) -> bool:
        return is_proven(self.worth, self.bound)


def first_plan(crew: Crew, stop: Stop) -> Found:
    relaxed = relax(crew, stop)
    plans = [settle(crew, crew.at_home()), settle(crew, relaxed.plan)]
    return Found(crew, relaxed, max(plans, key=crew.worth), relaxed.bound)


def prove(found: Found, stop: Stop, seed: int) -> Found:
    crew = found.crew
    _make_exact(crew, found.plan)
    while not stop.due and found.bound - found.worth > TIE * found.bound:
        model = Model(crew, found.relaxed, found.plan)
        plan, bound = model.most_worth(stop, seed, PROVEN_GAP / 2)
        best = max(found.plan, settle(crew, plan), key=crew.worth)
        found = replace(found, plan=best, bound=min(found.bound, bound))
        if found.proven or not _make_exact(crew, plan):
            break
    return found


def send_home(found: Found, stop: Stop, seed: int) -> Found:
    """Among the plans that are worth as much, look for the one that moves fewest people."""
    crew = found.crew
    for _ in range(_TIE_ROUNDS):
        if stop.due or not crew.moves(found.plan):
            break
        _make_exact(crew, found.plan)
        plan = Model(crew, found.relaxed, found.plan).fewest_moves(stop, seed, _TIE_EFFORT)
        if crew.worth(plan) >= found.worth * (1 - TIE):
            return replace(found, plan=min(found.plan, settle(crew, plan), key=crew.moves))
        if not _make_exact(crew, plan):
            break
    return found


def _make_exact(crew: Crew, plan: Plan) -> bool:
    steps = labour_steps(crew, plan)
    changed = [curve.make_exact_at(at) for curve, at in zip(crew.curves, steps, strict=True)]
    return any(changed)
