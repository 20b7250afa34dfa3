"""The work rules. Each module states one rule as requirements on one person's periods."""

from app.problems.roster.requirements import Requirement
from app.problems.roster.rules.availability import availability
from app.problems.roster.rules.consecutive_days_off import consecutive_days_off
from app.problems.roster.rules.days_per_week import days_per_week
from app.problems.roster.rules.fair_shares import fair_shares
from app.problems.roster.rules.few_changes import few_changes
from app.problems.roster.rules.hours_per_week import hours_per_week
from app.problems.roster.rules.longest_run import longest_run
from app.problems.roster.rules.one_shift_a_day import one_shift_a_day
from app.problems.roster.rules.one_tour import one_tour
from app.problems.roster.rules.pinned_shifts import pinned_shifts
from app.problems.roster.rules.rest_between_shifts import rest_between_shifts
from app.problems.roster.rules.wishes import wishes
from app.problems.roster.setting import Person

_ALWAYS = (one_tour, availability, pinned_shifts, wishes, few_changes)
_WITH_A_CALENDAR = (
    one_shift_a_day,
    days_per_week,
    hours_per_week,
    consecutive_days_off,
    longest_run,
    rest_between_shifts,
    fair_shares,
)


def requirements_of(person: Person) -> list[Requirement]:
    rules = _ALWAYS + _WITH_A_CALENDAR if person.setting.problem.calendar else _ALWAYS
    return [requirement for rule in rules for requirement in rule(person)]
