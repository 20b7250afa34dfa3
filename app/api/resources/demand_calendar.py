"""/teams/{team_id}/demand: holidays, events and odd spells."""

import datetime as dt

from fastapi import APIRouter

from app.api.common import Listing, Out, TeamAccess, listing
from app.db.models.demand import OddSpell, TeamEvent
from app.http.dependencies import Id, Paging
from app.problems.dates import Day
from app.services.demand import team_calendar
from app.services.demand.team_calendar import EventFields, SpellFields
from app.services.paging import slice_of

router = APIRouter(prefix="/teams/{team_id}/demand", tags=["demand"])


class HolidayOut(Out):
    date: dt.date
    name: str


class EventOut(EventFields):
    id: int


class SpellOut(SpellFields):
    id: int


def _show_event(row: TeamEvent) -> EventOut:
    return EventOut(id=row.id, **dict(team_calendar.event_fields(row)))


def _show_spell(row: OddSpell) -> SpellOut:
    return SpellOut(id=row.id, **dict(team_calendar.spell_fields(row)))


@router.get("/holidays")
def list_holidays(access: TeamAccess, start: Day | None = None) -> list[HolidayOut]:
    """The public holidays of the team's country and region in the year from `start`, or today."""
    found = team_calendar.holidays(access.team, start or access.team.today)
    return [HolidayOut(date=day, name=name) for day, name in found.items()]


@router.get("/events")
def list_events(access: TeamAccess, window: Paging) -> Listing[EventOut]:
    return listing(slice_of(team_calendar.events(access), window), _show_event)


@router.post("/events", status_code=201)
def save_event(access: TeamAccess, fields: EventFields) -> EventOut:
    """What it does to demand is learned. It replaces an entry of the same name and date."""
    return _show_event(team_calendar.save_event(access, fields))


@router.delete("/events/{event_id}", status_code=204)
def delete_event(access: TeamAccess, event_id: Id) -> None:
    team_calendar.delete(access, TeamEvent, event_id)


@router.get("/spells")
def list_odd_spells(access: TeamAccess, window: Paging) -> Listing[SpellOut]:
    return listing(slice_of(team_calendar.spells(access), window), _show_spell)


@router.post("/spells", status_code=201)
def save_odd_spell(access: TeamAccess, fields: SpellFields) -> SpellOut:
    """The forecast does not learn from these days. Their history is kept."""
    return _show_spell(team_calendar.save_spell(access, fields))


@router.delete("/spells/{spell_id}", status_code=204)
def delete_odd_spell(access: TeamAccess, spell_id: Id) -> None:
    team_calendar.delete(access, OddSpell, spell_id)
