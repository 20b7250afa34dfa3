"""Previewing an import, and carrying it out."""

from contextlib import suppress
from dataclasses import dataclass, field

from app.errors import Conflict, Invalid, TooLarge
from app.reports.import_templates import import_template
from app.reports.model import Report
from app.services import tasks
from app.services.access import Access
from app.services.imports import memory
from app.services.imports.demand import plan_demand
from app.services.imports.leave import plan_leave
from app.services.imports.matrix import plan_matrix
from app.services.imports.options import ImportOptions
from app.services.imports.people import plan_people
from app.services.imports.plan import Plan
from app.services.imports.products import plan_products
from app.services.imports.roster import plan_roster
from app.services.imports.roster_codes import CodeReading, read_codes
from app.sheets.choices import Kind
from app.sheets.known_layouts import KnownLayout
from app.sheets.layout import Layout, Unreadable
from app.sheets.reader import Reading, read, require_small
from app.sheets.records import Demand, Leave, Matrix, People, Products, Records, Roster

_TOLD_APART: tuple[Kind, ...] = ("demand", "products", "matrix")
"""The most particular first. Nearly any table reads as a list of people."""
_MOST_BYTES_TO_TRY = 500_000
_MOST_SHEETS_TO_TRY = 4


@dataclass(frozen=True)
class Preview:
    """Either `refusal` or `plan` is set. `records` are there if the file could be read."""

    layout: Layout
    records: Records | None = None
    plan: Plan | None = None
    refusal: Unreadable | None = None
    codes: list[CodeReading] = field(default_factory=list)
    """Of a roster."""


def preview(access: Access, kind: Kind, content: bytes, options: ImportOptions) -> Preview:
    """Changes nothing."""
    require_small(content)
    try:
        reading = _read(access, kind, content, options)
    except Unreadable as refusal:
        return Preview(refusal.layout, refusal=refusal)
    except TooLarge as refusal:
        return Preview(Layout(), refusal=Unreadable(str(refusal)))
    layout, records, codes = reading.layout, reading.records, _codes(access, reading, options)
    try:
        plan = _plan(access, reading, codes, options)
        return Preview(layout, records, plan, codes=codes)
    except Invalid as error:
        problem = error if isinstance(error, Unreadable) else Unreadable(str(error))
        return Preview(layout, records, refusal=problem, codes=codes)


def likelier_kind(access: Access, kind: Kind, content: bytes) -> Kind | None:
    """For a file that was refused: another kind that it reads as, with no question."""
    others = [other for other in _TOLD_APART if other != kind]
    for other in others if len(content) <= _MOST_BYTES_TO_TRY else ():
        with suppress(Unreadable, TooLarge):
            _read(access, other, content, ImportOptions())
            return other
    return None


def other_sheets(access: Access, kind: Kind, content: bytes, read_now: Layout) -> list[str]:
    """After a matrix is stored: the workbook's other sheets that would change it further."""
    if kind != "matrix" or len(content) > _MOST_BYTES_TO_TRY:
        return []
    others = [name for name in read_now.sheets if name != read_now.sheet][:_MOST_SHEETS_TO_TRY]
    plans = ((n, preview(access, kind, content, ImportOptions(sheet=n)).plan) for n in others)
    return [name for name, plan in plans if plan and plan.lines]


def store(access: Access, kind: Kind, content: bytes, options: ImportOptions) -> Preview:
    # Reading may take seconds, so it comes before the team's turn is taken.
    reading = _read(access, kind, content, options)
    access.begin_change()
    access.db.expire_all()
    codes = _codes(access, reading, options)
    plan = _plan(access, reading, codes, options)
    if options.fingerprint not in (None, plan.fingerprint):
        raise Conflict("The team has changed since the preview, so nothing was imported.")
    for step in plan.steps:
        step()
    if reading.choices and not reading.exact:
        memory.remember_layout(access, kind, KnownLayout.of(reading.layout, reading.choices))
    access.db.flush()
    return Preview(reading.layout, reading.records, plan, codes=codes)


def template(access: Access, kind: Kind) -> Report:
    team = access.team
    return import_template(kind, team.name, team.today, list(tasks.by_name(access)))


def _read(access: Access, kind: Kind, content: bytes, options: ImportOptions) -> Reading:
    access.require("planner")
    zone = {"timezone": options.timezone or access.team.timezone}
    layouts = memory.layouts(access, kind) if options.remembered == "use" else []
    choices = options.choices.model_copy(update=zone)
    return read(kind, content, choices, tasks.by_name(access), layouts)


def _codes(access: Access, reading: Reading, options: ImportOptions) -> list[CodeReading]:
    records = reading.records
    return read_codes(access, records, options) if isinstance(records, Roster) else []


def _plan(
    access: Access, reading: Reading, codes: list[CodeReading], options: ImportOptions
) -> Plan:
    plan = Plan()
    match records := reading.records:
        case Matrix():
            plan_matrix(access, plan, records, options)
        case People():
            plan_people(access, plan, records, options)
        case Products():
            plan_products(access, plan, records, options)
        case Demand():
            plan_demand(access, plan, records, options)
        case Leave():
            plan_leave(access, plan, records.leave)
        case Roster():
            plan_roster(access, plan, records, codes, options)
    reading.layout.notes += plan.notes
    return plan
