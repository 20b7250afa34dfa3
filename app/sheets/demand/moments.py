"""When each amount of demand came in: which columns say so, and what they say."""

import datetime as dt
import re
from collections.abc import Iterator
from functools import cache
from itertools import pairwise, repeat
from statistics import median

from app.sheets.cells import words
from app.sheets.cells.dates import MONTHS, WEEKDAYS, is_weekday, time_of_day, written
from app.sheets.cells.grid import Cell, bad_cell, text_of
from app.sheets.choices import Role
from app.sheets.layout import NoTable, quoted
from app.sheets.tables.body import carried_down, drop_totals
from app.sheets.tables.date_columns import Moment, in_zone, read_dates, stated_zone, zone_in
from app.sheets.tables.evidence import DOUBT, SURE, choose, strongest
from app.sheets.tables.table import Column, Table, headed, is_any_of
from app.sheets.tables.values import holds_counts, keys, repeated_rows

DATE_PARTS: tuple[Role, ...] = ("year", "month", "day")
_LONGEST_CASE = 90
"""Days from an order to its delivery, or from a ticket's opening to its close."""


def assign_date(table: Table) -> None:
    """In a column, in three, or over each column."""
    across = [column for column in table.columns if written(column.heading)]
    if across and not table.having("date"):
        table.layout.orientation = "columns"
        for column in across:
            column.role = column.role or "values"
        return
    if table.having("date"):
        return
    if not table.having("year") and choose(table, "date", _date_weights(table), "the date"):
        return
    for part in DATE_PARTS:
        table.assign(part, is_any_of(part))
    if not all(map(table.having, DATE_PARTS)):
        for column in table.columns:
            column.role = column.role if column.chosen else None
        if not table.assign("date", headed("date")):
            raise NoTable(
                "No column of dates was found. Head it “Date”, with dates such as 2026-03-31, or "
                "choose it.",
                option="columns",
            )


def _date_weights(table: Table) -> dict[Column, float]:
    def holds_dates(column: Column) -> bool:
        says_so = words.mentions(column.heading, "date")
        share = table.share(column, lambda cell: written(cell, serial=says_so))
        return share > 0.5 or (says_so and not table.rows)

    dated = list(filter(holds_dates, table.free))
    for test in (
        lambda c: not words.has_word(c.heading, "export", "week_start", "week_end"),
        lambda c: len(table.counts(c)) > 1,
        lambda c: not words.has_word(c.heading, "last_day"),
    ):
        dated = list(filter(test, dated)) or dated
    if len(dated) < 2:
        return dict.fromkeys(dated, SURE)
    lead = {a: all(_leads(table, a, b) for b in dated if b is not a) for a in dated[:8]}
    named = {column: is_any_of("date")(column) for column in lead}
    return strongest({c: DOUBT + 2 * lead[c] + named[c] * (sum(named.values()) == 1) for c in lead})


def _leads(table: Table, one: Column, other: Column) -> bool:
    """Whether work comes in at `one`: the start of what `other` ends, or its day told finer."""
    gaps, finer, coarser = [], False, False
    for cells in keys(table, [one, other])[:300]:
        a, b = (written(cell, serial=True) for cell in cells)
        if a and b and (orders := a.days.keys() & b.days.keys()):
            days = min(((b.days[order] - a.days[order]).days for order in orders), key=abs)
            timed = a.time is not None and b.time is not None
            gaps.append(days + (_hours(b.time) - _hours(a.time)) / 24 * timed)
            finer |= bool(_hours(a.time)) and b.time is None
            coarser |= bool(_hours(b.time)) and a.time is None
    more_rows = repeated_rows(table, [other]) - repeated_rows(table, [one])
    if gaps and median(gaps) == 0 and more_rows and (finer or coarser):
        return more_rows > 0
    return bool(gaps) and min(gaps) >= 0 and median(gaps) <= _LONGEST_CASE


def _hours(time: dt.time | None) -> float:
    return time.hour + time.minute / 60 + time.second / 3600 if time else 0


def assign_time(table: Table) -> None:
    if not any(map(_hours, _stamped(table))):
        weights = strongest({column: _time_weight(table, column) for column in table.free})
        choose(table, "time", weights, "the time of day", otherwise="No: it is a length of time")
    drop_totals(table, *table.having("time"))


def _time_weight(table: Table, column: Column) -> float:
    """04:10 may be early in the morning, or how long a call took."""
    heading, dates = column.heading, _date_columns(table)
    says_so = is_any_of("time")(column) or headed("time", "first_day")(column)
    if not table.sample(column):
        return SURE * says_so
    clocks = table.share(column, lambda cell: re.search(r"\d[:h]\d\d|\d ?[apAP]", text_of(cell)))
    if table.share(column, time_of_day) <= 0.5 or (clocks <= 0.5 and not says_so):
        return 0
    if table.share(column, written) > 0.5:  # of another event, or it would be the date
        return 0
    if words.mentions(heading, "handling", "talk", "after_talk", "wait", "mean", "total", "length"):
        return 0
    times = [time for time in map(time_of_day, table.counts(column)) if time]
    on_grid = not any(map(_is_off_grid, times))
    tells_rows = repeated_rows(table, dates) > repeated_rows(table, [*dates, column])
    if clocks <= 0.5:
        return 3 * (on_grid or tells_rows)
    # A few lengths of time may all end in 0 or 5 by chance.
    on_grid = on_grid and (len(times) > 5 or not any(time.minute % 15 for time in times))
    beside_date = any(abs(column.index - date.index) == 1 for date in dates)
    after_amounts = any(holds_counts(table, c) for c in table.free if c.index < column.index)
    hours = sorted(map(_hours, times))
    return (
        1.5 * says_so
        + 3 * (table.share(column, lambda cell: re.search("(?i)[ap]\\.?m|-", text_of(cell))) > 0.5)
        + 1.5 * on_grid
        + 1.5 * _runs_through_days(table, dates, column)
        + beside_date
        + 0.5 * tells_rows
        + 0.5 * (median(hours) >= 7)
        - (after_amounts and not beside_date)
        - 3 * (hours[-1] < 1 and not on_grid)
        - 0.5 * (median(hours) < 7 and not on_grid and not says_so)
        - 0.5 * words.has_word(heading, "last_day")
    )


