"""A team's own recurring events, and the odd spells that its forecast leaves out."""

from datetime import date
from typing import Annotated, Self, cast

from pydantic import Field, model_validator

from app.db.models.demand import OddSpell, TeamEvent
from app.db.models.teams import Team
from app.errors import Invalid
from app.forecast.calendar import LONGEST_EVENT, Calendar, Event, Repeat, Spell
from app.problems.base import Document, Name
from app.problems.dates import Day
from app.services import editing, tasks
from app.services.access import Access
from app.services.editing import TrimmedName

MOST_EVENTS = 200
MOST_SPELLS = 200


class EventFields(Document):
    name: TrimmedName = Field(description="Entries of one name are the same event.")
    date: Day = Field(description="A day on which it starts, past or to come.")
    days: int = Field(default=1, strict=True, ge=1, le=LONGEST_EVENT)
    repeat: Repeat = Field(default="never", description="Both before and after the date.")

    @model_validator(mode="after")
    def _leaves_ordinary_days(self) -> Self:
        most = 7 if self.repeat == "two-weeks" else 14
        if self.repeat != "never" and not self.repeat.startswith("year") and self.days > most:
            raise Invalid(f"An event that comes this often can last {most} days at most.", "days")
        return self


class SpellFields(Document):
    first: Day
    last: Day
    task: Annotated[str | None, Field(description="Null for every task.")] = None
    note: Name | None = None

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.last < self.first:
            raise Invalid("The last day cannot be before the first.", "last")
        return self


def events(access: Access) -> list[TeamEvent]:
    order = TeamEvent.name, TeamEvent.date, TeamEvent.id
    return list(access.db.scalars(access.rows(TeamEvent).order_by(*order)))


def event_fields(row: TeamEvent) -> EventFields:
    return EventFields(name=row.name, date=row.date, days=row.days, repeat=cast(Repeat, row.repeat))


def save_event(access: Access, fields: EventFields) -> TeamEvent:
    """It replaces one of the same name and date."""
    access.begin_change()
    known = events(access)
    name = next((e.name for e in known if e.name.casefold() == fields.name.casefold()), fields.name)
    row = next((e for e in known if (e.name, e.date) == (name, fields.date)), None)
    if row is None:
        editing.require_room(access, TeamEvent, MOST_EVENTS)
        row = TeamEvent(team_id=access.team.id, name=name, date=fields.date)
    row.days, row.repeat = fields.days, fields.repeat
    access.db.add(row)
    access.db.flush()
    return row


def spells(access: Access) -> list[OddSpell]:
    return list(access.db.scalars(access.rows(OddSpell).order_by(OddSpell.first, OddSpell.id)))


def spell_fields(row: OddSpell) -> SpellFields:
    task = row.task.name if row.task else None
    return SpellFields(first=row.first, last=row.last, task=task, note=row.note or None)


def save_spell(access: Access, fields: SpellFields) -> OddSpell:
    """The history itself is kept. Giving the same days and task again only changes the note."""
    access.begin_change()
    task = None if fields.task is None else tasks.find(tasks.by_name(access), fields.task, "task")
    key = {"first": fields.first, "last": fields.last, "task": task}
    row = access.db.scalar(access.rows(OddSpell).filter_by(**key))
    if row is None:
        editing.require_room(access, OddSpell, MOST_SPELLS)
        row = OddSpell(team_id=access.team.id, **key)
    row.note = fields.note or ""
    access.db.add(row)
    access.db.flush()
    return row


def delete(access: Access, model: type[TeamEvent] | type[OddSpell], row_id: int) -> None:
    access.begin_change()
    access.db.delete(access.get(model, row_id))
    access.db.flush()


def load(access: Access) -> Calendar:
    return Calendar(
        access.team.country,
        access.team.region,
        tuple(Event(**dict(event_fields(row))) for row in events(access)),
        tuple(Spell(one.first, one.last, one.task) for one in map(spell_fields, spells(access))),
    )


def holidays(team: Team, first: date, days: int = 365) -> dict[date, str]:
    return Calendar(team.country, team.region).holidays(first, days)
