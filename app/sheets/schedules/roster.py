"""The roster that a team works now: who has which code on which day."""

import datetime as dt
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from app import limits
from app.sheets.cells import words
from app.sheets.cells.dates import is_weekday, time_of_day
from app.sheets.cells.grid import Cell, bad_cell, place, text_of
from app.sheets.cells.marks import is_tick
from app.sheets.cells.names import Names, is_error, listed, same_name
from app.sheets.cells.numbers import any_number
from app.sheets.layout import Unreadable, quoted
from app.sheets.people.details import PERSON_WORDS
from app.sheets.people.naming import (
    holds_names,
    no_names,
    person_column,
    person_name,
    unheaded_names,
)
from app.sheets.records import Duty, Roster
from app.sheets.schedules.codes import from_to, hours_in, is_code, legend_of, meaning_of
from app.sheets.schedules.days_across import days_of_rows
from app.sheets.schedules.days_down import assign_day, days_of_column, drop_undated
from app.sheets.schedules.roster_list import listed_duties
from app.sheets.tables.body import carried_down, drop_furniture, is_tally
from app.sheets.tables.named_rows import keep_named_rows
from app.sheets.tables.table import Column, Table, headed
from app.sheets.tables.values import is_full_name, is_prose, repeated_rows
from app.sheets.tables.wide import task_likeness

MOST_CODES = 200
_AND = re.compile(r" (?:and|und|[&+]) ")


def read_roster(table: Table) -> Roster:
    dates: set[dt.date] = set()
    found = _by_day(table, dates) if table.header.days is None else _by_person(table, dates)
    names = Names("people", limits.WORKERS)
    duties = list(dict.fromkeys(duty._replace(worker=names.add(duty.worker)) for duty in found))
    dates |= {duty.date for duty in duties}
    first, last = min(dates, default=dt.date.min), max(dates, default=dt.date.min)
    if (last - first).days >= limits.ROSTER_DAYS:
        raise Unreadable(
            f"The roster runs from {first} to {last}. The limit is {limits.ROSTER_DAYS} days: "
            "check the dates, or split the file."
        )
    told = {duty.label: duty for duty in duties}
    if len(told) > MOST_CODES:
        raise Unreadable(
            f"The cells hold {len(told):,} different codes, and the limit is {MOST_CODES}. If this "
            "is a roster, choose the columns.",
            option="columns",
        )
    end = max((c.index for c in table.columns if c.role not in (None, "ignore")), default=0) + 1
    beside = (table.grid.rows[row][end:] for row in table.rows[:40])
    legend = legend_of({duty.code for duty in duties}, [*table.skipped_rows, *beside])
    legend |= {d.label: f"{d.code} {d.hours}" for d in duties if d.hours and _is_work(d)}
    meanings = {label: meaning_of(label, legend.get(label, "")) for label in told}
    return Roster(duties, first, last, meanings)


def _is_work(duty: Duty) -> bool:
    """Leave may come with the hours of the shift that it replaces."""
    return meaning_of(duty.code).kind in (None, "shift") and hours_in(duty.hours) is not None


def _by_person(table: Table, dates: set[dt.date]) -> Iterator[Duty]:
    days = days_of_rows(table)
    table.skip_if(lambda row: row not in days, "for having no days")
    drop_furniture(table)
    side = next(iter(table.having("shift")), None) or person_column(table) or _side_column(table)
    cells = {row: [table.grid.cell(row, at) for at in days[row]] for row in table.rows}
    codes = Counter(text_of(cell) for line in cells.values() for cell in line if cell != "")
    labels = {row: table.grid.text(row, side.index) for row in table.rows}
    if not side.chosen and _has_names_inside(list(labels.values()), codes):
        side.role = "shift"
    ends = _rows_of_ends(labels, cells) if side.role == "person" else {}
    table.skip(ends.values(), "as the ends of the shifts above")
    if side.role == "person":
        _drop_other_rows(table, side, cells, codes)
    else:
        table.skip_if(lambda row: not any(cells[row]) or is_tally(labels[row]), "as no shift")
    table.layout.orientation = "rows"
    dates.update(date for row in table.rows for date in days[row].values())
    seen: dict[tuple[str, dt.date], int] = {}
    for row, source in (
        carried_down(table, side)
        if side.role == "shift"
        else zip(table.rows, table.rows, strict=True)
    ):
        label = person_name(table, source, side)
        by_date = defaultdict(list)
        for at, date in days[row].items():
            by_date[date].append(at)
        for date, columns in by_date.items():
            if side.role == "shift":
                for at in columns:
                    yield from _named_in(table, row, table.columns[at], date, label)
                continue
            for code in _codes_of_day(table, row, columns, ends.get(row)):
                if (earlier := seen.setdefault((same_name(label), date), row)) != row:
                    raise Unreadable(
                        f"{quoted(label)} is there twice for {date}, in cells "
                        f"{place(earlier, side.index)} and {place(row, side.index)}. Remove one, "
                        "or give them different names."
                    )
                yield Duty(label, date, code)