def _runs_through_days(table: Table, dates: list[Column], column: Column) -> bool:
    """Whether the times of each day are in order, as lengths of time are not."""
    rows = [(key[:-1], time_of_day(key[-1])) for key in keys(table, [*dates, column])[:500]]
    steps = [b > a for (d, a), (e, b) in pairwise(rows) if d == e and a and b and a != b]
    return len(steps) > 4 and not 0.1 < sum(steps) / len(steps) < 0.9


def _is_off_grid(time: dt.time) -> bool:
    return bool(time.second or time.minute % 5)


def _date_columns(table: Table) -> list[Column]:
    return [column for column in table.columns if column.role in ("date", *DATE_PARTS)]


def moment_columns(table: Table) -> list[Column]:
    return _date_columns(table) + table.having("time")


def _stamped(table: Table) -> list[dt.time]:
    cells = [cell for column in table.having("date") for cell in list(table.counts(column))[:500]]
    stamps = (written(cell, serial=True) for cell in cells)
    return [stamp.time for stamp in stamps if stamp and stamp.time]


def has_odd_times(table: Table) -> bool:
    """Single calls and sales come at any minute, and a report's intervals do not."""
    own = [time_of_day(cell) for column in table.having("time") for cell in table.counts(column)]
    times = {time for time in own or _stamped(table) if time}
    return 3 * sum(map(_is_off_grid, times)) > len(times) > 1


def times(table: Table) -> Iterator[dt.time | None]:
    for column in table.having("time"):
        read = cache(time_of_day)
        for cell, row, index in table.cells(column):
            if cell != "" and read(cell) is None:
                cause = "is not a time of day from 00:00 to 23:59."
                raise bad_cell(row, index, f"{quoted(text_of(cell))} {cause}")
            yield read(cell)
        return
    yield from repeat(None, len(table.rows))


def moments(table: Table) -> Iterator[Moment]:
    """Of each row, in the team's time zone."""
    found = _days(table)
    for column in table.having("time"):
        pairs = zip(found, times(table), strict=True)
        found = ((date, time or own_time) for (date, own_time), time in pairs)
        if zone := zone_in(column.heading) or stated_zone(table):
            found = map(cache(lambda at: in_zone(at, zone, table.choices, table.layout)), found)
    if length := _length_if_ending(table):
        table.layout.note("The times are those at which intervals end. Each counts at its start.")
        found = map(cache(lambda moment: _earlier(moment, length)), found)
    return found


def _length_if_ending(table: Table) -> dt.timedelta | None:
    """Of the intervals, where only their ends are given."""
    own = table.having("time")
    heading = words.key((own or _date_columns(table))[0].heading).split()
    if {"end", "ending", "ended", "ende"}.isdisjoint(heading) or has_odd_times(table):
        return None
    found = [time_of_day(cell) for c in own for cell in table.counts(c)] or _stamped(table)
    hours = sorted({_hours(time) for time in found if time})
    step = min((later - hour for hour, later in pairwise(hours)), default=0)
    return dt.timedelta(minutes=round(60 * step)) if step <= 1 else None


def _earlier(moment: Moment, length: dt.timedelta) -> Moment:
    date, time = moment
    if time is None:
        return moment
    start = dt.datetime.combine(date, time) - length
    return start.date(), start.time().replace(fold=time.fold)


def _days(table: Table) -> Iterator[Moment]:
    if not table.having("date"):
        return ((_date_of_parts(table, row), None) for row in table.rows)
    column = table.having("date")[0]
    # Only a table with several rows a day leaves the date out below its first.
    if table.having("task") or table.having("time"):
        sources = [source for _, source in carried_down(table, column)]
    else:
        sources = table.rows
    named = next((c for c in table.free if table.share(c, is_weekday) > 0.9), None)
    written_days = table.values(column, sources)
    names = dict(zip(written_days, table.values(named, sources), strict=True)) if named else {}
    weekdays = {cell: WEEKDAYS.get(words.key(name)) for cell, name in names.items()}
    cells = zip(written_days, sources, repeat(column.index))
    zone = None if table.having("time") else stated_zone(table)
    days = read_dates(
        cells, table.choices, table.layout, heading=column.heading, weekdays=weekdays, zone=zone
    )
    return map(without_midnight(days).__getitem__, written_days)


def without_midnight(days: dict[Cell, Moment]) -> dict[Cell, Moment]:
    """00:00 on every date is no time of day; a bare date among times is their midnight."""
    timed = any(time not in (None, dt.time()) for _, time in days.values())
    return {
        cell: (date, (time or dt.time()) if timed else None) for cell, (date, time) in days.items()
    }


def _date_of_parts(table: Table, row: int) -> dt.date:
    parts = [table.having(role)[0].index for role in DATE_PARTS]
    year, month, day = (table.grid.text(row, column) for column in parts)
    found = written(f"{year}-{MONTHS.get(words.key(month), month)}-{day}")
    if found is None or "ymd" not in found.days:
        raise bad_cell(row, parts[2], f"{quoted(f'{year}-{month}-{day}')} is not a date.")
    return found.days["ymd"]
