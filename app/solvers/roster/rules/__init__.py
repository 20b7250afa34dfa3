"""The work rules. Each module states one rule as limits on one person's row."""

from collections.abc import Callable, Iterable
from typing import Any

from app.solvers.roster.rules.availability import availability
from app.solvers.roster.rules.closed_shifts import closed_shifts
from app.solvers.roster.rules.consecutive_days_off import consecutive_days_off
from app.solvers.roster.rules.contract_hours import contract_hours
from app.solvers.roster.rules.days_per_week import days_per_week
from app.solvers.roster.rules.fair_shares import fair_holidays, fair_nights, fair_weekends
from app.solvers.roster.rules.few_changes import few_changes
from app.solvers.roster.rules.hours_per_week import hours_per_week
from app.solvers.roster.rules.limit import Limit
from app.solvers.roster.rules.longest_run import longest_run
from app.solvers.roster.rules.one_tour import one_tour
from app.solvers.roster.rules.person import Person
from app.solvers.roster.rules.pinned_shifts import pinned_shifts
from app.solvers.roster.rules.rest_after import rest_after
from app.solvers.roster.rules.rest_between_shifts import rest_between_shifts
from app.solvers.roster.rules.rotation import rotation
from app.solvers.roster.rules.run import run
from app.solvers.roster.rules.shift_costs import shift_costs
from app.solvers.roster.rules.steady_starts import steady_starts
from app.solvers.roster.rules.succession import succession
from app.solvers.roster.rules.total import total
from app.solvers.roster.rules.whole_weekends import whole_weekends
from app.solvers.roster.rules.wishes import wishes

_Rule = Callable[[Person], Iterable[Limit]]

ALWAYS: list[_Rule] = [one_tour, availability, pinned_shifts, wishes, few_changes, shift_costs]
WITH_A_CALENDAR: list[_Rule] = [
    days_per_week,
    hours_per_week,
    consecutive_days_off,
    longest_run,
    rest_between_shifts,
    contract_hours,
    fair_weekends,
    fair_nights,
    fair_holidays,
    closed_shifts,
]
CONSTRAINTS: dict[str, Callable[[Person, Any], Iterable[Limit]]] = {
    "total": total,
    "run": run,
    "succession": succession,
    "whole-weekends": whole_weekends,
    "rest-after": rest_after,
    "steady-starts": steady_starts,
    "rotation": rotation,
}


def limits_of(person: Person) -> list[list[Limit]]:
    """Rule by rule."""
    problem = person.team.problem
    stated = [rule(person) for rule in (ALWAYS + WITH_A_CALENDAR if problem.calendar else ALWAYS)]
    for constraint in (*problem.constraints, *person.worker.constraints):
        stated.append(CONSTRAINTS[constraint.type](person, constraint))
    return [limits for rule in stated if (limits := [one for one in rule if one.penalty])]
