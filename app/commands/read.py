"""`skillmix read`: print what the importer understands of a file."""

import json
import shlex
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from app.commands.files import read_sheet


class FileKind(StrEnum):
    matrix = "matrix"
    people = "people"
    products = "products"
    demand = "demand"
    leave = "leave"
    roster = "roster"


_FLAGS = {"columns": "column", "marks": "mark", "skip_rows": "skip-row", "keep_rows": "keep-row"}
_EXAMPLES = {
    "columns": "C=ignore",
    "marks": "MARK=3",
    "header_row": "N",
    "task": "NAME",
    "product": "NAME",
    "first_day": "YYYY-MM-DD",
}


def read(
    kind: Annotated[FileKind, Argument(help="What the file holds.")],
    file: Annotated[Path, Argument(help="CSV, TSV, XLSX, XLS or ODS; - for standard input.")],
    sheet: Annotated[str | None, Option(help="The name of the sheet.")] = None,
    encoding: Annotated[str | None, Option(help="Such as utf-8 or cp1250.")] = None,
    separator: Annotated[str | None, Option(help="comma, semicolon, tab or bar.")] = None,
    header_row: Annotated[int | None, Option(help="Counted from 1.")] = None,
    orientation: Annotated[
        str | None, Option(help="rows or columns: what each person or product has.")
    ] = None,
    column: Annotated[
        list[str] | None, Option(help="LETTER=ROLE or HEADING=ROLE, such as C=ignore.")
    ] = None,
    skip_row: Annotated[list[int] | None, Option(help="A row to leave out.")] = None,
    keep_row: Annotated[list[int] | None, Option(help="A row that is no total or remark.")] = None,
    mark: Annotated[list[str] | None, Option(help="MARK=LEVEL, such as o=1.")] = None,
    date_order: Annotated[str | None, Option(help="dmy, mdy or ymd.")] = None,
    decimal: Annotated[str | None, Option(help="point or comma.")] = None,
    unit: Annotated[str | None, Option(help="hours, minutes or seconds.")] = None,
    task: Annotated[str | None, Option(help="The task of a single series of demand.")] = None,
    repeats: Annotated[str | None, Option(help="add: add up rows that repeat.")] = None,
    timezone: Annotated[
        str | None, Option(help="For stamps with a zone, such as Europe/Oslo.")
    ] = None,
    swapped_dates: Annotated[str | None, Option(help="mend or keep.")] = None,
    listed_numbers: Annotated[str | None, Option(help="levels or names: the 2 of Press 2.")] = None,
    product: Annotated[str | None, Option(help="Of a sheet for a single product.")] = None,
    first_day: Annotated[str | None, Option(help="Of a roster, as YYYY-MM-DD.")] = None,
) -> None:
    """Print what the importer understands of a spreadsheet, as JSON. Nothing is stored."""
    from app.errors import Invalid
    from app.sheets import reader
    from app.sheets.choices import Choices
    from app.sheets.layout import Unreadable
    from app.sheets.printed import as_json

    choices = Choices.parse(
        {
            "sheet": sheet,
            "encoding": encoding,
            "separator": separator,
            "header_row": header_row,
            "orientation": orientation,
            "columns": column,
            "skip_rows": skip_row,
            "keep_rows": keep_row,
            "marks": mark,
            "date_order": date_order,
            "decimal": decimal,
            "unit": unit,
            "task": task,
            "repeats": repeats,
            "timezone": timezone,
            "swapped_dates": swapped_dates,
            "listed_numbers": listed_numbers,
            "product": product,
            "first_day": first_day,
        }
    )
    try:
        reading = reader.read(kind.value, read_sheet(file), choices)
    except Unreadable as refusal:
        hints = [f"  {_flag(a.option, a.value)}    {a.label}" for a in refusal.answers]
        if refusal.option and not hints:
            hints = [f"  {_flag(refusal.option, _EXAMPLES.get(refusal.option, '...'))}"]
        raise Invalid("\n".join([str(refusal), *hints])) from None
    printed = as_json(reading.records) | {"notes": reading.layout.notes}
    sys.stdout.buffer.write(json.dumps(printed, ensure_ascii=False).encode() + b"\n")


def _flag(option: str, value: str) -> str:
    return f"--{_FLAGS.get(option, option.replace('_', '-'))} {shlex.quote(value)}"
