"""The least and the most hours in each week. Leave takes its share off both."""

from collections.abc import Iterator
from math import ceil, floor

from app.problems.roster.requirements import Limit
from app.problems.roster.setting import Person


def hours_per_week(person: Person) -> Iterator[Limit]:
    """Counted in minutes on the wall clock. A shift counts in the week in which it starts."""
    rules, horizon = person.rules, person.setting.horizon
    for week in horizon.weeks:
        periods = horizon.periods(week.start, 7)
        minutes = {period: max(1, round(60 * horizon.hours[period])) for period in periods}
        sizes = tuple(minutes.values())
        when = f"in the week from {horizon.label(week.start)}"
        on_leave = person.leave_share(week)
        if rules.min_hours:
            least = ceil(60 * rules.min_hours - 1e-6)
            if person.on_leave.intersection(periods):
                # Rounded to whole shifts, so that leave never asks for a part of one.
                least = floor(least * (1 - on_leave) / max(sizes)) * min(sizes)
            text = f"must work at least {least / 60:.4g} hours {when}"
            yield Limit("hours_per_week", text, periods, least=least, sizes=sizes)
        if rules.max_hours is not None:
            full = floor(60 * rules.max_hours + 1e-6)
            promised = sum(minutes.get(period, 0) for period in person.promised)
            most = min(full, max(full - round(full * on_leave / max(sizes)) * max(sizes), promised))
            text = f"may work at most {most / 60:.4g} hours {when}"
            yield Limit("hours_per_week", text, periods, most=most, sizes=sizes)
