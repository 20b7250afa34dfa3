"""Shifts and demand in a whole team's export."""

from pydantic import Field

from app import limits
from app.problems.base import Document
from app.services import tasks
from app.services.access import Access
from app.services.demand import overrides, recorded, shifts, team_calendar, timings, typed
from app.services.demand.overrides import MOST_OVERRIDES, OverrideFields
from app.services.demand.recorded import RowFields
from app.services.demand.shifts import ShiftFields
from app.services.demand.team_calendar import MOST_EVENTS, MOST_SPELLS, EventFields, SpellFields
from app.services.demand.timings import TimingFields
from app.services.demand.typed import Entry, Source


class DemandData(Document):
    shifts: list[ShiftFields] = []
    typed: dict[str, list[Entry]] = Field(default={}, description="By task.")
    sources: dict[str, Source] = Field(default={}, description="By task.")
    overrides: list[OverrideFields] = Field(default=[], max_length=MOST_OVERRIDES)
    history: list[RowFields] = Field(default=[], max_length=limits.DEMAND_ROWS)
    timings: list[TimingFields] = Field(default=[], max_length=limits.DEMAND_ROWS)
    events: list[EventFields] = Field(default=[], max_length=MOST_EVENTS)
    spells: list[SpellFields] = Field(default=[], max_length=MOST_SPELLS)


def dump(access: Access) -> DemandData:
    names = {task.id: task.name for task in tasks.listing(access)}
    return DemandData(
        shifts=[ShiftFields(**vars(shift)) for shift in shifts.list_shifts(access)],
        typed={names[task]: typed.entries(week) for task, week in typed.weeks(access).items()},
        sources={names[task]: source for task, source in typed.chosen_sources(access).items()},
        overrides=[overrides.fields_of(row) for row in overrides.listing(access)],
        history=[RowFields.of(row) for row in recorded.history_rows(access)],
        timings=[TimingFields(**row._asdict()) for row in timings.listing(access)],
        events=list(map(team_calendar.event_fields, team_calendar.events(access))),
        spells=list(map(team_calendar.spell_fields, team_calendar.spells(access))),
    )


def load(access: Access, data: DemandData) -> None:
    known = tasks.by_name(access)
    if data.shifts:
        shifts.replace(access, shifts.Shifts.model_validate(data.model_dump(include={"shifts"})))
    for name, entries in data.typed.items():
        task = tasks.find(known, name, "typed")
        typed.save_week(access, task.id, typed.Week(entries=entries, version=None))
    for name, source in data.sources.items():
        task = tasks.find(known, name, "sources")
        typed.choose_source(access, task.id, typed.SourceChoice(source=source))
    for fields in data.overrides:
        overrides.save(access, fields, restoring=True)
    recorded.store_history(access, (row.as_row() for row in data.history))
    timings.write(access, (row.as_row() for row in data.timings))
    for event in data.events:
        team_calendar.save_event(access, event)
    for spell in data.spells:
        team_calendar.save_spell(access, spell)
