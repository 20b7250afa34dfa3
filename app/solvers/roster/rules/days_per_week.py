"""The least and the most days in each week. Leave takes its share off both."""

from collections.abc import Iterator
from math import floor, inf

from app import words
from app.solvers.roster.rules.limit import Limit
from app.solvers.roster.rules.person import Person


def days_per_week(person: Person) -> Iterator[Limit]:
    team, rules, horizon = person.team, person.rules, person.team.horizon
    for week in horizon.weeks:
        days, periods = team.each_day(week, team.work), horizon.periods(week.start, 7)
        when = f"in the week from {horizon.label(week.start)}"
        at_work = 1 - person.leave_share(week)
        if rules.min_days:
            asked = rules.min_days * at_work * (1 - team.closed_share(week))
            least = floor(asked + 1e-9) * len(days) // 7
            least = min(least, len(team.by_day(set(periods) - person.on_leave)))
            text = f"must work at least {words.counted(least, 'day')} {when}"
            yield Limit("days_per_week", text, days, least, inf)
        if rules.max_days is not None:
            outside = len(person.elsewhere.keys() & week)
            promised = len(person.promised.intersection(periods))
            most = min(rules.max_days, max(round(rules.max_days * at_work), promised + outside))
            text = f"may work at most {words.counted(most, 'day')} {when}"
            yield Limit("days_per_week", text, days, most=max(most - outside, 0))
