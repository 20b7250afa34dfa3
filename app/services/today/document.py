"""A stored team and a manager's word on today, as an allocation problem."""

from collections.abc import Iterable
from typing import cast

from app.db.models.matrix import Task
from app.db.models.teams import Team
from app.errors import Invalid
from app.forecast.sources import people_for
from app.problems.allocation.document import AllocationProblem, Goal
from app.problems.base import require_known
from app.services import attendance, matrix
from app.services.access import Access
from app.services.amendments import stand_ins
from app.services.demand.overrides import require_handling_time
from app.services.matrix import Matrix
from app.services.today.duty import Duty, duty
from app.services.today.options import PlacingOptions, TodayOptions


def problem(access: Access, options: TodayOptions) -> AllocationProblem:
    """Also settles the date, shift and goal in `options`, so that the run keeps what it was for."""
    due = duty(access, options)
    options.date, options.shift, options.everyone = due.date, due.shift.name, not due.from_roster
    options.shift_hours, options.fewest_people = due.shift.hours, due.fewest_people
    team = matrix.load(access, on=due.date)
    team.require_people_and_tasks()
    people = {person.name: person for person in team.problem_workers()}
    for field in ("absent", "called_in", "pins"):
        require_known(getattr(options, field), people, "person", field)
    absent, there = set(options.absent), due.at_work(options)
    pins = {name: task for name, task in options.pins.items() if name not in absent}
    if away := sorted(pins.keys() - there):
        raise Invalid(f"{away[0]} is not at work in this shift.", "pins", away[0])
    demand = _demand(team, due, options)
    free = {name: [due.shift.name] for name in due.off_duty if name not in there | absent}
    allowed = stand_ins.keeping_rules(access, due.date, free) if due.from_roster else free
    return AllocationProblem(
        kind="allocation",
        tasks=team.problem_tasks(due.shift.hours),
        workers=[person for name, person in people.items() if name in there],
        off_duty=[people[name] for name in free if name in allowed],
        demand=demand,
        goal=settle_goal(team, options),
        sharing=attendance.shares_time(access, undecided=False),
        pins=pins,
    )


def usual_goal(team: Team, tasks: Iterable[Task]) -> Goal:
    """The roster's, so that both pages place people alike."""
    if team.roster_goal == "revenue" and not any(task.revenue for task in tasks):
        return "served"
    return cast(Goal, team.roster_goal)


def settle_goal(team: Matrix, options: PlacingOptions) -> Goal:
    options.goal = options.goal or usual_goal(team.team, team.tasks)
    if options.goal == "revenue" and not any(task.revenue for task in team.tasks):
        raise Invalid("No task has a revenue per hour yet. Enter it under Tasks.", "goal")
    return options.goal


def _demand(team: Matrix, due: Duty, options: TodayOptions) -> dict[str, float]:
    handling = {task.name: task.handling_minutes for task in team.tasks}
    require_known(options.demand, handling, "task", "demand")
    require_known(options.volume, handling, "task", "volume")
    # As the page shows it: a mean of 1.0003 must not leave one person short.
    demand = {task: round(people, 2) for task, people in due.expected.items()} | options.demand
    for task, volume in options.volume.items():
        if task in options.demand:
            raise Invalid("Give people or a volume, not both.", "volume", task)
        minutes = require_handling_time(task, handling[task], "volume", task)
        demand[task] = people_for(volume, minutes, due.shift.hours)
    return demand
