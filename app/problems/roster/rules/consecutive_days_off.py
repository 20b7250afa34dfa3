"""Each week holds so many days in a row on which no shift starts."""

from collections.abc import Iterator

from app.problems.roster.requirements import TimeOff
from app.problems.roster.setting import Person


def consecutive_days_off(person: Person) -> Iterator[TimeOff]:
    days, horizon = person.rules.consecutive_days_off, person.setting.horizon
    if not days:
        return
    wanted = "a day off" if days == 1 else f"{days} days off in a row"
    for week in horizon.weeks:
        yield TimeOff(
            "consecutive_days_off",
            f"needs {wanted} in the week from {horizon.label(week.start)}",
            horizon.periods(week.start, 7),
            tuple(horizon.periods(first, days) for first in week[: 8 - days]),
        )
