"""A pinned shift is worked."""

from collections.abc import Iterator

from app.problems.roster.requirements import Limit
from app.problems.roster.setting import Person


def pinned_shifts(person: Person) -> Iterator[Limit]:
    for period in sorted(set(person.worker.pinned)):
        yield Limit("pinned", f"is pinned to {person.setting.label(period)}", (period,), least=1)
