"""The solver of `staffing`: the best team, and the teams it is held against."""

import numpy as np

from app.problems.base import Status, is_proven
from app.problems.progress import OnProgress, Progress
from app.problems.sales.staffing import (
    Alternative,
    Margin,
    OtherTeam,
    StaffedTour,
    StaffingProblem,
    StaffingResult,
)
from app.solvers.sales.estimates import estimate, sample_note
from app.solvers.sales.staffing import notes
from app.solvers.sales.staffing.instance import Found, Instance, Plan
from app.solvers.sales.staffing.margins import settle
from app.solvers.sales.staffing.search import best_of_allowed, best_plan
from app.solvers.sales.staffing.steps import steps_to
from app.solvers.sales.staffing.target_search import TargetSearch
from app.solvers.sales.staffing.valuation import Valued, Valuer
from app.solvers.stop import Stop

_OTHERS: dict[Alternative, tuple[str, float]] = {
    "present": ("the present team", 0.15),
    "specialists": ("a team of specialists only", 0.06),
    "averages": ("the team that averages would pick", 0.08),
}
"""What each is called, and its share of the time limit."""
_CLEARLY = 0.02


def solve(problem: StaffingProblem, stop: Stop, on_progress: OnProgress) -> StaffingResult:
    instance, seconds = Instance.of(problem), problem.time_limit
    effort = min(seconds, 60) / (4 if stop.due else 1)
    aimed = TargetSearch(problem, instance, effort) if problem.has_targets else None
    variants = _variants(problem, instance) if problem.compare else {}
    share = 0.72 - sum(_OTHERS[name][1] for name in variants)
    if aimed:
        found, tables = aimed.find(instance, stop.within(share * seconds), on_progress), None
    else:
        found, tables = best_plan(instance, share * seconds, stop, on_progress)
    if isinstance(found, str):
        return StaffingResult(status=found, reason=notes.why_not(problem, found == "infeasible"))

    valuer = Valuer(instance, effort / 50, aimed.judge if aimed else None)
    best = valuer.value(found.plan, count_for=effort if found.proven else 0)
    others, remarks = _others(problem, variants, aimed, best, stop, on_progress)
    valued = {name: valuer.value(other.plan) for name, other in others.items()}
    if not found.proven:
        rivals = [best, *(team for team in valued.values() if instance.allows(team.plan))]
        best = max(rivals, key=lambda t: aimed.score(t.plan) if aimed else t.total.contribution)
    margins: dict[int, Margin] = {}
    if problem.compare and not stop.due:
        if aimed:
            plan, margins = aimed.settle(best.plan, stop)
        else:
            plan, margins = settle(instance, best.plan, found.proven, tables, effort / 40, stop)
        best = best if plan == best.plan else valuer.value(plan)

    result = _result(problem, instance, found, best)
    result.margins = {problem.groups[group].name: margins[group] for group in sorted(margins)}
    result.notes += remarks
    for name, other in others.items():
        team = _other_team(problem, instance, other, valued[name], best)
        if name == "averages":
            team.promised = Valuer(variants[name], 1).value(other.plan).total.contribution
            # Averages flatter every team, so their best promises no less than ours will bring.
            ours = best.total.contribution
            if not other.proven and team.promised < ours - _CLEARLY * abs(ours):
                result.notes.append(_no_comparison(name, "time ran out"))
                continue
        result.alternatives[name] = team
    if "present" in variants:
        result.steps = steps_to(problem.groups, result.people)
    if problem.compare and len(margins) < len(problem.groups):
        result.notes.append("Time ran out before one person more or fewer was tried in each group.")
        result.cut_short = True
    if aimed and "present" in others and not others["present"].finished:
        result.cut_short = True  # unfinished tours may miss targets that it can meet
    result.cut_short = result.status != "optimal" and (result.cut_short or not found.finished)
    if result.cut_short:
        result.notes.insert(0, notes.CUT_SHORT)
    return result


def _result(
    problem: StaffingProblem, instance: Instance, found: Found, best: Valued
) -> StaffingResult:
    objective, error = best.total.contribution, estimate(best.contributions).standard_error
    is_met = all(target.is_met for target in best.targets)
    is_sure = not (best.sampled or found.bound_sampled)
    people, on_duty, tours = _named(problem, instance, best.plan)
    return StaffingResult(
        status="optimal"
        if is_met and is_sure and is_proven(objective, found.bound)
        else "feasible",
        objective=objective,
        bound=max(found.bound, objective),
        notes=[
            *notes.on_targets(problem, best.targets),
            *[sample_note(error)] * (best.sampled and problem.sells),
        ],
        people=people,
        on_duty=on_duty,
        tours=tours,
        schedule=best.schedule,
        total=best.total,
        sampled=best.sampled,
        standard_error=error,
        bound_sampled=found.bound_sampled,
        targets=best.targets,
    )


def _others(
    problem: StaffingProblem,
    variants: dict[Alternative, Instance],
    aimed: TargetSearch | None,
    best: Valued,
    stop: Stop,
    on_progress: OnProgress,
) -> tuple[dict[Alternative, Found], list[str]]:
    """The best plan of each variant, and a note for each that has none."""
    others, remarks = {}, []
    for name, variant in variants.items():
        title, share = _OTHERS[name]
        on_progress(Progress(message=f"Comparing with {title}.", objective=best.total.contribution))
        seconds, turn = share * problem.time_limit, stop.within(stop.remaining / 2)
        other: Found | Status = "unknown"
        if not stop.due and aimed:
            other = aimed.find(variant, turn, thorough=False)
        elif not stop.due:
            other = best_of_allowed(variant, seconds, turn)
        if isinstance(other, Found):
            others[name] = other
        else:
            cause = "time ran out" if other == "unknown" else "none fits the limits"
            remarks.append(_no_comparison(name, cause))
    return others, remarks


def _no_comparison(name: Alternative, cause: str) -> str:
    return f"There is no comparison with {_OTHERS[name][0]}: {cause}."


def _variants(problem: StaffingProblem, instance: Instance) -> dict[Alternative, Instance]:
    present = np.array([group.present for group in problem.groups])
    variants: dict[Alternative, Instance] = {}
    if present.any():
        variants["present"] = instance.with_people(present)
    variants["specialists"] = instance.specialists_only()
    if not problem.has_targets:
        variants["averages"] = instance.on_averages()
    return variants


def _other_team(
    problem: StaffingProblem, instance: Instance, found: Found, valued: Valued, best: Valued
) -> OtherTeam:
    people, on_duty, tours = _named(problem, instance, found.plan)
    return OtherTeam(
        people=people,
        on_duty=on_duty,
        tours=tours,
        total=valued.total,
        sampled=valued.sampled,
        behind=estimate(best.contributions - valued.contributions),
        proven=found.proven,
        targets=valued.targets,
    )


def _named(
    problem: StaffingProblem, instance: Instance, plan: Plan
) -> tuple[dict[str, int], dict[str, list[int]], list[StaffedTour]]:
    names, book = [group.name for group in problem.groups], instance.book
    tours = [
        StaffedTour(
            group=names[group],
            periods=book.periods(tour),
            count=count,
            name=book.listed[tour].name if book.listed else None,
        )
        for (group, tour), count in sorted(plan.items())
    ]
    people, on_duty = instance.people(plan).tolist(), instance.by_period(plan).tolist()
    return dict(zip(names, people, strict=True)), dict(zip(names, on_duty, strict=True)), tours
