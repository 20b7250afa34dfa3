"""A report as an Excel workbook: a sheet per table, ready to print."""

import datetime as dt
import io
import math
import re
import textwrap
from typing import Any

import xlsxwriter

from app.reports.model import (
    Cell,
    Column,
    Level,
    Paper,
    Report,
    Table,
    Value,
    as_cell,
    decimals,
    shown,
)

_PAPER_CODES = {"letter": 1, "a3": 8, "a4": 9}
_PORTRAIT_CHARACTERS = {"letter": 100, "a3": 142, "a4": 97}
_WIDEST_COLUMN = 48
_LINE_POINTS = 15
_HEAD_ROW = 4
_RULED = {"border": 1, "border_color": "#B0B0B0", "valign": "vcenter"}
_QUARTERS = {
    "type": "icon_set",
    "icon_style": "5_quarters",
    "icons": [{"criteria": ">=", "type": "number", "value": level} for level in (4, 3, 2, 1)],
}


def render(report: Report, paper: Paper) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        book.set_properties({"title": report.title, "subject": report.team})
        for table in report.tables:
            _Sheet(book, report, table).write(paper)
    return content.getvalue()


class _Sheet:
    def __init__(self, book: Any, report: Report, table: Table) -> None:
        self.book, self.report, self.table = book, report, table
        self.sheet = book.add_worksheet(_free_name(book, table.title or report.title))
        self.heads = table.heads
        self.rows = [table.cells(row) for row in table.rows]
        self.totals = [table.cells(row) for row in table.totals]
        self.widths = [self._width(index) for index in range(len(self.heads))]
        self.numeric = {
            index
            for row in self.rows
            for index, cell in enumerate(row)
            if isinstance(cell.value, int | float)
        }
        self.styles: dict[tuple[Any, ...], Any] = {}

    def write(self, paper: Paper) -> None:
        report, table = self.report, self.table
        is_first = table is report.tables[0]
        self._text(0, 0, report.title if is_first else table.title, bold=True, font_size=16)
        self._text(1, 0, report.byline if is_first else f"{report.title} · {report.byline}")
        self._paragraph(2, report.lead if is_first else "")
        self._head()
        row = self._rows(_HEAD_ROW + 1, self.rows)
        if not self.rows and table.if_empty:
            row = self._paragraph(row + 1, table.if_empty)
        if self.totals:  # after a gap, so that sorting leaves them alone
            row = self._rows(row + 1, self.totals, bold=True)
        self._draw_circles()
        row = self._legend(row + 1)
        for note in [*table.notes, *(report.notes if is_first else ())]:
            row = self._paragraph(row, note)
        self._set_up_printing(paper)

    def _width(self, index: int) -> int:
        """In characters."""
        head = self.heads[index]
        cells = {row[index] for row in self.rows + self.totals}
        texts = [f"{shown(cell.value, head)} {cell.mark}" for cell in cells]
        if not self.table.in_grid(index):
            texts.append(head.title + "  ")
        longest = max((len(line) for text in texts for line in text.split("\n")), default=0)
        has_circles = any(isinstance(cell.value, Level) for cell in cells)
        return min(max(longest + 2 + 2 * has_circles, 5), _WIDEST_COLUMN)

    def _head(self) -> None:
        narrow = [
            head.title
            for index, (head, width) in enumerate(zip(self.heads, self.widths, strict=True))
            if self.table.in_grid(index) and max(map(len, head.title.split() or [""])) >= width
        ]
        look = _RULED | {"bold": True, "bg_color": "#E8E8E8", "text_wrap": True, "valign": "bottom"}
        for index, head in enumerate(self.heads):
            self.sheet.set_column(index, index, self.widths[index])
            turn = {"rotation": 90} if narrow and self.table.in_grid(index) else {}
            self._text(_HEAD_ROW, index, head.title, **look, **turn, **self._alignment(index))
        if narrow:
            longest = max(len(head.title) for head in self.heads[self.table.row_headers :])
            self.sheet.set_row(_HEAD_ROW, min(6.5 * longest + 10, 170))
        self.sheet.freeze_panes(_HEAD_ROW + 1, self.table.row_headers)

    def _rows(self, start: int, rows: list[list[Cell]], **look: Any) -> int:
        for row, cells in enumerate(rows, start):
            lines = max(map(_lines, (cell.value for cell in cells), self.widths))
            self.sheet.set_row(row, _LINE_POINTS * lines + 3)  # not every program fits rows itself
            for index, cell in enumerate(cells):
                placed = self._alignment(index)
                self._cell(row, index, cell, self.heads[index], **_RULED, **look, **placed)
        return start + len(rows)

    def _alignment(self, index: int) -> dict[str, Any]:
        if self.table.in_grid(index):
            return {"align": "center"}
        return {"align": "right", "indent": 1} if index in self.numeric else {}

    def _cell(self, row: int, index: int, cell: Cell, column: Column, **look: Any) -> None:
        if cell.strong:
            look["bold"] = True
        if cell.shaded:
            look["bg_color"] = "#D9D9D9"
        value = cell.value
        if value is None or isinstance(value, str):
            text = " ".join(filter(None, [value, cell.mark]))
            self._text(row, index, text, text_wrap=True, **look)
            return
        if isinstance(value, dt.date):
            pattern = "yyyy-mm-dd hh:mm" if isinstance(value, dt.datetime) else "yyyy-mm-dd"
            value = value.replace(tzinfo=None) if isinstance(value, dt.datetime) else value
        else:
            pattern = f"#,##0.{'0' * decimals(value, column)}".rstrip(".") + "%" * column.percent
        if isinstance(value, Level) and not value and not cell.mark:
            look["font_color"] = "#A0A0A0"
        if cell.mark:  # in the number's format, so that the cell stays a number
            pattern += f'" {cell.mark}"'
        self.sheet.write(row, index, value, self._style(num_format=pattern, **look))

    def _text(self, row: int, index: int, text: str, **look: Any) -> None:
        if not text:
            self.sheet.write_blank(row, index, None, self._style(**look))
        elif text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would copy such a string into the file as markup.
            self.sheet.write_rich_string(row, index, *text[:2], text[2:], self._style(**look))
        else:
            self.sheet.write_string(row, index, text, self._style(**look))

    def _paragraph(self, row: int, text: str) -> int:
        """Wrapped over the columns that fit one screen or page."""
        widths = [*self.widths, *[9] * 10]
        span = next(count for count in range(2, len(widths) + 1) if sum(widths[:count]) >= 75)
        span = min(span, max(self.table.printed_columns or span, 2))
        if text:
            self.sheet.merge_range(row, 0, row, span - 1, "", self._style())
            self._text(row, 0, text, text_wrap=True, valign="top")
            self.sheet.set_row(row, _LINE_POINTS * _lines(text, sum(widths[:span])))
        return row + 1

    def _draw_circles(self) -> None:
        """Excel's own quarter circles, which follow the number when someone edits it."""
        for index in range(len(self.heads)):
            if any(isinstance(cells[index].value, Level) for cells in self.rows):
                last = _HEAD_ROW + len(self.rows)
                self.sheet.conditional_format(_HEAD_ROW + 1, index, last, index, _QUARTERS)

    def _legend(self, start: int) -> int:
        for row, (symbol, meaning) in enumerate(self.table.legend, start):
            self._cell(row, 0, as_cell(symbol), Column(""), align="left", indent=3)
            self._text(row, 1, meaning)
            if isinstance(symbol, Level):
                self.sheet.conditional_format(row, 0, row, 0, _QUARTERS)
        return start + len(self.table.legend) + bool(self.table.legend)

    def _set_up_printing(self, paper: Paper) -> None:
        sheet, room = self.sheet, _PORTRAIT_CHARACTERS[paper]
        printed = self.widths[: self.table.printed_columns]
        if len(printed) < len(self.widths):
            sheet.print_area(0, 0, sheet.dim_rowmax, len(printed) - 1)
        if sum(printed) > room:
            sheet.set_landscape()
            room = int(room * 1.4)
        sheet.set_paper(_PAPER_CODES[paper])
        sheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.7)
        sheet.fit_to_pages(math.ceil(sum(printed) * 0.65 / room), 0)  # never below about 65%
        sheet.repeat_rows(_HEAD_ROW)
        if self.table.row_headers:
            sheet.repeat_columns(0, self.table.row_headers - 1)
        byline = self.report.byline[-100:].replace("&", "&&")
        sheet.set_footer(f"&L{byline}&RPage &P of &N")
        sheet.hide_gridlines(2)

    def _style(self, **look: Any) -> Any:
        key = tuple(look.items())
        if key not in self.styles:
            self.styles[key] = self.book.add_format(look)
        return self.styles[key]


def _lines(value: Value, width: int) -> int:
    if not isinstance(value, str):
        return 1
    return sum(len(textwrap.wrap(line, width)) or 1 for line in value.split("\n"))


def _free_name(book: Any, title: str) -> str:
    """Excel wants at most 31 characters, none of `[]:*?/\\`, and no name twice."""
    name = " ".join(re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", title).split())[:31] or "Sheet"
    taken = {sheet.name.lower() for sheet in book.worksheets()} | {"history"}
    return f"{name[:26]} ({len(taken)})" if name.lower() in taken else name
