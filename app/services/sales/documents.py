"""A stored team as the problem document of each sales question."""

from collections.abc import Iterable
from itertools import accumulate, pairwise

from app.errors import Fault, Invalid
from app.problems.base import Worker, require_known
from app.problems.prerequisites import needed_first
from app.problems.sales.expected import ExpectedSalesProblem, ScheduledGroup, Situation
from app.problems.sales.next_training import NextTrainingProblem
from app.problems.sales.staffing import StaffGroup, StaffingProblem
from app.problems.tours import Tour
from app.services.access import Access
from app.services.sales import basis, crew_week, pay, rostered
from app.services.sales.basis import Basis
from app.services.sales.groups import TeamGroup
from app.services.sales.options import (
    ExpectedSalesOptions,
    NextTrainingOptions,
    SalesOptions,
    StaffingOptions,
)
from app.services.sales.week import Week, finer
from app.services.training import aim, learning, prices


def staffing(access: Access, options: StaffingOptions) -> StaffingProblem:
    """Revenue and wages are per hour, and each period's length is its hours.

    Without a wage an hour costs 1, which is enough where nothing is weighed against sales.
    """
    team, paid, sells = basis.load(access), pay.read(access), options.goal == "contribution"
    needs_wage = not paid.wage and (sells or any(group.wage for group in team.groups))
    no_wage = Fault(("wage",), "Enter what one person costs per hour.")
    team.require_complete(*[no_wage] * needs_wage, revenue=sells)
    for field in ("group_min_people", "group_max_people", "group_max_on_duty"):
        require_known(getattr(options, field), {g.name for g in team.groups}, "group", field)
    week, outlook, wage = team.week, team.outlook, paid.wage or 1
    if options.goal == "service":
        team.require_queues()
    elif options.period_minutes:
        week = finer(team.by_shift, options.period_minutes)
        outlook = team.demand.typical_week(week.periods)
    return StaffingProblem(
        kind="staffing",
        goal=options.goal,
        min_served=options.min_served,
        sharing=team.shares_time,
        interval=week.interval,
        tasks=team.matrix.problem_tasks(queues=options.goal == "service"),
        groups=[_staff_group(group, wage, options) for group in team.groups],
        premium=paid.premium,
        contracts=[w.contract_hours for w in team.matrix.workers if w.contract_hours is not None],
        min_people=options.min_people or 0,
        max_people=options.max_people,
        absence_rate=_absence_rate(access, options),
        periods=len(week.periods),
        lengths=week.hours,
        period_names=week.names,
        tours=_tours(week, wage),
        demand=outlook.distributions,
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
        sharing=team.shares_time,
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
    """Also settles the goal and the week in `options`, so that the run keeps them."""
    team = basis.load(access)
    goal = options.goal = options.goal or ("service" if team.queues else "sales")
    team.require_complete(revenue=goal == "sales")
    if goal == "service":
        team.require_queues()
    workers, week = team.matrix.problem_workers(), _roster_week(team, options)
    if week:
        periods, names, demand = week.periods, week.names, week.demand
        duty = {
            worker.name: [
                float(at in week.at_work.get(worker.name, ())) for at in range(len(names))
            ]
            for worker in workers
        }
    else:
        usual = crew_week.of(team)
        periods, names, demand, duty = usual.periods, usual.names, usual.demand, usual.duty
    _bar_the_unready(team, workers)
    renewal = aim.read(access).renewal_share
    return NextTrainingProblem(
        kind="next-training",
        goal=goal,
        sharing=team.shares_time,
        interval=team.week.interval,
        tasks=team.matrix.problem_tasks(queues=goal == "service"),
        workers=workers,
        absence_rate=_absence_rate(access, options),
        periods=len(periods),
        lengths=[period.hours for period in periods],
        period_names=names,
        demand=demand,
        scenarios=week.scenarios if week else [],
        duty=duty,
        productivity=access.team.level_productivity[max(access.team.cover_level, 3)] or 1,
        budget=options.budget,
        training_costs={
            worker.name: prices.own_prices(team.matrix, worker, renewal)
            for worker in team.matrix.workers
        },
    )


def _bar_the_unready(team: Basis, workers: list[Worker]) -> None:
    """A task is not offered to someone who lacks its prerequisites, unless as a renewal."""
    first, matrix = learning.prerequisites(team.access), team.matrix
    for row, worker in zip(matrix.workers, workers, strict=True) if first else ():
        cells = {task.name: matrix.cell(row, task) for task in matrix.tasks}
        held = {task for task, cell in cells.items() if matrix.covers(cell)}
        worker.cannot_learn += [
            task
            for task in first
            if cells[task].level < matrix.trained_level
            and task not in worker.cannot_learn
            and needed_first(first, task, held)
        ]


def usual_shifts(team: Basis, known: Iterable[rostered.Source]) -> rostered.Source:
    """A team that has not chosen how it shares time keeps the figures that it had."""
    is_undecided = team.access.team.sharing is None and not team.queues
    return "usual" if is_undecided else next(iter(known), "usual")


def _roster_week(team: Basis, options: NextTrainingOptions) -> rostered.Rostered | None:
    weeks = rostered.weeks(team.access, options.start)
    options.shifts = options.shifts or usual_shifts(team, weeks)
    if options.shifts == "usual":
        options.start = None
        return None
    if options.shifts not in weeks:
        raise Invalid(f"No {options.shifts} roster has a whole week still to come.", "shifts")
    options.start = weeks[options.shifts].first
    return weeks[options.shifts].stated(team.demand, drawn=options.goal == "service")


def _tours(week: Week, wage: float) -> list[Tour]:
    return [
        tour.model_copy(update={"cost": (tour.cost or 0) + wage * hours})
        if (hours := week.paid_beyond.get(tour.name))
        else tour
        for tour in week.tours
    ]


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
