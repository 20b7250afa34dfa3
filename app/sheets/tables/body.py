"""Telling the rows of data from totals, legends, section headings and remarks."""

import re
from collections.abc import Iterator
from functools import lru_cache

from app.sheets.cells import words
from app.sheets.cells.grid import Cell, Row, text_of
from app.sheets.cells.marks import is_mark, legend_in
from app.sheets.cells.names import same_name
from app.sheets.cells.numbers import any_number
from app.sheets.layout import Answer, Unreadable
from app.sheets.tables.table import Column, Table

_NUMBERING = re.compile(r"\b(\d+|[a-z])\b")
_SENTENCE = re.compile(r"^(\*|//|# |©|-- )|[:=] |:$|www\.|https?:|\d{4}-\d\d|\d[./]\d+[./]\d\d")
_PAGE_NUMBER = re.compile(r"(page|seite|pagina) \d|\d+ (rows?|records?|zeilen)\b")
_EXAMPLE = re.compile(
    r"^[(\[]?(e\.g\b|eg[.:]|ex[.:]|z\. ?b\.|p\. ?e[xj]\b|par ex\b|bijv\.|np\.|例[:：)])"
    r"|(^|[(\[]|[-–] )(example|beispiel|exemple|ejemplo|esempio|exemplo|voorbeeld)\b"
    r"|[(\[]sample[)\]]|^sample (employee|person|name|row|entry)\b|^[<\[].*\bname\b.*[>\]]$",
    re.I,
)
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
    table.skip(_legend_rows(table), "as a legend")
    ends = table.rows[:3] + table.rows[-3:]
    table.skip([row for row in ends if _is_example(rows[row])], "as an example")


def _is_example(row: Row) -> bool:
    """The row that a template came with. A remark beside real data may say “e.g.” too."""
    texts = [text_of(cell) for cell in row if cell != "" and any_number(cell) is None]
    told = [bool(_EXAMPLE.search(text)) for text in texts]
    return bool(told) and (told[0] or 2 * sum(told) > len(told))


def _legend_rows(table: Table) -> Iterator[int]:
    """A legend runs from its title, or its first entry after a gap, to the next gap or data."""
    rows = table.grid.rows
    firsts = [rows[row][0] or next(cell for cell in rows[row] if cell != "") for row in table.rows]
    titles, rules = (set(filter(test, set(firsts))) for test in (_opens_legend, _is_rule))
    inside, before = False, table.header.last
    for row, first in zip(table.rows, firsts, strict=True):
        if row == before + 1:
            inside = (inside or first in titles) and not _holds_values(rows[row])
        else:
            goes_on = inside and (is_mark(first) or bool(legend_in([rows[row]])))
            inside = goes_on or first in titles or _is_key(table, row)
        if inside or first in rules or (first == "-" and set(rows[row]) <= {"", "-"}):
            yield row
        before = row


def _holds_values(row: Row) -> bool:
    """As does the row of a product called `Key`."""
    first, *others = (cell for cell in row if cell != "")
    valued = any(is_mark(cell) or any_number(cell) is not None for cell in others)
    return valued and not is_mark(first) and not legend_in([row])


def _opens_legend(cell: Cell) -> bool:
    return isinstance(cell, str) and words.is_word(cell.split(":")[0], "legend")


def _is_rule(cell: Cell) -> bool:
    return isinstance(cell, str) and _RULE.fullmatch(cell) is not None


def _is_key(table: Table, row: int) -> bool:
    """A legend without a title: `1 | learning`, `◔ learning`, or a mark and prose below marks."""
    cells = table.grid.rows[row]
    first, *others = (cell for cell in cells if cell != "")
    if not is_mark(first):
        opens = bool(others) and is_mark(text_of(first).split()[0])
        return opens and len(legend_in([cells])) > len(others)
    if 2 * len(legend_in([cells])) > len(others):
        return True
    is_prose = len(others) == 1 and " " in text_of(others[0]) and not is_mark(others[0])
    return is_prose and table.share(table.columns[len(cells) - 1], is_mark) > 0.25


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


def repeats(table: Table, column: Column) -> bool:
    """Whether a name stands in several rows."""
    cells = [cell for cell in table.values(column) if cell != ""]
    return len({same_name(text_of(cell)) for cell in set(cells)}) < len(cells)


def carried_down(table: Table, column: Column) -> Iterator[tuple[int, int]]:
    """Each row, and the row that gives its cell in this column: an empty one repeats the last."""
    source = None
    for cell, row, _ in table.cells(column):
        if cell != "" or source is None:
            source = row
        elif row == source + 1:
            table.layout.note(f"An empty cell in {column.label} repeats the one above it.")
        yield row, source
