"""When full cover is out of reach: the affordable plan that leaves the least shortfall."""

from dataclasses import dataclass

from app.problems.base import PROVEN_GAP, is_proven
from app.problems.progress import OnProgress, Progress
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags
from app.solvers.training.findings import Findings
from app.solvers.training.needs import Needs
from app.solvers.training.planner import Planner
from app.solvers.training.search import search
from app.solvers.training.team import Team


@dataclass
class Compromise:
    plan: Flags
    worst: Flags | None
    shortfall: float
    bound: float = 0.0
    """No affordable plan is short by fewer hours."""


def least_shortfall(
    team: Team,
    needs: Needs,
    start: Flags,
    affordable: float,
    seed: int,
    stop: Stop,
    on_progress: OnProgress,
) -> Compromise | None:
    """Bisect on the hours short. None if not even `start` could be measured in time."""
    best = _measured(start, needs, stop)
    given_up, patience, probe_the_best = 0.0, 0.0, False
    while best and not is_proven(best.shortfall, best.bound) and not stop.due:
        on_progress(
            Progress(
                message=f"Within the budget, at worst {best.shortfall:,.1f} hours short so far.",
                objective=best.shortfall,
                bound=best.bound,
            )
        )
        just_better = best.shortfall - max(0.9 * PROVEN_GAP * best.shortfall, 2 * needs.tolerance)
        if given_up >= just_better:
            given_up, patience = best.bound, max(4.0, 3 * patience)
        close = given_up > 0.97 * best.shortfall or probe_the_best
        allowance = just_better if close else min((given_up + best.shortfall) / 2, just_better)
        probe = Planner(
            team, needs, seed, allowance=allowance, affordable=affordable, any_plan=True
        ).run(stop, best.plan, patience)
        better = None if probe.best is None else _measured(probe.best, needs, stop)
        if better:
            better.bound, best = best.bound, better
        else:
            given_up = allowance
            if probe.best is None and probe.finished:
                best.bound = best.shortfall if allowance == just_better else allowance
        probe_the_best = not better and not close and patience > 0
    return best


def _measured(plan: Flags, needs: Needs, stop: Stop) -> Compromise | None:
    findings = search(Findings(needs.cover, plan, lambda: stop.due))
    if findings.worst is not None:
        needs.add([findings.worst])
    return Compromise(plan, findings.worst, findings.shortfall) if findings.proven else None
