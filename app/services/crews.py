"""A team's crews: people who work together, and cannot stand in for another crew."""

from pydantic import Field
from sqlalchemy import func

from app import limits
from app.db.models.matrix import Crew, Worker
from app.problems.base import Document, Fraction, require_known
from app.services import editing
from app.services.access import Access
from app.services.editing import KeptName, TrimmedName, Version

MOST = limits.CREWS


class CrewFields(Document):
    name: TrimmedName
    share: Fraction | None = Field(
        default=None, description="Of the team's work. Null: in proportion to its people's hours."
    )
    absences: int | None = Field(
        default=None,
        strict=True,
        ge=0,
        lt=limits.WORKERS,
        description="Its people away at once. Null: the team's number.",
    )


class CrewChange(CrewFields):
    name: KeptName
    version: Version


def listing(access: Access) -> list[Crew]:
    return list(access.db.scalars(access.rows(Crew).order_by(Crew.id)))


def named(access: Access, name: str) -> Crew:
    """The crew of that name, in any case of letters. It is made if it is new."""
    fields = CrewFields(name=name)
    same = access.rows(Crew).where(func.lower(Crew.name) == func.lower(fields.name))
    return access.db.scalar(same) or create(access, fields)


def create(access: Access, fields: CrewFields) -> Crew:
    access.begin_change()
    editing.require_room(access, Crew, MOST)
    editing.require_free_name(access, Crew, fields.name, None)
    crew = Crew(team_id=access.team.id, **fields.model_dump())
    access.db.add(crew)
    access.db.flush()
    return crew


def change(access: Access, crew_id: int, fields: CrewChange) -> Crew:
    access.begin_change()
    crew = access.get(Crew, crew_id)
    editing.require_version(crew, fields.version)
    if fields.name:
        editing.require_free_name(access, Crew, fields.name, crew.id)
    editing.assign(crew, fields)
    access.db.flush()
    return crew


def set_people(access: Access, crew_id: int, names: list[str]) -> None:
    """These join it, from whatever crew; others who were in it are left without one."""
    access.begin_change()
    crew = access.get(Crew, crew_id)
    people = {w.name: w for w in access.db.scalars(access.rows(Worker).filter_by(archived=False))}
    require_known(names, people, "person", "workers")
    wanted = set(names)
    for name, worker in people.items():
        if name in wanted:
            worker.crew = crew
        elif worker.crew_id == crew.id:
            worker.crew = None
    access.db.flush()


def delete(access: Access, crew_id: int) -> None:
    """Its people stay in the team, and each one's history says that they left it."""
    access.begin_change()
    crew = access.get(Crew, crew_id)
    for worker in access.db.scalars(access.rows(Worker).filter_by(crew_id=crew.id)):
        worker.crew = None
    access.db.flush()
    access.db.delete(crew)
    access.db.flush()
