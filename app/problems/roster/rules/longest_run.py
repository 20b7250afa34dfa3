"""Nobody works more days in a row than allowed, counting the rosters before and after."""

from collections.abc import Iterator

from app.problems.roster.requirements import Limit
from app.problems.roster.setting import Person


def longest_run(person: Person) -> Iterator[Limit]:
    longest, horizon = person.rules.longest_run, person.setting.horizon
    if longest is None:
        return
    elsewhere = {horizon.day_number(shift.start.date()) for shift in person.worker.other_shifts}
    for first in range(-longest, horizon.days):
        outside = {day for day in range(first, first + longest + 1) if not 0 <= day < horizon.days}
        if outside <= elsewhere:
            yield Limit(
                "longest_run",
                f"needs a day off between {horizon.label(first)} and "
                f"{horizon.label(first + longest)} (at most {longest} in a row)",
                horizon.periods(first, longest + 1),
                most=longest - len(outside),
            )