def _rows_of_ends(labels: dict[int, str], cells: dict[int, list[Cell]]) -> dict[int, int]:
    """Where a person's row has the times of starting, the nameless row below with the ends."""

    def timed(row: int) -> list[bool]:
        return [
            ":" in (t := text_of(c)) and not hours_in(t) and bool(time_of_day(c))
            for c in cells[row]
        ]

    return {
        row - 1: row
        for row, label in labels.items()
        if not label and labels.get(row - 1) and any(timed(row)) and timed(row) == timed(row - 1)
    }


def _side_column(table: Table) -> Column:
    first = min(column.index for column in table.having("values") or table.columns)
    left = [column for column in table.free if column.index < first and table.sample(column)]
    side = table.assign(
        "shift", lambda c: c in left and table.share(c, is_code) > 0.5 and len(left) == 1
    )
    if (
        side := side
        or unheaded_names(table, among=left)
        or table.assign("person", headed("id"), left.__contains__)
    ):
        return side
    raise no_names()


def _has_names_inside(labels: list[str], cells: Collection[str]) -> bool:
    """Whether the margin has the shifts, and each cell the people on one."""
    entries = [entry for cell in list(cells)[:200] for entry in listed(cell)]
    labels = [label for label in labels if label]
    if not entries or 3 * sum(map(is_code, entries)) > len(entries):
        return False
    are_shifts = 2 * sum(map(is_code, labels)) > len(labels)
    return are_shifts or task_likeness(entries, ()) <= -0.4 < task_likeness(labels, ())


def _named_in(table: Table, row: int, column: Column, date: dt.date, code: str) -> Iterator[Duty]:
    entries = listed(table.grid.cell(row, column.index))
    for name in (part for entry in entries for part in _AND.split(entry)):
        if not words.is_word(name, "nobody"):
            yield Duty(table.as_name(name, row, column), date, code)


def _drop_other_rows(
    table: Table, side: Column, cells: dict[int, list[Cell]], codes: Counter[str]
) -> None:
    labels = {row: table.grid.text(row, side.index) for row in table.rows}
    filled = {row: [cell for cell in cells[row] if cell != ""] for row in table.rows}
    worded = {row for row, own in filled.items() if None in map(any_number, set(own))}
    last_name = max((r for r in worded if labels[r] and labels[r] not in codes), default=0)

    def is_legend(row: int) -> bool:
        first, *others = (text_of(cell) for cell in table.grid.rows[row] if cell != "")
        used = codes[first] > sum(text_of(cell) == first for cell in cells[row])
        is_apart = row > last_name + 1 or labels[row] == first
        return used and is_apart and any_number(first) is None and bool(others)

    def is_note(row: int) -> bool:
        if words.is_word(labels[row], "note", "nobody", "calendar", "leave", "about_day"):
            return not words.is_word(labels[row], "leader")
        unique = all(codes[text_of(c)] == 1 and " " in text_of(c) for c in filled[row])
        return unique and not is_full_name(labels[row]) and not any(map(is_code, filled[row]))

    table.skip_if(is_legend, "as a legend")
    if worded and 2 * len(worded) >= sum(
        not _is_sum(labels[row], own) for row, own in filled.items() if own
    ):
        table.skip_if(lambda r: filled[r] and _is_sum(labels[r], filled[r]), "as totals")
    table.skip_if(lambda row: filled[row] and labels[row] and is_note(row), "as no person")
    # The row below each name may say where they work. A nameless row of codes is a fault.
    named = {cell for row, own in filled.items() if labels[row] for cell in own}
    under = [row for row in table.rows if filled[row] and not labels[row] and labels.get(row - 1)]
    if not any(cell in named or is_code(cell) for row in under for cell in filled[row]):
        table.skip(under if under[1:] else (), "as remarks on the row above")
    keep_named_rows(table, side)
    table.skip_if(lambda row: not filled[row], "for having no shift")


def _is_sum(label: str, cells: list[Cell]) -> bool:
    """Numbers all along, and no name beside them."""
    if any(any_number(cell) is None for cell in cells if cell != ""):
        return False
    is_name = task_likeness([label], ()) < 0 and not words.has_word(
        label, "shift_name", "tally", "total"
    )
    return not is_name or label.startswith("On ")


