"""Leaving one row per name, where each person, product or task has a row."""

import re
from collections.abc import Iterator
from functools import lru_cache

from app import limits
from app.sheets.cells import words
from app.sheets.cells.grid import Cell, text_of
from app.sheets.cells.marks import is_mark
from app.sheets.cells.numbers import any_number
from app.sheets.layout import Answer, Unreadable, quoted
from app.sheets.tables.body import drop_totals, is_lone, is_remark, is_tally
from app.sheets.tables.table import Column, Table

_PROSE = re.compile(r"\S+( [a-z]+)+[.!]?")


def keep_named_rows(table: Table, names: Column, *, tallies: bool = True) -> None:
    """`tallies` also drops counts such as `Needed`, which could be the names of products."""
    if table.exact:
        return
    grid = table.grid
    if len(set(table.values(names))) > 2 * limits.WORKERS:
        raise Unreadable(
            f"The table has {len(table.rows):,} rows. The limits are {limits.WORKERS:,} people, "
            f"{limits.PRODUCTS:,} products and {limits.TASKS} tasks."
        )
    before = table.columns[: names.index + 1]
    drop_totals(table, *before)
    table.skip_if(lambda row: _is_aside(table, row, names), "as a heading or remark")
    if tallies:
        _drop_tallies(table, names)
    named = [row for row in table.rows if grid.cell(row, names.index) != ""]
    end = next((c.index for c in table.columns if words.is_word(c.heading, "legend")), None)

    def is_nameless_extra(row: int) -> bool:
        if grid.cell(row, names.index) != "":
            return False
        right = [cell for cell in grid.rows[row][names.index : end] if cell not in ("", 0, "0")]
        labels = grid.rows[row][: names.index + 4]
        labelled = any(is_tally(cell) or words.has_word(cell, "total") for cell in labels)
        return not right or labelled or not named or row > named[-1] + 1

    table.skip_if(is_nameless_extra, "for having no name")
    sums = set(_rows_of_sums(table, names))
    for row in sorted(sums - table.kept):
        if grid.rows[row - 1] and grid.cell(row, names.index) != "":
            raise total_or_not(table, row, names, "adds up the rows above it")
    table.skip(sums, "as totals")


def _is_aside(table: Table, row: int, names: Column) -> bool:
    text = table.grid.text(row, names.index)
    if not is_lone(table, row):
        label = words.is_word(text, "remark") or (text.endswith(":") and is_remark(text))
        return label and not any(map(is_mark, table.grid.rows[row]))
    spans = table.grid.merged.get((row, names.index), (row, names.index))[1] > names.index + 1
    if spans or is_remark(text):
        return True
    if row == table.rows[-1]:
        return not table.grid.rows[row - 1] and _PROSE.fullmatch(text) is not None
    is_numbered_unit = words.is_word(text.rstrip("0123456789 "), "series")
    return is_numbered_unit or (words.has_word(text, "section") and len(text.split()) <= 4)


def _drop_tallies(table: Table, names: Column) -> None:
    """Counts stand at the top or the foot of a table. `Min` in its middle is a person."""
    labels = {row: table.grid.text(row, names.index) for row in table.rows}
    edge = set()
    for rows in (table.rows, reversed(table.rows)):
        for row in rows:
            if labels[row] and not (is_tally(labels[row]) or _is_set_apart(table, row, names)):
                break
            edge.add(row)
    edge.update(_summary_rows(table, names))
    table.skip_if(lambda row: row in edge and labels[row], "as totals")
    for row in table.rows:
        label = labels[row]
        starts = words.starts_with(label, "tally") and len(words.key(label).split()) > 2
        odd_foot = (
            row == table.rows[-1]
            and names.role == "person"
            and _sounds_counted(label)
            and not _sounds_counted(labels[table.rows[0]])
        )
        if row not in table.kept and (starts or odd_foot or words.has_word(label, "total")):
            raise total_or_not(table, row, names, "sounds like a total")


def _is_set_apart(table: Table, row: int, names: Column) -> bool:
    """A count below the people and a gap. `Cycle count` may be a task, and `Min Lee` a name."""
    label = table.grid.text(row, names.index)
    return (
        names.role == "person"
        and row != table.rows[0]
        and not table.grid.rows[row - 1]
        and words.has_word(label, "total", "tally")
        and not (label.istitle() and label.count(" ") == 1)
    )


def _summary_rows(table: Table, names: Column) -> range:
    """The foot of the table from its first sure count on, if all the rest sounds like counts."""
    grid = table.grid

    def is_name(row: int) -> bool:
        label = grid.text(row, names.index)
        return bool(label) and not (
            _is_summary(label) or _sounds_counted(label) or words.is_word(label, "about_task")
        )

    def opens(row: int) -> bool:
        return _is_set_apart(table, row, names) or _is_summary(grid.text(row, names.index))

    end = len(grid.rows)
    last_name = next(filter(is_name, reversed(table.rows)), end)
    return range(next(filter(opens, range(last_name + 1, end)), end), end)


def _is_summary(label: str) -> bool:
    """`Needed`, `% of team`, `People at level 3`."""
    bare = [word for word in words.key(label).split() if not word.isdecimal()]
    spelt_out = len(bare) > 2 and words.made_of(" ".join(bare), "tally_detail")
    return is_tally(label) or label.startswith("%") or spelt_out


def _sounds_counted(label: str) -> bool:
    """`Ideal number` does, and `Min Lee` does not."""
    found = [word for word in words.key(label).split() if len(word) > 3 or not label.istitle()]
    return any(
        words.is_word(word, "tally", "tally_detail") or word == "number"
        for word in found
        if len(word) > 2
    )


def _rows_of_sums(table: Table, names: Column) -> Iterator[int]:
    """The last row, if each of its numbers is its column's sum, or a count of its holders."""
    if len(table.rows) < 3:
        return
    *others, last = table.rows
    pairs = [
        (foot, list(map(_counted, table.values(column, others))))
        for column in table.columns[names.index + 1 :][:30]
        if (foot := any_number(table.grid.cell(last, column.index))) is not None
    ]
    nameless = table.grid.cell(last, names.index) == ""
    if not nameless and (len(pairs) < 4 or len({foot for foot, _ in pairs} - {0, 1}) == 0):
        return
    tallies = [[sum(above), *(sum(n >= k for n in above) for k in (1, 2, 3))] for _, above in pairs]
    for way in zip(*tallies, strict=True):
        if all(abs(foot - tally) < 1e-6 for (foot, _), tally in zip(pairs, way, strict=True)):
            yield last


@lru_cache(maxsize=1_000)
def _counted(cell: Cell) -> float:
    number = any_number(cell)
    return float(is_mark(cell)) if number is None else number


def total_or_not(table: Table, row: int, names: Column, cause: str) -> Unreadable:
    label = quoted(text_of(table.grid.cell(row, names.index)))
    return Unreadable(
        f"Row {row + 1}, {label}, {cause}. Choose whether to skip or keep it.",
        answers=[
            Answer("skip_rows", str(row + 1), "It is a total: skip it"),
            Answer("keep_rows", str(row + 1), "It is a name: keep it"),
        ],
    )
