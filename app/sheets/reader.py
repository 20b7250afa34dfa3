"""The one way in: `read` takes a file's bytes and gives its records, or refuses with the cause."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial

from app import limits
from app.errors import TooLarge
from app.sheets.cells import words
from app.sheets.cells.grid import Grid, text_of
from app.sheets.choices import Choices, Kind
from app.sheets.demand.reading import read_demand
from app.sheets.files.delimited import read_delimited
from app.sheets.files.isolation import call_capped
from app.sheets.files.workbook import Workbook, is_workbook, unpacked_size
from app.sheets.known_layouts import KnownLayout
from app.sheets.layout import Layout, NoTable, Unreadable, question, quoted, some
from app.sheets.matrix.reading import read_matrix
from app.sheets.people.reading import read_people
from app.sheets.products.reading import read_products
from app.sheets.records import Demand, Leave, Matrix, People, Products, Records, Roster
from app.sheets.schedules.days_across import header_across
from app.sheets.schedules.days_down import header_down
from app.sheets.schedules.leave import read_leave
from app.sheets.schedules.roster import read_roster
from app.sheets.tables.header import Header, find_header
from app.sheets.tables.table import Table

MOST_SHEETS = 60
_IN_PROCESS_BYTES = 256 * 2**10
_LEAST_MEMORY = 384 * 2**20
_MOST_MEMORY = 1536 * 2**20
_SHEET_WORDS: dict[Kind, tuple[str, ...]] = {
    "matrix": ("matrix_sheet",),
    "people": ("people", "person"),
    "products": ("product",),
    "demand": ("demand_sheet",),
    "leave": ("away",),
    "roster": ("roster_sheet",),
}


@dataclass(frozen=True)
class Reading:
    records: Records
    layout: Layout
    exact: bool = False
    """The file is one of our own exports."""
    choices: Choices | None = None
    """Those that were given, with those remembered for the layout."""


@dataclass(frozen=True)
class _Known:
    tasks: list[str]
    layouts: list[KnownLayout]


def read(
    kind: Kind,
    data: bytes,
    choices: Choices | None = None,
    known_tasks: Collection[str] = (),
    known_layouts: Sequence[KnownLayout] = (),
) -> Reading:
    """Raises `Unreadable` or `TooLarge`.

    A team's `known_tasks` help to tell what is a task. The first of its `known_layouts` that fits
    gives the choices that are not made now.
    """
    require_small(data)
    call = partial(
        _read, kind, data, choices or Choices(), _Known(list(known_tasks), list(known_layouts))
    )
    if is_workbook(data):
        return call_capped(call, min(_MOST_MEMORY, _LEAST_MEMORY + 6 * unpacked_size(data)))
    return call() if len(data) <= _IN_PROCESS_BYTES else call_capped(call, _MOST_MEMORY)


def require_small(data: bytes) -> None:
    if len(data) > limits.UPLOAD_BYTES:
        raise TooLarge(f"The file is over {limits.UPLOAD_BYTES // 2**20} MB, the limit. Split it.")


def _read(kind: Kind, data: bytes, choices: Choices, known: _Known) -> Reading:
    if is_workbook(data):
        return _read_workbook(kind, Workbook(data), choices, known)
    layout = Layout()
    with _shown_in_refusal(layout):
        return _read_grid(kind, read_delimited(data, choices, layout), choices, layout, known)


@contextmanager
def _shown_in_refusal(layout: Layout) -> Iterator[None]:
    try:
        yield
    except Unreadable as refusal:
        refusal.layout = layout
        raise


def _read_workbook(kind: Kind, book: Workbook, choices: Choices, known: _Known) -> Reading:
    def attempt(name: str) -> Reading | Unreadable:
        layout = Layout(sheets=book.names[:MOST_SHEETS], sheet=name)
        try:
            with _shown_in_refusal(layout):
                return _read_grid(kind, book.grid(name), choices, layout, known)
        except Unreadable as refusal:
            return refusal.with_traceback(None)

    with _shown_in_refusal(Layout(sheets=book.names[:MOST_SHEETS])):
        if choices.sheet is not None:
            names = [
                n for n in book.names if n.casefold().strip() == choices.sheet.casefold().strip()
            ]
        else:
            names = book.visible or book.names
        if not 0 < len(names) <= MOST_SHEETS:
            raise _ask_sheet(book.names)
        outcomes = {name: attempt(name) for name in names}
        name = _likeliest_sheet(kind, outcomes)
    outcome = outcomes[name]
    if others := [quoted(other) for other in book.names if other != name]:
        outcome.layout.note(f"The sheet {quoted(name)} was read, and not {some(others)}.")
    if isinstance(outcome, Unreadable):
        raise outcome
    return outcome


def _likeliest_sheet(kind: Kind, outcomes: dict[str, Reading | Unreadable]) -> str:
    """A sheet with a faulty table still counts: an older copy must not be read in its place."""
    filled = [name for name, outcome in outcomes.items() if outcome.layout.top_rows]
    tables = [name for name in filled if not isinstance(outcomes[name], NoTable)]
    tables = [name for name in tables if outcomes[name].layout.remembered] or tables
    exported = [name for name in tables if getattr(outcomes[name], "exact", False)]
    named = [name for name in filled if words.has_word(name, *_SHEET_WORDS[kind])]
    doubtful = [name for name in filled if getattr(outcomes[name], "option", "") == "orientation"]
    likely = [name for name in filled if name in tables or name in doubtful]
    candidates = (
        exported or [n for n in named if n in likely] or tables or filled or list(outcomes)[:1]
    )
    if len(candidates) > 1:
        raise _ask_sheet(candidates)
    return candidates[0]


def _ask_sheet(names: list[str]) -> Unreadable:
    return question(
        f"Which sheet holds the table: {some(map(quoted, names))}? Choose the sheet.",
        "sheet",
        {name: name for name in names[:MOST_SHEETS]},
    )


def _read_grid(kind: Kind, grid: Grid, choices: Choices, layout: Layout, known: _Known) -> Reading:
    if any(grid.rows):
        layout.top_rows = [[text_of(cell)[:60] for cell in row[:15]] for row in grid.rows[:15]]
    header, choices = _recalled(kind, grid, choices, known.layouts, layout)
    table = Table(grid, kind, header, choices, layout)
    try:
        records = _records(table, known.tasks)
    finally:
        table.describe()
    names = _names(records)
    if not names[0]:
        raise NoTable(f"There is nothing to import below the header in row {layout.header_row}.")
    for spellings in () if table.exact else names:
        first: dict[str, str] = {}
        for name in spellings:
            if (other := first.setdefault(words.key(name) or name, name)) != name:
                layout.note(f"{quoted(other)} and {quoted(name)} were read as different names.")
                break
    return Reading(records, layout, table.exact, choices)


def _header(kind: Kind, grid: Grid, row: int | None) -> Header:
    found = header_across(grid, row) if kind in ("roster", "leave") else None
    if kind == "roster" and row is None:
        found = found or header_down(grid)
    return found or find_header(grid, kind, row)


def _recalled(
    kind: Kind, grid: Grid, choices: Choices, layouts: Sequence[KnownLayout], layout: Layout
) -> tuple[Header, Choices]:
    """The header, and the choices with those that were made for an earlier file like this."""
    for known in layouts:
        with suppress(Unreadable):
            header = _header(kind, grid, choices.header_row or known.choices.get("header_row"))
            if known.fits(header.headings) and not header.exact:
                layout.remembered = True
                return header, known.applied(header.headings, choices)
    return _header(kind, grid, choices.header_row), choices


def _records(table: Table, known_tasks: list[str]) -> Records:
    match table.kind:
        case "matrix":
            return read_matrix(table, known_tasks)
        case "people":
            return read_people(table)
        case "products":
            return read_products(table, known_tasks)
        case "demand":
            return read_demand(table, known_tasks)
        case "leave":
            return read_leave(table)
        case "roster":
            return read_roster(table)


def _names(records: Records) -> list[list[str]]:
    """The names of what the file is about, and then those of its tasks."""
    match records:
        case Matrix():
            return [[person.name for person in records.workers], records.tasks]
        case People():
            return [[person.name for person in records.workers]]
        case Products():
            return [[product.name for product in records.products], records.tasks]
        case Demand():
            return [list(dict.fromkeys(records.tasks))]
        case Leave():
            return [[absence.worker for absence in records.leave]]
        case Roster():
            return [list(dict.fromkeys(duty.worker for duty in records.days))]