def _codes_of_day(
    table: Table, row: int, columns: list[int], below: int | None = None
) -> list[str]:
    filled = {at: cell for at in columns if (cell := _code_cell(table, row, at)) != ""}
    if columns[1:] and all(is_tick(cell) or text_of(cell) == "1" for cell in filled.values()):
        shifts = {at: table.grid.text(table.header.last, at) for at in columns}
        if len(set(shifts.values()) - {""}) == len(columns):
            return [shifts[at] for at in filled]
    cells = [
        cell
        for at, cell in filled.items()
        if len(filled) == 1 or not words.is_word(table.grid.cell(table.header.last, at), "pause")
    ]
    if below is not None:
        cells += [cell for at in filled if (cell := _code_cell(table, below, at)) != ""]
    are_ends = len(cells) > 1 and not any(hours_in(text_of(cell)) for cell in cells[:2])
    if are_ends and (both := from_to(cells[0], cells[1])):
        clocks = [cell for cell in cells[2:] if ":" in text_of(cell)]
        second = from_to(*clocks[:2]) if clocks[1:] else None
        return [both, second] if second and second[:5] >= both[6:] else [both]
    codes = [cell for cell in cells if any_number(cell) is None] or cells
    return list(map(text_of, codes))


def _code_cell(table: Table, row: int, column: int) -> Cell:
    """A merged cell holds its code for each of its days, as for a week of leave."""
    cell = table.grid.cell(*table.grid.origins.get((row, column), (row, column)))
    if is_error(cell) or len(text_of(cell)) > limits.NAME_LENGTH:
        raise bad_cell(row, column, f"{quoted(text_of(cell))} is no code of a shift.")
    return cell


def _by_day(table: Table, dates: set[dt.date]) -> Iterator[Duty]:
    drop_furniture(table)
    days = assign_day(table)
    drop_undated(table, days)
    if people := _people_listed(table, days):
        yield from listed_duties(table, people, days)
        return
    found = dict(zip(table.rows, days_of_column(table, days, table.rows), strict=True))
    dates.update(filter(None, found.values()))
    table.layout.orientation = "columns"
    headed_columns = [c for c in table.free if c.heading and not _is_no_person(table, c)]
    cells = _texts(table, headed_columns)
    inside = _has_names_inside([column.heading for column in headed_columns], cells)
    for column in headed_columns:
        is_count = (
            not inside
            and len(table.sample(column)) > 0
            and _is_sum(column.heading, table.sample(column))
        )
        if not (is_count and any(any_number(cell) is None for cell in cells)):
            column.role = "on_shift" if inside else "values"
    headings = Names("people", limits.WORKERS)
    for column in table.having("values") + table.having("on_shift"):
        label = table.as_name(column.heading, table.header.last, column)
        if column.role == "values":
            headings.add_once(label, table.heading_place(column))
        for row, date in found.items():
            if date and column.role == "on_shift":
                yield from _named_in(table, row, column, date, label)
            elif date:
                yield from (Duty(label, date, c) for c in _codes_of_day(table, row, [column.index]))


def _is_no_person(table: Table, column: Column) -> bool:
    heading = column.heading
    return (
        is_tally(heading)
        or words.is_word(heading, "note", "nobody", "calendar", "day", "month", "year", "legend")
        or words.is_word(heading, "shift")
        or (not is_full_name(heading) and table.share(column, is_prose) > 0.5)
    )


def _people_listed(table: Table, days: Column) -> Column | None:
    """The column of names, where each row is one person's shift."""
    if table.having("person") or table.having("values") or table.having("on_shift"):
        return next(iter(table.having("person")), None)
    free = [column for column in table.free if table.share(column, is_code) < 0.3]
    # `Employee` heads names, and `Employee 1` is one.
    titled = [c for c in free if words.mentions(c.heading, *PERSON_WORDS[:-1])]
    plain = [
        c for c in titled if any(headed(group, *PERSON_WORDS)(c) for group in PERSON_WORDS[:-1])
    ]
    named = [c for c in titled if holds_names(table, c) and not c.heading[-1].isdecimal()]
    if (plain or named) and (people := person_column(table)):
        return people
    repeats = repeated_rows(table, [days]) if table.share(days, is_weekday) < 0.5 else 0
    timed = any(words.has_word(column.heading, "first_day", "shift") for column in table.free)
    several = (repeats or timed) and any(holds_names(table, column) for column in free)
    is_list = 3 * repeats >= len(table.rows) > 1 or several
    if is_list and 2 * sum(is_code(column.heading) for column in table.free) <= len(table.free):
        return unheaded_names(table, among=free)
    return None


def _texts(table: Table, columns: list[Column]) -> set[str]:
    return {text_of(cell) for column in columns for cell in table.counts(column)}
