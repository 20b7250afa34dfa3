"""A report as a PDF, typeset in a child process so that its memory goes back to the system."""

import heapq
import json
import re
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

from app.errors import TooLarge
from app.reports.model import Cell, Column, Level, Paper, Report, Table, as_cell, shown

MOST_CELLS = 45_000
_TYPESETTERS = threading.BoundedSemaphore(2)
_LONG_WORD = re.compile(r"[!-,.-\u052f]{25,}")  # Latin, Greek, Cyrillic: safe to break anywhere
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f\ud800-\udfff]")


def render(report: Report, paper: Paper) -> bytes:
    cells = sum(
        len(table.rows) * len(table.columns[: table.printed_columns]) for table in report.tables
    )
    if cells > MOST_CELLS:
        raise TooLarge(
            f"This report has {cells:,} cells, and a PDF holds at most {MOST_CELLS:,}. "
            "Download it as a workbook and print the part you need."
        )
    document = {
        "paper": paper,
        "title": _printable(report.title),
        "byline": _printable(report.byline),
        "lead": _printable(report.lead),
        "tables": [_table(table) for table in report.tables],
        "notes": [_printable(note) for note in report.notes],
    }
    with _TYPESETTERS:
        return subprocess.run(
            [sys.executable, "-P", Path(__file__).with_name("typeset.py")],
            input=json.dumps(document).encode(),
            stdout=subprocess.PIPE,
            check=True,
        ).stdout


def _table(table: Table) -> dict[str, Any]:
    heads = table.heads[: table.printed_columns]
    rows, totals = (
        [list(map(_cell, table.cells(row), heads)) for row in part]
        for part in (table.rows, table.totals)
    )
    return {
        "title": _printable(table.title),
        "columns": [
            _column(head, [row[index] for row in rows + totals]) | {"in_grid": table.in_grid(index)}
            for index, head in enumerate(heads)
        ],
        "rows": rows,
        "totals": [[cell | {"strong": True} for cell in row] for row in totals],
        "row_headers": table.row_headers,
        "grid": table.grid,
        "starts_page": table.starts_page,
        "legend": [
            (_cell(as_cell(symbol), Column("")), _printable(meaning))
            for symbol, meaning in table.legend
        ],
        "notes": [_printable(note) for note in table.notes],
        "if_empty": _printable(table.if_empty),
    }


def _column(head: Column, cells: list[dict[str, Any]]) -> dict[str, Any]:
    """Only the longest few cells are measured to find the column's width."""

    def length(cell: dict[str, Any]) -> int:
        return max(map(len, (cell["text"] + cell.get("mark", "") * 2).encode().split(b"\n")))

    return {
        "title": _printable(head.printed or head.title),
        "numeric": any("numeric" in cell for cell in cells),
        "samples": heapq.nlargest(4, cells, key=length),
    }


def _cell(cell: Cell, column: Column) -> dict[str, Any]:
    traits = {
        "mark": cell.mark,
        "strong": cell.strong,
        "shaded": cell.shaded,
        "numeric": isinstance(cell.value, int | float),
    }
    level: dict[str, int] = {"level": int(cell.value)} if isinstance(cell.value, Level) else {}
    text = _printable(cell.printed or shown(cell.value, column))
    return {"text": text, **level, **{name: trait for name, trait in traits.items() if trait}}


def _printable(text: str) -> str:
    """Without control characters, and with places to wrap in very long words."""
    return _LONG_WORD.sub(
        lambda word: "\u200b".join(re.findall(".{1,8}", word[0])), _CONTROL.sub(" ", text)
    )
