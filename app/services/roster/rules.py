"""Work rules: the team's, with its minimums of qualified people, and each person's own."""

from collections import defaultdict
from typing import Annotated

from pydantic import Field

from app import limits
from app.db.models.matrix import Worker
from app.db.models.rosters import OwnTour, ShiftMinimum, StoredRules
from app.errors import Invalid
from app.problems.base import Amount, Document, Name, require_known
from app.problems.roster.terms import WorkRules
from app.services import editing, tasks
from app.services.access import Access
from app.services.contracts import WeeklyHours
from app.services.demand import shifts
from app.services.editing import Version
from app.services.roster import tours

_RULES = set(WorkRules.model_fields)
_DEFAULTS = WorkRules(
    max_days=5,
    max_hours=48,
    longest_run=6,
    rest_hours=11,
    fair_weekends=True,
    fair_nights=True,
    fair_holidays=True,
)


class MinimumFields(Document):
    task: Name
    shift: Name
    people: Annotated[int, Field(ge=0, le=limits.WORKERS)] | None


class TeamRules(WorkRules):
    use_tours: bool = Field(default=True, description="Everyone works a tour, if there are any.")
    minimums: list[MinimumFields] = Field(default=[], max_length=limits.TASKS * shifts.MOST_SHIFTS)
    version: Version


class OwnRules(WorkRules):
    """A rule that is null is the team's."""

    tours: list[Name] = Field(default=[], description="The only ones they work. Empty: any.")
    tour_costs: dict[str, Amount] = Field(default={}, description="Where theirs differs.")
    overtime_hours: WeeklyHours | None = Field(default=None, description="Left out, it is kept.")
    version: Version


def plain(rules: WorkRules | StoredRules) -> WorkRules:
    return WorkRules(**{name: getattr(rules, name) for name in _RULES})


def minimums(access: Access) -> list[ShiftMinimum]:
    order = ShiftMinimum.task_id, ShiftMinimum.shift_id
    return list(access.db.scalars(access.rows(ShiftMinimum).order_by(*order)))


def of_team(access: Access) -> TeamRules:
    """Sound defaults until the team saves its own."""
    least = [
        MinimumFields(task=row.task.name, shift=row.shift.name, people=row.people)
        for row in minimums(access)
    ]
    if row := _row(access, None):
        stated = plain(row).model_dump() | {"use_tours": bool(row.use_tours)}
        stated["fair_holidays"] = row.fair_holidays is not False  # unsaid, it is on
        return TeamRules(**stated, minimums=least, version=row.version)
    return TeamRules(**_DEFAULTS.model_dump(), minimums=least, version=0)


def save_team(access: Access, fields: TeamRules) -> TeamRules:
    access.begin_change()
    row = _saved(access, None, fields)
    row.use_tours = fields.use_tours
    known_tasks, known_shifts = tasks.by_name(access), shifts.stored(access)
    wanted = {
        (
            tasks.find(known_tasks, minimum.task, "minimums", index, "task"),
            shifts.find(known_shifts, minimum.shift, "minimums", index, "shift"),
        ): minimum.people
        for index, minimum in enumerate(fields.minimums)
    }
    for present in minimums(access):
        if people := wanted.pop((present.task, present.shift), None):
            present.people = people
        else:
            access.db.delete(present)
    for (task, shift), people in wanted.items():
        if people:
            access.db.add(ShiftMinimum(team_id=row.team_id, task=task, shift=shift, people=people))
    row.touch()
    access.db.flush()
    return of_team(access)


def of_people(access: Access) -> defaultdict[int, OwnRules]:
    """By worker id."""
    own: defaultdict[int, OwnRules] = defaultdict(lambda: OwnRules(version=0))
    for row in access.db.scalars(access.rows(StoredRules)):
        if row.worker_id is not None:
            own[row.worker_id] = OwnRules(
                **plain(row).model_dump(), overtime_hours=row.overtime_hours, version=row.version
            )
    names = {tour.id: tour.name for tour in tours.listing(access)}
    for tour in access.db.scalars(access.rows(OwnTour).order_by(OwnTour.tour_id)):
        own[tour.worker_id].tours.append(names[tour.tour_id])
        if tour.cost is not None:
            own[tour.worker_id].tour_costs[names[tour.tour_id]] = tour.cost
    return own


def of_person(access: Access, worker_id: int) -> OwnRules:
    return of_people(access)[access.get(Worker, worker_id).id]


def save_person(access: Access, worker_id: int, fields: OwnRules) -> None:
    access.begin_change()
    worker = access.get(Worker, worker_id)
    known = {tour.name: tour for tour in tours.listing(access)}
    require_known(fields.tours, known, "weekly pattern", "tours")
    if stray := sorted(set(fields.tour_costs) - set(fields.tours)):
        raise Invalid("Only their own patterns can have their own cost.", "tour_costs", stray[0])
    row = _saved(access, worker, fields)
    if "overtime_hours" in fields.model_fields_set:
        row.overtime_hours = fields.overtime_hours
    wanted = dict.fromkeys(fields.tours)
    for present in access.db.scalars(access.rows(OwnTour).filter_by(worker_id=worker.id)).all():
        if present.tour.name in wanted:
            present.cost = fields.tour_costs.get(present.tour.name)
            del wanted[present.tour.name]
        else:
            access.db.delete(present)
    for name in wanted:
        cost = fields.tour_costs.get(name)
        access.db.add(OwnTour(team_id=row.team_id, worker=worker, tour=known[name], cost=cost))
    row.touch()
    access.db.flush()


def _row(access: Access, worker: Worker | None) -> StoredRules | None:
    return access.db.scalar(access.rows(StoredRules).filter_by(worker=worker))


def _saved(access: Access, worker: Worker | None, fields: TeamRules | OwnRules) -> StoredRules:
    row = _row(access, worker)
    editing.require_version(row, fields.version)
    row = row or StoredRules(team_id=access.team.id, worker=worker)
    for name in _RULES:
        setattr(row, name, getattr(fields, name))
    access.db.add(row)
    return row
