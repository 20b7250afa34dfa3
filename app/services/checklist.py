"""A team's first steps, which its kind of place chooses, and how far it has come with them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from app.db.models.members import Membership
from app.db.models.rosters import Leave, Roster
from app.services import contracts, editing, runs, workplaces
from app.services.access import Access
from app.services.demand import intervals, planning, shifts
from app.services.matrix import Matrix
from app.services.roster import rulebook, rules
from app.services.workplaces import Milestone


@dataclass(frozen=True)
class ToDo:
    text: str
    page: str
    """Its path below the team's."""
    done: bool = False
    optional: Annotated[bool, Field(exclude_if=lambda optional: not optional)] = False


def of(access: Access, team: Matrix, *, checked: bool, trained: bool, rostered: bool) -> list[ToDo]:
    def answered(kind: str) -> bool:
        return runs.latest(access, kind, answered=True) is not None

    staff = access.rows(Membership).where(Membership.worker_id.is_not(None)).limit(1)
    reached: dict[Milestone, Callable[[], object]] = {
        "matrix": lambda: any(team.cells.values()),
        "contracts": lambda: contracts.any_given(access),
        "crews": lambda: team.crews,
        "present roster": lambda: editing.count(access, Roster),
        "leave": lambda: editing.count(access, Leave),
        "demand": lambda: _knows_work(access),
        "targets": lambda: intervals.queues(access),
        "shifts": lambda: shifts.rows(access),
        "cover": lambda: checked,
        "training": lambda: trained,
        "schedule": lambda: answered("training-schedule"),
        "next training": lambda: answered("next-training"),
        "published": lambda: rostered,
        "invited": lambda: access.db.scalar(staff),
    }
    return [
        ToDo(step.text, step.page, bool(reached[step.milestone]()), step.optional)
        for step in workplaces.of(access.team).steps
        if step.milestone != "invited" or access.may("owner")
    ]


def first_open(steps: list[ToDo]) -> ToDo | None:
    """An optional step is passed over once the team has gone on without it."""
    for number, step in enumerate(steps):
        needed = [later for later in steps[number:] if not later.optional]
        if not step.done and needed and not needed[0].done:
            return step
    return None


def _knows_work(access: Access) -> bool:
    return planning.is_given(access) or bool(rulebook.duties(access) or rules.minimums(access))
