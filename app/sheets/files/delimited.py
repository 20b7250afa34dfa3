"""CSV, TSV and cells pasted from a spreadsheet."""

import csv
import re
from collections.abc import Iterator

from app.sheets.cells.grid import MOST_COLUMNS, Grid, tidy_rows
from app.sheets.choices import Choices, Separator
from app.sheets.files.encodings import decode
from app.sheets.layout import Layout, Unreadable

# In order of trust: commas also stand in names and numbers, tabs hardly ever.
_SIGNS: dict[Separator, str] = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ","}
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]*(?:\r\r\n|\r\n|\r|\n)|[^\r\n]+")
_QUOTED = re.compile(r'(?<![^,;\t|\r\n ])"(?:[^"]|"")*+"')
_MARKUP = re.compile(r"\s*(<(\?xml|!doctype|html|table|meta)|%PDF|\{\\rtf|[\[{]\s*[\"{])", re.I)
_SAMPLE_LETTERS = 200_000


def read_delimited(data: bytes, choices: Choices, layout: Layout) -> Grid:
    if _MARKUP.match(data[:200].decode("utf-8-sig", "ignore")):
        raise Unreadable(
            "This is a web page or a document, not a spreadsheet. If a spreadsheet program opens "
            "it, save it from there as XLSX or CSV, or paste the cells."
        )
    text = decode(data, choices.encoding, layout)
    separator = choices.separator
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
        separator = separator or next((n for n, s in _SIGNS.items() if s == declared[1]), None)
    layout.separator = separator or _separator(text)
    return Grid(tidy_rows(_rows(text, _SIGNS[layout.separator])))


def _separator(text: str) -> Separator:
    lines = [line for line in _QUOTED.sub("q", text[:_SAMPLE_LETTERS]).splitlines() if line.strip()]
    split = {name: sum(sign in line for line in lines) for name, sign in _SIGNS.items()}
    for name, sign in _SIGNS.items():
        if 2 * split[name] > max(split.values()) and not _is_inside_cells(sign, lines):
            return name
    return "comma"


def _is_inside_cells(sign: str, lines: list[str]) -> bool:
    """As in `Ann,Cutting;Sewing`: the sign starts below a header that another one parts alike."""
    first = next(index for index, line in enumerate(lines) if sign in line)
    if all(sign not in line.strip() for line in lines) and any("," in line for line in lines):
        return True
    return first > 0 and any(
        len(counts := {line.count(other) for line in lines[first - 1 : first + 20]}) == 1
        and counts != {0}
        for other in _SIGNS.values()
        if other != sign
    )


def _rows(text: str, sign: str) -> Iterator[list[str]]:
    ended = False

    def lines() -> Iterator[str]:
        nonlocal ended
        for found in _LINE.finditer(text):
            line = found[0]
            if len(line) > MOST_COLUMNS and line.count(sign) > MOST_COLUMNS:
                raise Unreadable(f"A row has more than {MOST_COLUMNS:,} columns.")
            yield line
        ended = True

    # Strict parsing would also refuse a space after a closing quote, which is harmless.
    reader = csv.reader(lines(), delimiter=sign, skipinitialspace=True)
    start = 1
    try:
        for row in reader:
            swallowed = reader.line_num > start and any(_holds_rows(cell, sign) for cell in row)
            if ended or swallowed:
                raise Unreadable(f'Line {start} opens a quotation mark (") that is not closed.')
            yield row
            start = reader.line_num + 1
    except csv.Error:
        raise Unreadable(
            f'Line {start} has a very long cell, or a quotation mark (") that is not closed.'
        ) from None


def _holds_rows(cell: str, sign: str) -> bool:
    """Two stray quotation marks make one cell of all the rows between them."""
    first, *others = cell.splitlines() or [""]
    return bool(others) and re.search(f"[{sign}]\\S[{sign}]|[{sign}]{{2}}", first) is not None
