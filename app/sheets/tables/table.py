"""A sheet's table: its columns with what they hold, and the rows that carry data."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import compress, repeat, takewhile

from app import limits
from app.sheets.cells import words
from app.sheets.cells.grid import Cell, Grid, Row, bad_cell, letter, place, text_of
from app.sheets.cells.names import is_error, same_name, unguarded
from app.sheets.choices import ROLES, SEVERAL, Choices, Kind, Role
from app.sheets.layout import ColumnReading, Layout, Unreadable, quoted, some
from app.sheets.tables.header import Header

_SAMPLE_ROWS = 3_000


@dataclass(eq=False)
class Column:
    index: int
    heading: str
    group: str
    role: Role | None = None
    chosen: bool = False
    """The user gave the role."""

    @property
    def label(self) -> str:
        return quoted(self.heading) if self.heading else f"column {letter(self.index)}"


class Table:
    def __init__(
        self, grid: Grid, kind: Kind, header: Header, choices: Choices, layout: Layout
    ) -> None:
        self.grid, self.kind, self.choices, self.layout = grid, kind, choices, layout
        self.header = header
        self.exact = header.exact
        layout.header_row = header.last + 1
        self._samples: dict[Column, list[Cell]] = {}
        self._counts: dict[Column, Counter[Cell]] = {}
        self.kept = {number - 1 for number in choices.keep_rows}
        self._skipped = {"above the header": [i for i in range(header.first) if grid.rows[i]]}
        below = range(header.last + 1, len(grid.rows))
        self.rows = [index for index in below if grid.rows[index]]
        self.skip({number - 1 for number in choices.skip_rows}, "as chosen")
        if self.exact:
            end = max(takewhile(lambda index: grid.rows[index], below), default=header.last)
            self.skip_if(lambda index: index > end, "below the table")
        width = max([len(header.headings), *{len(grid.rows[index]) for index in self.rows}])
        blank = [""] * (width - len(header.headings))
        self.columns = [
            Column(index, *labels)
            for index, labels in enumerate(
                zip(header.headings + blank, header.groups + blank, strict=True)
            )
        ]
        self._apply_chosen_roles()

    def _apply_chosen_roles(self) -> None:
        by_letter = {letter(column.index): column for column in self.columns}
        by_heading = {same_name(c.heading): c for c in reversed(self.columns)}
        for label, role in self.choices.columns.items():
            column = by_letter.get(label) or by_heading.get(same_name(label))
            if column is None:
                raise Unreadable(f"The table has no column {quoted(label)}.", option="columns")
            if role != "ignore" and role not in ROLES[self.kind]:
                allowed = ", ".join(ROLES[self.kind])
                raise Unreadable(f"Here a column is one of: {allowed}, ignore.", option="columns")
            column.role, column.chosen = role, True
        for held, count in Counter(column.role for column in self.columns).items():
            if held and count > 1 and held not in SEVERAL:
                raise Unreadable(f"Only one column can hold “{held}”.", option="columns")

    @property
    def free(self) -> list[Column]:
        """The columns that have no role yet."""
        return [column for column in self.columns if column.role is None]

    def having(self, role: Role) -> list[Column]:
        return [column for column in self.columns if column.role == role]

    def assign(self, role: Role, *tests: Callable[[Column], object]) -> Column | None:
        """The column with this role; or else give it to the first to pass the earliest test."""
        candidates = (column for test in tests for column in self.free if test(column))
        column = next(iter(self.having(role)), None) or next(candidates, None)
        if column:
            column.role = role
        return column

    def values(self, column: Column, rows: Iterable[int] | None = None) -> list[Cell]:
        index = column.index
        cells = map(self.grid.rows.__getitem__, self.rows if rows is None else rows)
        return [row[index] if index < len(row) else "" for row in cells]

    def cells(self, column: Column) -> Iterator[tuple[Cell, int, int]]:
        """Each cell, with its row and column."""
        return zip(self.values(column), self.rows, repeat(column.index))

    def rows_where(self, column: Column, test: Callable[[Cell], object]) -> list[int]:
        """Each distinct cell is tested once."""
        values = self.values(column)
        passing = set(filter(test, set(values)))
        return list(compress(self.rows, map(passing.__contains__, values))) if passing else []

    def sample(self, column: Column) -> list[Cell]:
        """The filled cells: all of a small table, and some from all over a large one."""
        if column not in self._samples:
            values = self.values(column, self.rows[:: 1 + len(self.rows) // _SAMPLE_ROWS])
            self._samples[column] = [cell for cell in values if cell != ""]
        return self._samples[column]

    def counts(self, column: Column) -> Counter[Cell]:
        """How often each cell stands in the sample."""
        if column not in self._counts:
            self._counts[column] = Counter(self.sample(column))
        return self._counts[column]

    def share(self, column: Column, test: Callable[[Cell], object]) -> float:
        """The share of the filled cells that pass; 0 for an empty column."""
        counts = self.counts(column)
        return sum(n for cell, n in counts.items() if test(cell)) / max(counts.total(), 1)

    def name_at(self, row: int, column: Column) -> str:
        return self.as_name(self.grid.text(row, column.index), row, column)

    def as_name(self, text: str, row: int, column: Column) -> str:
        # Only a text file needs, and so has, an apostrophe to guard its text.
        name = unguarded(text) if self.layout.separator else text
        if not name:
            raise bad_cell(row, column.index, "the name is missing. Fill it in, or skip the row.")
        if is_error(name) and not self.exact:
            raise bad_cell(row, column.index, f"a formula gives {name} instead of a name.")
        if len(name) > limits.NAME_LENGTH:
            cause = f"{quoted(name)} is over {limits.NAME_LENGTH} characters long."
            raise bad_cell(row, column.index, cause)
        return name

    def heading_place(self, column: Column) -> str:
        return place(self.header.last, column.index)

    def skip(self, rows: Iterable[int], why: str) -> None:
        """Leave these rows out, except those that the user wants kept."""
        if gone := set(rows) - self.kept:
            self._skipped.setdefault(why, []).extend(row for row in self.rows if row in gone)
            self.rows = [row for row in self.rows if row not in gone]
            self._samples.clear()
            self._counts.clear()

    def skip_if(self, test: Callable[[int], object], why: str) -> None:
        self.skip(filter(test, self.rows), why)

    @property
    def skipped_rows(self) -> Iterable[Row]:
        return (self.grid.rows[row] for rows in self._skipped.values() for row in rows[:200])

    @property
    def skipped(self) -> list[int]:
        return sorted(row for rows in self._skipped.values() for row in rows)

    @property
    def titles(self) -> list[str]:
        """Text around the table, which may give its unit."""
        return [text_of(cell) for row in self.skipped_rows for cell in row[:20] if cell != ""]

    def describe(self) -> None:
        """Put the columns' roles, and what was left out, into the layout."""
        used = [(column, self.sample(column)) for column in self.columns[:2_100]]
        used = [(column, cells) for column, cells in used if cells or column.heading]
        self.layout.columns = [
            ColumnReading(
                letter(column.index),
                column.heading,
                column.role or "ignore",
                [text_of(cell)[:40] for cell in list(dict.fromkeys(cells))[:3]],
            )
            for column, cells in used
        ]
        for why, rows in self._skipped.items():
            if rows:
                self.layout.note(f"Skipped {why}: {some(map(self._row_label, rows))}.")
        if ignored := [column.label for column, _ in used if column.role in (None, "ignore")]:
            self.layout.note(f"Columns not read: {some(ignored, 20)}.")

    def _row_label(self, row: int) -> str:
        cells = [cell for cell in self.grid.rows[row] if cell != ""]
        text = next((cell for cell in cells if words.key(cell)), cells[0])
        return f"row {row + 1} {quoted(text_of(text))}"


def headed(*groups: str) -> Callable[[Column], bool]:
    """A test for a heading made of a word of the first group, and any of the others."""
    return lambda column: words.made_of(column.heading, *groups)


def is_any_of(*groups: str) -> Callable[[Column], bool]:
    return lambda column: words.is_word(column.heading, *groups)
