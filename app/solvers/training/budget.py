"""When full cover is out of reach: the affordable plan that leaves the least shortfall."""

from dataclasses import dataclass

from app.problems.base import PROVEN_GAP, is_proven
from app.problems.progress import OnProgress, Progress
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags
from app.solvers.training.crews import Crews, Measure
from app.solvers.training.team_planner import TeamPlanner


@dataclass
class Compromise:
    plan: Flags
    measure: Measure
    shortfall: float
    bound: float = 0.0
    """No affordable plan is short by fewer hours."""


def least_shortfall(
    crews: Crews,
    start: Flags,
    budget: float,
    stop: Stop,
    on_progress: OnProgress,
) -> Compromise | None:
    """Bisect on the hours short. None if not even `start` could be measured in time."""
    best = _measured(start, crews, stop)
    tolerance = max(needs.tolerance for needs in crews.needs)
    given_up, patience, probe_the_best = 0.0, 0.0, False
    while best and not is_proven(best.shortfall, best.bound) and not stop.due:
        on_progress(
            Progress(
                message=f"Within the budget, at worst {best.shortfall:,.1f} hours short so far.",
                objective=best.shortfall,
                bound=best.bound,
            )
        )
        just_better = best.shortfall - max(0.9 * PROVEN_GAP * best.shortfall, 2 * tolerance)
        if given_up >= just_better:
            given_up, patience = best.bound, max(4.0, 3 * patience)
        close = given_up > 0.97 * best.shortfall or probe_the_best
        allowance = just_better if close else min((given_up + best.shortfall) / 2, just_better)
        probe = TeamPlanner(crews, allowance=allowance, budget=budget, any_plan=True)
        probe.run(stop, best.plan, patience)
        better = None if probe.best is None else _measured(probe.best, crews, stop)
        if better:
            better.bound, best = best.bound, better
        else:
            given_up = allowance
            if probe.best is None and probe.finished:
                best.bound = best.shortfall if allowance == just_better else allowance
        probe_the_best = not better and not close and patience > 0
    return best


def _measured(plan: Flags, crews: Crews, stop: Stop) -> Compromise | None:
    measure = crews.measure(plan, stop)
    for needs, findings in zip(crews.needs, measure.hours, strict=True):
        if findings.worst is not None:
            needs.add([findings.worst])
    return Compromise(plan, measure, measure.shortfall) if measure.proven else None
