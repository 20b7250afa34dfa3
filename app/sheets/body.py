"""Telling the rows of data from totals, legends, section headings and remarks."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from app.sheets import words
from app.sheets.grid import Cell, Row, text_of
from app.sheets.layout import Answer, Unreadable, quoted
from app.sheets.marks import is_mark, legend_in
from app.sheets.names import same_name
from app.sheets.numbers import any_number
from app.sheets.table import Column, Table

_NUMBERING = re.compile(r"\b(\d+|[a-z])\b")
_SENTENCE = re.compile(r"^(\*|//|# |©|-- )|[:=] |:$|www\.|https?:|\d{4}-\d\d|\d[./]\d+[./]\d\d")
_PAGE_NUMBER = re.compile(r"(page|seite|pagina) \d|\d+ (rows?|records?|zeilen)\b")
_RULE = re.compile(r"[-=_:+*~` ]{3,}")


@lru_cache(maxsize=20_000)
def is_total(cell: Cell) -> bool:
    """`Total`, `Average level`, `Subtotal line 2`."""
    of_section = words.has_word(cell, "total") and words.has_word(cell, "section")
    return of_section or _is_only(cell, "total", "tally", "tally_detail")


def is_tally(cell: Cell) -> bool:
    """`Trained operators`, `Needed`, `# of skills`."""
    return is_total(cell) or _is_only(cell, "tally", "tally_detail", "id") or _is_count(cell)


def _is_count(cell: Cell) -> bool:
    return words.key(cell).startswith(("number of ", "no of ", "anzahl ", "nombre de p", "nb "))


def _is_only(cell: Cell, *groups: str) -> bool:
    bare = _NUMBERING.sub(" ", words.key(cell))
    return words.is_word(cell, groups[0]) or words.made_of(bare, *groups)


def drop_furniture(table: Table) -> None:
    """Skip what is no data in any kind of table: repeated headers, rules and legends."""
    if table.exact:
        return
    rows = table.grid.rows
    headers = {rows[table.header.first], rows[table.header.last]}
    table.skip_if(lambda row: rows[row] in headers, "as a repeated header")
    _stop_at_second_table(table)
    firsts = [rows[row][0] or next(cell for cell in rows[row] if cell != "") for row in table.rows]
    titles, rules = (set(filter(test, set(firsts))) for test in (_opens_legend, _is_rule))
    legend, inside = [], False
    for (before, row), first in zip(
        pairwise([table.header.last, *table.rows]), firsts, strict=True
    ):
        if row == before + 1:
            inside = inside or first in titles
        else:
            goes_on = inside and (is_mark(first) or bool(legend_in([rows[row]])))
            inside = goes_on or first in titles or _is_key(rows[row])
        if inside or first in rules or (first == "-" and set(rows[row]) <= {"", "-"}):
            legend.append(row)
    table.skip(legend, "as a legend")


def _opens_legend(cell: Cell) -> bool:
    return isinstance(cell, str) and words.is_word(cell.split(":")[0], "legend")


def _is_rule(cell: Cell) -> bool:
    return isinstance(cell, str) and _RULE.fullmatch(cell) is not None


def _is_key(row: Row) -> bool:
    """A legend without a title: `1 | learning`."""
    cells = [cell for cell in row if cell != ""]
    return is_mark(cells[0]) and 2 * len(legend_in([row])) >= len(cells)


def _stop_at_second_table(table: Table) -> None:
    start = next((column for column in table.columns if column.heading), table.columns[0])
    if words.key(start.heading) not in words.KNOWN:
        return
    for row in table.rows_where(start, lambda cell: cell == start.heading):
        others = [cell for cell in table.grid.rows[row][start.index + 1 :] if cell != ""]
        if row in table.kept or not others or any(is_mark(c) or any_number(c) for c in others):
            continue
        if table.choices.header_row is None:
            raise Unreadable(
                f"Row {row + 1} starts a second table with other headings. Choose the header row "
                "of the one to read, and import the other after it.",
                answers=[
                    Answer("header_row", str(at + 1), f"The table at row {at + 1}")
                    for at in (table.header.last, row)
                ],
            )
        table.skip(range(row, len(table.grid.rows)), "as another table")
        return


def drop_totals(table: Table, *labels: Column) -> None:
    """Skip the rows that have `Total` or the like in one of these columns."""
    table.skip((row for c in labels for row in table.rows_where(c, is_total)), "as totals")


def is_lone(table: Table, row: int) -> bool:
    cells = table.grid.rows[row]
    return len(cells) - cells.count("") == 1


def is_remark(text: str) -> bool:
    key = words.key(text)
    return bool(
        len(key.split()) > 6
        or _SENTENCE.search(text)
        or _PAGE_NUMBER.match(key)
        or (words.starts_with(text, "remark", "note") and " " in key)
    )


def keep_named_rows(table: Table, names: Column, *, tallies: bool = True) -> None:
    """Leave one row per name, in a table that has a row for each person, product or task."""
    if table.exact:
        return
    grid = table.grid
    before = table.columns[: names.index + 1]
    drop_totals(table, *before)
    table.skip_if(lambda row: _is_aside(table, row, names), "as a heading or remark")
    if tallies:
        _drop_tallies(table, names)
    named = [row for row in table.rows if grid.cell(row, names.index) != ""]

    def is_nameless_extra(row: int) -> bool:
        if grid.cell(row, names.index) != "":
            return False
        right = [cell for cell in grid.rows[row][names.index :] if cell not in ("", 0, "0")]
        labelled = any(map(is_tally, grid.rows[row][: names.index + 4]))
        return not right or labelled or not named or row > named[-1] + 1

    table.skip_if(is_nameless_extra, "for having no name")
    sums = set(_rows_of_sums(table, names))
    for row in sorted(sums - table.kept):
        if grid.rows[row - 1] and grid.cell(row, names.index) != "":
            raise _total_or_not(table, row, names, "adds up the rows above it")
    table.skip(sums, "as totals")


def _is_aside(table: Table, row: int, names: Column) -> bool:
    text = table.grid.text(row, names.index)
    if not is_lone(table, row):
        label = words.is_word(text, "remark") or (text.endswith(":") and is_remark(text))
        return label and not any(map(is_mark, table.grid.rows[row]))
    spans = table.grid.merged.get((row, names.index), (row, names.index))[1] > names.index + 1
    is_section = words.has_word(text, "section") and len(words.key(text).split()) <= 4
    if row == table.rows[-1]:
        is_prose = len(text.split()) > 1 and all(
            word.isalpha() and word.islower() for word in text.split()[1:]
        )
        return spans or is_remark(text) or (is_prose and not table.grid.rows[row - 1])
    return spans or is_remark(text) or is_section


def _drop_tallies(table: Table, names: Column) -> None:
    """Counts stand at the top or the foot of a table. `Min` in its middle is a person."""
    labels = {row: table.grid.text(row, names.index) for row in table.rows}
    edge = set()
    for rows in (table.rows, reversed(table.rows)):
        for row in rows:
            apart = not table.grid.rows[row - 1] and words.has_word(labels[row], "total", "tally")
            if labels[row] and not is_tally(labels[row]) and not (apart and row != table.rows[0]):
                break
            edge.add(row)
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
            raise _total_or_not(table, row, names, "sounds like a total")


def _sounds_counted(label: str) -> bool:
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


def _total_or_not(table: Table, row: int, names: Column, cause: str) -> Unreadable:
    label = quoted(text_of(table.grid.cell(row, names.index)))
    return Unreadable(
        f"Row {row + 1}, {label}, {cause}. Choose whether to skip or keep it.",
        answers=[
            Answer("skip_rows", str(row + 1), "It is a total: skip it"),
            Answer("keep_rows", str(row + 1), "It is a name: keep it"),
        ],
    )


def repeats(table: Table, column: Column) -> bool:
    """Whether a name stands in several rows."""
    names = [same_name(text_of(cell)) for cell in table.sample(column)]
    return len(set(names)) < len(names)


def carried_down(table: Table, column: Column) -> Iterator[tuple[int, int]]:
    """Each row, and the row that gives its cell in this column: an empty one repeats the last."""
    source = None
    for cell, row, _ in table.cells(column):
        if cell != "" or source is None:
            source = row
        elif row == source + 1:
            table.layout.note(f"An empty cell in {column.label} repeats the one above it.")
        yield row, source
