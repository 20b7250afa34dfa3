"""The least and the most days in each week. Leave takes its share off both."""

from collections.abc import Iterator
from math import floor

from app import words
from app.problems.roster.requirements import Limit
from app.problems.roster.setting import Person


def days_per_week(person: Person) -> Iterator[Limit]:
    rules, horizon = person.rules, person.setting.horizon
    for week in horizon.weeks:
        periods = horizon.periods(week.start, 7)
        when = f"in the week from {horizon.label(week.start)}"
        at_work = 1 - person.leave_share(week)
        if rules.min_days:
            free = {period // horizon.shifts for period in set(periods) - person.on_leave}
            least = min(floor(rules.min_days * at_work + 1e-9), len(free))
            text = f"must work at least {words.counted(least, 'day')} {when}"
            yield Limit("days_per_week", text, periods, least=least)
        if rules.max_days is not None:
            promised = len(person.promised.intersection(periods))
            most = min(rules.max_days, max(round(rules.max_days * at_work), promised))
            text = f"may work at most {words.counted(most, 'day')} {when}"
            yield Limit("days_per_week", text, periods, most=most)
