"""A roster with a row for each shift that someone works."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import repeat

from app import limits
from app.sheets.cells import words
from app.sheets.cells.dates import time_of_day, written
from app.sheets.cells.grid import Cell, bad_cell, text_of
from app.sheets.cells.names import listed
from app.sheets.cells.numbers import any_number
from app.sheets.layout import Unreadable
from app.sheets.people.naming import person_name, refuse_namesakes
from app.sheets.records import Duty
from app.sheets.schedules.codes import from_to, is_code, meaning_of
from app.sheets.schedules.days_down import days_of_column
from app.sheets.tables.body import carried_down, drop_totals, repeats
from app.sheets.tables.date_columns import Moment, read_dates, stated_zone
from app.sheets.tables.evidence import DOUBT, SURE, choose, strongest
from app.sheets.tables.table import Column, Table, headed, is_any_of
from app.sheets.tables.values import numbers_in

_Listed = tuple[str, dt.date, str, str]
"""A name, date, code and hours."""


def listed_duties(table: Table, people: Column, days: Column) -> Iterator[Duty]:
    drop_totals(table, people)
    table.skip(table.rows_where(people, lambda c: words.is_word(c, "nobody")), "as open shifts")
    refuse_namesakes(table, people)
    for status in filter(is_any_of("status"), table.free):
        table.skip(
            table.rows_where(status, lambda c: words.is_word(c, "withdrawn")), "as cancelled"
        )
    _assign_times(table, days)
    length = _length_column(table)
    codes = choose(table, "shift", strongest(_code_weights(table)), "the shifts")
    if not (codes or length or table.having("end")):
        raise Unreadable(
            "No column holds the shifts, or their start and end. Choose the columns.",
            option="columns",
        )
    # A list may name each person only in the first of their rows. Else nobody has that shift yet.
    nameless = table.rows_where(people, lambda cell: cell == "")
    is_grouped = 2 * len(nameless) > len(table.rows) or not repeats(table, people)
    if days.index < people.index or not is_grouped:
        table.skip(nameless, "as open shifts")
    owners, away = dict(carried_down(table, people)), _absences(table)
    lists = words.has_word(people.heading, "people")
    found = []
    for row, (first, last, hours) in zip(table.rows, _spans(table, days, length), strict=True):
        code = away.get(row) or (table.grid.text(row, codes.index) if codes else "")
        name = person_name(table, owners[row], people)
        for day in range((last - first).days + 1 if first and last and (code or hours) else 0):
            assert first is not None
            for one in listed(name) if lists else [name]:
                found.append((one, first + dt.timedelta(day), code or hours, hours))
    found = _joined(found)
    ranges = defaultdict(set)
    for *_, code, hours in found:
        ranges[code].add(hours)
    for name, date, code, hours in found:
        yield Duty(name, date, code, hours if hours != code else "", len(ranges[code] - {""}) > 1)


def _absences(table: Table) -> dict[int, str]:
    """A row may keep its planned shift, and say `Sick` or `Holiday` in another column."""
    found: dict[int, str] = {}
    for column in table.free:
        if words.has_word(column.heading, "note", "about_person") and not is_any_of("status")(
            column
        ):
            continue
        rows = table.rows_where(column, partial(_is_absence, column))
        found |= {row: table.grid.text(row, column.index) for row in rows}
        if rows:
            table.layout.note(f"Leave in {column.label} takes the place of the row's shift.")
    return found


def _is_absence(column: Column, cell: Cell) -> bool:
    """Not the `AL` of Alabama, or `Holiday cover`."""
    text = text_of(cell)
    if words.has_word(column.heading, "leave"):
        return meaning_of(text).kind == "leave"
    return len(text) > 3 and (words.is_word(text, "away") or words.made_of(text, "leave", "away"))


def _joined(duties: list[_Listed]) -> list[_Listed]:
    """Times without a code that follow on each other, as calls, lunch and calls, are one shift."""
    joined: list[_Listed] = []
    for name, date, code, hours in duties:
        start = joined[-1][3][:5] if joined else ""
        before = f"{start}-{hours[:5]}"
        if code == hours and start < hours[:5] and joined[-1:] == [(name, date, before, before)]:
            joined.pop()
            code = hours = f"{start}-{hours[6:]}"
        joined.append((name, date, code, hours))
    return joined


def _length_column(table: Table) -> Column | None:
    """The hours of a shift whose end is not given."""
    if table.having("end") or not table.having("start"):
        return None
    return table.assign(
        "duration",
        lambda column: (
            any(headed(group, "shift", "hours", "length")(column) for group in ("hours", "length"))
            and 0 < max(numbers_in(table, column), default=0) <= 24
        ),
    )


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


def _spans(
    table: Table, days: Column, length: Column | None
) -> Iterator[tuple[dt.date | None, dt.date | None, str]]:
    """Each row's first and last day, and its times as a code."""
    sources = [source for _, source in carried_down(table, days)]
    stamps = [c for c in table.columns if c.role in ("date", "start", "end", "last_day")]
    cells = [entry for column in stamps for entry in table.cells(column) if written(entry[0])]
    known = read_dates(
        cells,
        table.choices,
        table.layout,
        heading=days.heading,
        in_a_run=True,
        zone=stated_zone(table),
    )
    starts: list[tuple[dt.date | None, dt.time | None]]
    if table.share(days, partial(written, serial=True)) > 0.5:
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
        if (
            length
            and (time := time_of_day(start))
            and (n := any_number(_cell(table, row, "duration")))
        ):
            ends = dt.datetime.combine(dt.date.min, time) + dt.timedelta(hours=n % 24)
            hours = f"{time:%H:%M}-{ends:%H:%M}"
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
