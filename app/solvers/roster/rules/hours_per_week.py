"""The least and the most paid hours in each week. Leave takes its share off both."""

from collections.abc import Iterator
from math import ceil, floor, inf

from app.solvers.roster.rules.limit import Limit
from app.solvers.roster.rules.person import Person


def hours_per_week(person: Person) -> Iterator[Limit]:
    """Counted in minutes on the wall clock. A shift counts in the week in which it starts."""
    team, rules, horizon = person.team, person.rules, person.team.horizon
    if not rules.min_hours and rules.max_hours is None:
        return
    shortest, longest = min(team.paid), max(*team.paid, 1)
    for week in horizon.weeks:
        periods = horizon.periods(week.start, 7)
        patterns, sizes = team.minutes(week, team.work)
        when = f"in the week from {horizon.label(week.start)}"
        on_leave = person.leave_share(week)
        if rules.min_hours:
            # Cut down in whole shifts, so that neither leave nor a part week asks for part of one.
            least = ceil(60 * rules.min_hours - 1e-6)
            closed = team.closed_share(week)
            if on_leave or closed or person.on_leave.intersection(periods):
                least = floor(least * (1 - on_leave) * (1 - closed) / longest) * shortest
            if (inside := len(periods) // team.shifts) < 7:
                least = least * inside // (7 * longest) * shortest
            text = f"must work at least {least / 60:.4g} hours {when}"
            yield Limit("hours_per_week", text, patterns, least, inf, sizes)
        if rules.max_hours is not None:
            full = floor(60 * rules.max_hours + 1e-6)
            outside = sum(person.paid_minutes(s) for d in week for s in person.elsewhere.get(d, ()))
            promised = sum(
                team.paid[p % team.shifts] for p in person.promised.intersection(periods)
            )
            less_leave = full - round(full * on_leave / longest) * longest
            most = min(full, max(less_leave, promised + outside))
            text = f"may work at most {most / 60:.4g} hours {when}"
            yield Limit("hours_per_week", text, patterns, 0, max(most - outside, 0), sizes)
