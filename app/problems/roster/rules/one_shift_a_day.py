"""Nobody starts two shifts on one date."""

from collections.abc import Iterator

from app.problems.roster.requirements import Limit
from app.problems.roster.setting import Person


def one_shift_a_day(person: Person) -> Iterator[Limit]:
    horizon = person.setting.horizon
    if horizon.shifts > 1:
        for day in range(horizon.days):
            text = f"may work only one shift on {horizon.label(day)}"
            yield Limit("one_shift_a_day", text, horizon.periods(day), most=1)
