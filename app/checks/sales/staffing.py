"""The checker of `staffing`."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from app.checks.sales.audit import WHOLE_PEOPLE, Audit, Period
from app.checks.sales.targets import check_targets
from app.checks.verdict import Verdict, require_close
from app.problems.base import CheckFailed
from app.problems.sales.groups import as_matrix
from app.problems.sales.staffing import OtherTeam, StaffedTour, StaffingProblem, StaffingResult
from app.problems.tours import list_tours


def check_staffing(problem: StaffingProblem, result: StaffingResult) -> Verdict:
    if result.status == "optimal" and (result.sampled or result.bound_sampled):
        raise CheckFailed("A sampled figure is called optimal.")
    if result.total is None or len(result.schedule) != problem.periods:
        raise CheckFailed("The schedule is missing.")
    _check_team(problem, result)
    for team in result.alternatives.values():
        _check_team(problem, team)
    _check_bounds(problem, result)
    if "present" in result.alternatives:
        people = result.alternatives["present"].people
        if any(people[group.name] != group.present for group in problem.groups):
            raise CheckFailed("The present team is not the one that was given.")
    require_close(result.objective, result.total.contribution, "The objective")
    require_close(result.total.sales, sum(row.sales for row in result.schedule), "Total sales")
    _check_sales(problem, result)
    # Results of release 0.1 have no `cut_short`, and do not say which margins are barred.
    for name, margin in result.margins.items():
        changes = (
            (margin.one_more, margin.more_is_barred),
            (margin.one_fewer, margin.fewer_is_barred),
        )
        if "cut_short" in result.model_fields_set and any(
            change
            and change.value > 1e-6 * abs(result.total.cost + result.total.sales)
            and not barred
            for change, barred in changes
        ):
            raise CheckFailed(f"One person more or fewer in {name} beats the team.")
    checked = ["The tours, the head counts and their limits, the labour cost and the sales."]
    verdict = Verdict(checked, [] if problem.shares_time else [WHOLE_PEOPLE])
    return verdict + check_targets(problem, result)


def _check_sales(problem: StaffingProblem, result: StaffingResult) -> None:
    """Or, where the team sells nothing, the demand served."""
    assert result.total
    audit = Audit(
        as_matrix([group.skills for group in problem.groups], problem.task_names),
        np.array([task.revenue if problem.sells else 1.0 for task in problem.tasks]),
        problem.absence_rate,
        problem.shares_time,
    )
    on_duty = np.array([result.on_duty[group.name] for group in problem.groups], dtype=float)
    periods = [
        Period(on_duty[:, t], problem.demands(t), n) for t, n in enumerate(problem.period_lengths)
    ]
    if problem.sells:
        audit.require(
            result.total.sales, result.standard_error if result.sampled else None, periods
        )
        return
    require_close(result.total.sales, 0, "Total sales")
    require_close(result.total.served, sum(row.served for row in result.schedule), "Demand served")
    errors = [
        target.margin / 2 * sum(row.demand for row in result.schedule[target.first : target.end])
        for target in result.targets
        if target.task is None
    ]
    error = float(np.linalg.norm(errors)) if result.sampled else None
    weighs = len({task.weight for task in problem.tasks}) > 1
    audit.require(result.total.served, error, periods, at_most=weighs)


def _check_team(problem: StaffingProblem, team: StaffingResult | OtherTeam) -> None:
    wages = {group.name: problem.wage(group) for group in problem.groups}
    on_duty = {name: [0] * problem.periods for name in wages}
    people: Counter[str] = Counter()
    cost, lengths = 0.0, problem.period_lengths
    for tour, extra in zip(team.tours, _tour_costs(problem, team.tours), strict=True):
        if tour.group not in wages or tour.count < 1:
            raise CheckFailed(f"“{tour.group}” cannot have {tour.count} people on a tour.")
        people[tour.group] += tour.count
        cost += tour.count * (wages[tour.group] * sum(lengths[t] for t in tour.periods) + extra)
        for period in tour.periods:
            on_duty[tour.group][period] += tour.count
    if on_duty != team.on_duty or people != Counter(team.people) or team.total is None:
        raise CheckFailed("The head counts do not follow from the tours.")
    require_close(team.total.cost, cost, "The labour cost")
    require_close(team.total.contribution, team.total.sales - cost, "The contribution")


def _tour_costs(problem: StaffingProblem, tours: Sequence[StaffedTour]) -> list[float]:
    """Each tour's cost beyond wages, once it is seen to be allowed."""
    if pattern := problem.free_pattern:
        for tour in tours:
            within = set(tour.periods) & set(range(problem.periods))
            if not len(within) == len(tour.periods) == pattern.work_periods:
                raise CheckFailed(f"Periods {tour.periods} do not fit the pattern.")
        return [0.0] * len(tours)
    listed = {tour.name: tour for tour in list_tours(problem.tours, problem.periods)}
    for tour in tours:
        if tour.name not in listed or sorted(listed[tour.name].periods) != tour.periods:
            raise CheckFailed(f"Periods {tour.periods} are not an allowed tour.")
    return [listed[tour.name or ""].cost or 0.0 for tour in tours]


def _check_bounds(problem: StaffingProblem, result: StaffingResult) -> None:
    ranges = [("The team", sum(result.people.values()), problem.min_people, problem.max_people)]
    for group in problem.groups:
        ranges.append((group.name, result.people[group.name], group.min_people, group.max_people))
        ranges.append((group.name, max(result.on_duty[group.name]), 0, group.max_on_duty))
    for name, count, least, most in ranges:
        if count < least or (most is not None and count > most):
            raise CheckFailed(f"{name} has {count} people, outside {least} to {most}.")
