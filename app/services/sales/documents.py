"""A stored team as the problem document of each sales question."""

from itertools import accumulate, pairwise

from app.errors import Fault, Invalid
from app.problems.base import require_known
from app.problems.sales.expected import ExpectedSalesProblem, ScheduledGroup, Situation
from app.problems.sales.next_training import NextTrainingProblem
from app.problems.sales.staffing import StaffGroup, StaffingProblem
from app.services.access import Access
from app.services.sales import basis, pay
from app.services.sales.groups import TeamGroup
from app.services.sales.options import (
    ExpectedSalesOptions,
    NextTrainingOptions,
    SalesOptions,
    StaffingOptions,
)
from app.services.sales.week import finer


def staffing(access: Access, options: StaffingOptions) -> StaffingProblem:
    """Revenue and wages are per hour, and each period's length is its hours."""
    team, paid = basis.load(access), pay.read(access)
    no_wage = Fault(("wage",), "Enter what one person costs per hour.")
    team.require_complete(*[] if paid.wage else [no_wage])
    for field in ("group_min_people", "group_max_people", "group_max_on_duty"):
        require_known(getattr(options, field), {g.name for g in team.groups}, "group", field)
    week = finer(team.week, options.period_minutes) if options.period_minutes else team.week
    return StaffingProblem(
        kind="staffing",
        tasks=team.matrix.problem_tasks(),
        groups=[_staff_group(group, paid.wage or 0, options) for group in team.groups],
        premium=paid.premium,
        min_people=options.min_people or 0,
        max_people=options.max_people,
        absence_rate=_absence_rate(access, options),
        periods=len(week.periods),
        lengths=week.hours,
        period_names=week.names,
        tours=week.tours,
        demand=team.demand.typical_week(week.periods).distributions,
    )


def expected_sales(access: Access, options: ExpectedSalesOptions) -> ExpectedSalesProblem:
    team = basis.load(access)
    team.require_complete()
    names, needed = team.week.names, team.people_needed
    name = options.period or names[needed.index(max(needed))]
    require_known([name], names, "shift", "period")
    require_known(options.scheduled, {group.name for group in team.groups}, "group", "scheduled")
    period = names.index(name)
    share = team.duty_shares[period]
    # Rounding the running total keeps the head count right where many groups are tiny.
    totals = [
        round(share * n) for n in accumulate((len(g.members) for g in team.groups), initial=0)
    ]
    usual = {
        g.name: high - low for g, (low, high) in zip(team.groups, pairwise(totals), strict=True)
    }
    scheduled = usual | options.scheduled
    means = {task: means[period] for task, means in team.outlook.means.items()}
    return ExpectedSalesProblem(
        kind="expected-sales",
        tasks=team.matrix.problem_tasks(team.week.hours[period]),
        groups=[
            ScheduledGroup(name=group.name, skills=group.skills, scheduled=scheduled[group.name])
            for group in team.groups
        ],
        absence_rate=_absence_rate(access, options),
        demand={task: demands[period] for task, demands in team.outlook.distributions.items()},
        method=options.method,
        period_name=name,
        given=Situation(
            present={**scheduled, **options.given.present}, demand=means | options.given.demand
        ),
    )


def next_training(access: Access, options: NextTrainingOptions) -> NextTrainingProblem:
    team = basis.load(access)
    team.require_complete()
    workers, shares = team.matrix.problem_workers(), team.duty_shares
    return NextTrainingProblem(
        kind="next-training",
        tasks=team.matrix.problem_tasks(),
        workers=workers,
        absence_rate=_absence_rate(access, options),
        periods=len(shares),
        lengths=team.week.hours,
        period_names=team.week.names,
        demand=team.outlook.distributions,
        duty={worker.name: shares for worker in workers},
        productivity=access.team.level_productivity[max(access.team.cover_level, 3)] or 1,
        budget=options.budget,
    )


def _staff_group(group: TeamGroup, wage: float, options: StaffingOptions) -> StaffGroup:
    name, present = group.name, len(group.members)
    fewest = options.group_min_people.get(name, present if options.keep_everyone else 0)
    most = options.group_max_people.get(name, None if group.can_grow else max(present, fewest))
    if most is not None and most < fewest:
        raise Invalid(f"This group must keep at least {fewest:,}.", "group_max_people", name)
    return StaffGroup(
        name=name,
        skills=group.skills,
        cost_per_period=group.wage or wage,
        max_on_duty=options.group_max_on_duty.get(name),
        min_people=fewest,
        max_people=most,
        present=present,
        members=group.members,
    )


def _absence_rate(access: Access, options: SalesOptions) -> float:
    return access.team.absence_rate if options.absence_rate is None else options.absence_rate
