"""The days, hours and days off of each week. Leave takes its share off the least and the most."""

from collections.abc import Iterator
from math import ceil, floor

from app import words
from app.checks.roster.people import Duty, Miss, Person


def days_per_week(person: Person) -> Iterator[Miss]:
    rules, team = person.rules, person.team
    if not rules.min_days and rules.max_days is None:
        return
    for week in team.horizon.weeks:
        periods = team.horizon.periods(week.start, 7)
        worked, at_work = len(person.periods.intersection(periods)), 1 - _leave_share(person, week)
        if rules.min_days:
            free = {team.duties[period].day for period in periods if period not in person.on_leave}
            asked = rules.min_days * at_work * (1 - _closed_share(person, week))
            least = floor(asked + 1e-9) * _days_inside(person, week) // 7
            least = min(least, len(free))
            if worked < least:
                text = f"must work at least {words.counted(least, 'day')} {_when(person, week)}"
                yield Miss("days_per_week", text, periods, by=least - worked, about="least")
        if rules.max_days is not None:
            promised = len(person.promised.intersection(periods))
            outside = len({duty.day for duty in _outside(person, week)})
            most = min(rules.max_days, max(round(rules.max_days * at_work), promised + outside))
            if worked > max(most - outside, 0):
                text = f"may work at most {words.counted(most, 'day')} {_when(person, week)}"
                yield Miss("days_per_week", text, periods, by=worked + outside - most, about="most")


def hours_per_week(person: Person) -> Iterator[Miss]:
    """Counted in paid minutes on the wall clock. A shift counts in the week in which it starts."""
    rules, team = person.rules, person.team
    if not rules.min_hours and rules.max_hours is None:
        return
    longest, shortest = max(1, *team.paid_minutes), min(team.paid_minutes)
    for week in team.horizon.weeks:
        periods = team.horizon.periods(week.start, 7)
        worked = sum(duty.paid_minutes for duty in person.duties if duty.day in week)
        on_leave = _leave_share(person, week)
        if rules.min_hours:
            least = ceil(60 * rules.min_hours - 1e-6)
            # Rounded to whole shifts, so that neither leave nor a part week asks for part of one.
            closed = _closed_share(person, week)
            if on_leave or closed or person.on_leave.intersection(periods):
                least = floor(least * (1 - on_leave) * (1 - closed) / longest) * shortest
            if (inside := _days_inside(person, week)) < 7:
                least = least * inside // (7 * longest) * shortest
            if worked < least:
                text = f"must work at least {least / 60:.4g} hours {_when(person, week)}"
                yield Miss("hours_per_week", text, periods, by=least - worked, about="least")
        if rules.max_hours is not None:
            full = floor(60 * rules.max_hours + 1e-6)
            promised = sum(team.duties[p].paid_minutes for p in person.promised if p in periods)
            outside = sum(duty.paid_minutes for duty in _outside(person, week))
            less_leave = full - round(full * on_leave / longest) * longest
            most = min(full, max(less_leave, promised + outside))
            if worked > max(most - outside, 0):
                text = f"may work at most {most / 60:.4g} hours {_when(person, week)}"
                beyond = worked + outside - most
                yield Miss("hours_per_week", text, periods, by=beyond, about="most")


def consecutive_days_off(person: Person) -> Iterator[Miss]:
    days, horizon = person.rules.consecutive_days_off, person.team.horizon
    if not days:
        return
    worked = {duty.day for duty in person.duties}
    for week in horizon.weeks:
        taken = {duty.day for duty in _outside(person, week)}
        spells = [week[first : first + days] for first in range(8 - days)]
        possible = [spell for spell in spells if taken.isdisjoint(spell)]
        if possible and not any(worked.isdisjoint(spell) for spell in possible):
            wanted = "a day off" if days == 1 else f"{days} days off in a row"
            text = f"needs {wanted} {_when(person, week)}"
            yield Miss("consecutive_days_off", text, horizon.periods(week.start, 7))


def _leave_share(person: Person, week: range) -> float:
    """The part of the week's open days that they spend on leave."""
    if not person.worker.leave:
        return 0
    days = [day for day in week if day not in person.team.closed_days] or list(week)
    return sum(map(person.is_away_all_day, days)) / len(days)


def _closed_share(person: Person, week: range) -> float:
    """The part of the week's working days that holidays close."""
    team = person.team
    days = [day for day in week if day not in team.closed_days - team.closed_holidays]
    return len(team.closed_holidays.intersection(days)) / max(len(days), 1)


def _days_inside(person: Person, week: range) -> int:
    return sum(map(person.team.horizon.has, week))


def _outside(person: Person, week: range) -> list[Duty]:
    """Their shifts of this week in the rosters before and after."""
    has = person.team.horizon.has
    if has(week[0]) and has(week[-1]):
        return []
    return [duty for duty in person.other_duties if duty.day in week and not has(duty.day)]


def _when(person: Person, week: range) -> str:
    return f"in the week from {person.team.horizon.label(week.start)}"
