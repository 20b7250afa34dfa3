"""The solver of `staffing`: the best team, and the teams it is held against."""

import numpy as np

from app.problems.base import is_proven
from app.problems.progress import OnProgress, Progress
from app.problems.sales.staffing import (
    Alternative,
    OtherTeam,
    StaffedTour,
    StaffingProblem,
    StaffingResult,
)
from app.solvers.sales import scenarios
from app.solvers.sales.staffing.instance import Found, Instance, Plan
from app.solvers.sales.staffing.margins import margins
from app.solvers.sales.staffing.search import best_of_allowed, best_plan
from app.solvers.sales.staffing.steps import steps_to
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
    variants = _variants(problem, instance) if problem.compare else {}
    share = 0.72 - sum(_OTHERS[name][1] for name in variants)
    found, tables = best_plan(instance, share * seconds, stop, on_progress)
    if isinstance(found, str):
        return StaffingResult(status=found, reason=_why_not(problem, found == "infeasible"))

    valuer = Valuer(instance, min(seconds, 60) / (200 if stop.due else 50))
    best = valuer.value(found.plan, count_for=min(seconds, 60) if found.proven else 0)
    others: dict[Alternative, tuple[Found, Valued]] = {}
    notes = []
    for name, variant in variants.items():
        title, share = _OTHERS[name]
        on_progress(Progress(message=f"Comparing with {title}.", objective=best.total.contribution))
        turn = stop.within(stop.remaining / 2)
        other = None if stop.due else best_of_allowed(variant, share * seconds, turn)
        if other is None:
            cause = "time ran out" if stop.due else "none fits the limits"
            notes.append(_no_comparison(name, cause))
            continue
        valued = valuer.value(other.plan)
        others[name] = other, valued
        better = valued.total.contribution > best.total.contribution
        if better and not found.proven and instance.allows(other.plan):
            best = valued

    objective, error = (
        best.total.contribution,
        scenarios.estimate(best.contributions).standard_error,
    )
    proven = found.proven and not best.sampled and is_proven(objective, found.bound)
    if best.sampled:
        notes.append(scenarios.sample_note(error))
    people, on_duty, tours = _named(problem, instance, best.plan)
    result = StaffingResult(
        status="optimal" if proven else "feasible",
        objective=objective,
        bound=max(found.bound, objective),
        notes=notes,
        people=people,
        on_duty=on_duty,
        tours=tours,
        schedule=best.schedule,
        total=best.total,
        sampled=best.sampled,
        standard_error=error,
        bound_sampled=found.bound_sampled,
    )
    for name, (other, valued) in others.items():
        team = result.alternatives[name] = _other_team(problem, instance, other, valued, best)
        if name == "averages":
            team.promised = Valuer(variants[name], 1).value(other.plan).total.contribution
            # Averages flatter every team, so their best promises no less than ours will bring.
            if not other.proven and team.promised < objective - _CLEARLY * abs(objective):
                del result.alternatives[name]
                result.notes.append(_no_comparison(name, "time ran out"))
    if "present" in variants:
        result.steps = steps_to(problem.groups, people)
    if problem.compare and not stop.due:
        changes = margins(instance, best.plan, tables, min(seconds, 60) / 20, stop)
        result.margins = {problem.groups[group].name: changes[group] for group in sorted(changes)}
    if problem.compare and len(result.margins) < len(problem.groups):
        result.notes.append("Time ran out before one person more or fewer was tried in each group.")
    return result


def _no_comparison(name: Alternative, cause: str) -> str:
    return f"There is no comparison with {_OTHERS[name][0]}: {cause}."


def _variants(problem: StaffingProblem, instance: Instance) -> dict[Alternative, Instance]:
    present = np.array([group.present for group in problem.groups])
    variants: dict[Alternative, Instance] = {}
    if present.any():
        variants["present"] = instance.with_people(present)
    variants["specialists"] = instance.specialists_only()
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
        behind=scenarios.estimate(best.contributions - valued.contributions),
        proven=found.proven,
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


def _why_not(problem: StaffingProblem, proven: bool) -> str:
    if not proven:
        return "No team within the limits was found in time. Loosen the limits on head counts."
    fewest = sum(group.min_people for group in problem.groups)
    if problem.max_people is not None and fewest > problem.max_people:
        return (
            f"The groups need at least {fewest:,} people in all, "
            f"but the team may have at most {problem.max_people:,}."
        )
    limits = [group.max_people for group in problem.groups if group.max_people is not None]
    if len(limits) == len(problem.groups) and sum(limits) < problem.min_people:
        return (
            f"The team needs at least {problem.min_people:,} people, "
            f"but the groups allow only {sum(limits):,}."
        )
    return (
        "The least number of people cannot all be given a tour without passing a group's limit "
        "on people on duty at once. Lower the first or raise the second."
    )
