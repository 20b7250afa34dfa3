"""Wishes are granted unless that costs too much cover."""

from collections.abc import Iterator

from app.problems.roster.requirements import Limit
from app.problems.roster.setting import Person


def wishes(person: Person) -> Iterator[Limit]:
    """A wish of weight 1 counts as much as one person short in a typical task for a period."""
    setting = person.setting
    for wish in person.worker.wishes:
        periods = tuple(sorted(set(wish.periods)))
        when = setting.label(periods[0])
        if setting.problem.calendar and len(periods) > 1:
            days = dict.fromkeys(period // setting.horizon.shifts for period in periods)
            when = ", ".join(map(setting.horizon.label, days))
        penalty = wish.weight * setting.unit
        if wish.work:
            yield Limit("wish", f"wishes to work {when}", periods, least=1, penalty=penalty)
        else:
            yield Limit("wish", f"wishes to have {when} off", periods, most=0, penalty=penalty)
