"""A roster with a row for each shift that someone works."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from itertools import repeat

from app import limits
from app.sheets.cells import words
from app.sheets.cells.dates import time_of_day, written
from app.sheets.cells.grid import Cell, bad_cell, text_of
from app.sheets.cells.names import listed
from app.sheets.cells.numbers import any_number
from app.sheets.layout import Unreadable
from app.sheets.people.naming import person_name
from app.sheets.records import Duty
from app.sheets.schedules.codes import from_to, is_code
from app.sheets.schedules.days_down import days_of_column
from app.sheets.tables.body import carried_down, drop_totals
from app.sheets.tables.date_columns import Moment, read_dates
from app.sheets.tables.evidence import DOUBT, SURE, choose, strongest
from app.sheets.tables.table import Column, Table, headed, is_any_of


def listed_duties(table: Table, people: Column, days: Column) -> Iterator[Duty]:
    drop_totals(table, people)
    for status in filter(is_any_of("status"), table.free):
        table.skip(
            table.rows_where(status, lambda c: words.is_word(c, "withdrawn")), "as cancelled"
        )
    _assign_times(table, days)
    codes = choose(table, "shift", strongest(_code_weights(table)), "the shifts")
    if not (codes or table.having("end")):
        raise Unreadable(
            "No column holds the shifts, or their start and end. Choose the columns.",
            option="columns",
        )
    owners = dict(carried_down(table, people))
    if table.having("date")[0].index < people.index:  # a shift that nobody has yet
        table.skip(table.rows_where(people, lambda cell: cell == ""), "for having no name")
    lists = words.has_word(people.heading, "people")
    found = []
    for row, (first, last, hours) in zip(table.rows, _spans(table, days), strict=True):
        code = table.grid.text(row, codes.index) if codes else ""
        name = person_name(table, owners[row], people)
        for day in range((last - first).days + 1 if first and last and (code or hours) else 0):
            assert first is not None
            for one in listed(name) if lists else [name]:
                found.append((one, first + dt.timedelta(day), code or hours, hours))
    ranges = defaultdict(set)
    for *_, code, hours in found:
        ranges[code].add(hours)
    for name, date, code, hours in found:
        yield Duty(name, date, code, hours if hours != code else "", len(ranges[code] - {""}) > 1)


def _assign_times(table: Table, days: Column) -> None:
    def is_clock(cell: Cell) -> bool:
        return time_of_day(cell) is not None and (
            any_number(cell) is None or (isinstance(cell, float) and cell < 1)
        )

    def holds_times(column: Column, *groups: str) -> bool:
        if (
            words.has_word(column.heading, "length", "pause", "total")
            or table.share(column, is_code) > 0.5
        ):
            return False
        said = words.has_word(column.heading, *groups)
        return table.share(column, time_of_day if said else is_clock) > 0.5

    if table.share(days, _is_timed) <= 0.5:
        table.assign(
            "start",
            lambda c: words.has_word(c.heading, "first_day") and holds_times(c, "first_day"),
            lambda c: holds_times(c, "first_day") and not words.has_word(c.heading, "last_day"),
        )
    if table.having("start") or table.share(days, _is_timed) > 0.5:
        table.assign(
            "end",
            lambda c: words.has_word(c.heading, "last_day") and holds_times(c, "last_day"),
            lambda c: holds_times(c, "last_day") and not is_any_of("hours")(c),
        )
    table.assign(
        "last_day", lambda c: headed("last_day", "date")(c) and table.share(c, written) > 0.5
    )


def _is_timed(cell: Cell) -> bool:
    stamp = written(cell)
    return bool(stamp and stamp.time not in (None, dt.time()))


def _code_weights(table: Table) -> dict[Column, float]:
    """With times at hand, a column of roles or places is not taken for the shifts."""
    texts = [c for c in table.free if table.sample(c) and table.share(c, written) < 0.5]
    weights = {
        column: 3 * words.made_of(column.heading, "shift", "name", "id", "series")
        + SURE * (table.share(column, is_code) > 0.3 and table.share(column, any_number) < 0.5)
        - 3 * (len(table.counts(column)) > max(0.9 * len(table.rows), 3))  # each row's own number
        for column in texts
    }
    if table.having("end") or any(weight > 0 for weight in weights.values()):
        return weights
    others = [c for c in texts if not is_any_of("about_person", "note", "id", "calendar", "day")(c)]
    return dict.fromkeys(others, SURE if len(others) == 1 else DOUBT)


def _spans(table: Table, days: Column) -> Iterator[tuple[dt.date | None, dt.date | None, str]]:
    """Each row's first and last day, and its times as a code."""
    sources = [source for _, source in carried_down(table, days)]
    stamps = [c for c in table.columns if c.role in ("date", "start", "end", "last_day")]
    cells = [entry for column in stamps for entry in table.cells(column) if written(entry[0])]
    known = read_dates(cells, table.choices, table.layout, heading=days.heading, in_a_run=True)
    starts: list[tuple[dt.date | None, dt.time | None]]
    if table.share(days, written) > 0.5:
        written_days = table.values(days, sources)
        known |= read_dates(
            (e for e in zip(written_days, sources, repeat(days.index)) if e[0] not in known),
            table.choices,
            table.layout,
        )
        starts = [known[cell] for cell in written_days]
    else:
        starts = [(day, None) for day in days_of_column(table, days, sources)]
    for row, (first, own_time) in zip(table.rows, starts, strict=True):
        start, end, until = (_cell(table, row, role) for role in ("start", "end", "last_day"))
        if first and start in known:
            first = known[start][0]
        start = _clock(known.get(start), start) or _clock((first, own_time), "")
        last = known[until][0] if until in known else first
        hours = from_to(start, _clock(known.get(end), end)) if table.having("end") else None
        if first and last and not 0 <= (last - first).days < limits.ROSTER_DAYS:
            cause = f"the last day, {last}, does not fit the first, {first}."
            raise bad_cell(row, table.having("last_day")[0].index, cause)
        if first and last and hours and last > first and hours[6:] <= hours[:5]:
            last -= dt.timedelta(1)  # the morning on which a night ends
        yield first, last, hours or (text_of(start) if table.having("start") else "")


def _cell(table: Table, row: int, role: str) -> Cell:
    return next((table.grid.cell(row, c.index) for c in table.columns if c.role == role), "")


def _clock(moment: Moment | tuple[dt.date | None, dt.time | None] | None, cell: Cell) -> Cell:
    return f"{moment[1]:%H:%M}" if moment and moment[1] is not None else cell
