"""Nobody works on leave or when unavailable."""

from collections.abc import Iterator

from app.problems.roster.requirements import Limit
from app.problems.roster.setting import Person


def availability(person: Person) -> Iterator[Limit]:
    label = person.setting.label
    for period in sorted(person.on_leave):
        yield Limit("leave", f"is on leave during {label(period)}", (period,), most=0)
    for period in sorted(person.away - person.on_leave):
        yield Limit("unavailable", f"is not available for {label(period)}", (period,), most=0)
