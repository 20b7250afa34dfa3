"""XLSX, XLS and ODS. Call `Workbook` only in the memory-capped child of `isolation`."""

import datetime as dt
import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

import python_calamine as calamine

from app.errors import TooLarge
from app.sheets.cells.grid import MOST_ROWS, Cell, Grid, tidy_rows
from app.sheets.files.failed_formulas import (
    Failed,
    failed_in_xls,
    failed_in_xlsx,
    ods_showing_errors,
)
from app.sheets.layout import Unreadable

MOST_UNPACKED_BYTES = 256 * 2**20
_ANY_RATIO_BYTES = 32 * 2**20
_MOST_RATIO = 100
"""Real sheets pack about 10 to 1, and very regular ones 50 to 1."""

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_DAMAGED = (
    "The workbook is damaged, is not XLSX, XLS or ODS, or has a stray cell far from the table. "
    "Copy the table to a new workbook."
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def unpacked_size(data: bytes) -> int:
    """Bytes, as the file declares them. One that lies meets the memory cap instead."""
    if not data.startswith(_ZIP):
        return len(data)
    with _damage_refused(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
    most = min(MOST_UNPACKED_BYTES, max(_ANY_RATIO_BYTES, _MOST_RATIO * len(data)))
    if size > most:
        raise TooLarge(
            f"The workbook unpacks to {size // 2**20:,} MB; the limit for a file of its size is "
            f"{most // 2**20} MB. Save the one sheet as CSV."
        )
    return size


class Workbook:
    def __init__(self, data: bytes) -> None:
        self._data = data
        with _damage_refused():
            shown = ods_showing_errors(data) if data.startswith(_ZIP) else data
            self._book = calamine.load_workbook(io.BytesIO(shown))
        sheets = [
            s for s in self._book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet
        ]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [s.name for s in sheets if s.visible == calamine.SheetVisibleEnum.Visible]

    def grid(self, name: str) -> Grid:
        with _damage_refused():
            sheet = self._book.get_sheet_by_name(name)
            if sheet.end is None:
                return Grid([], name)
            if self._data.startswith(_ZIP):
                failed = failed_in_xlsx(self._data, name)
            else:
                failed = failed_in_xls(self._data, self.names.index(name))
            rows = tidy_rows(_rows(sheet, failed))
            return Grid(rows, name, dict(sheet.merged_cell_ranges or ()))


def _rows(sheet: calamine.CalamineSheet, failed: Failed) -> Iterator[list[Cell]]:
    # calamine's rows start at the sheet's first row, but at its first used column.
    margin: list[Cell] = [""] * (sheet.start[1] if sheet.start else 0)
    for index, values in zip(range(MOST_ROWS + 1), sheet.iter_rows(), strict=False):
        row = margin + [v if type(v) is str or type(v) is float else _cell(v) for v in values]
        for column, error in failed.get(index, {}).items():
            row += [""] * (column + 1 - len(row))
            row[column] = error if row[column] == "" else row[column]
        yield row


def _cell(value: object) -> Cell:
    match value:
        case bool():
            return str(value).upper()
        case int():
            return float(value)
        case dt.datetime():
            # Times that a formula has added up fall a hair short of the second.
            return (value + dt.timedelta(seconds=0.5)).isoformat(" ", "seconds")
        case dt.time():
            return _clock(
                value.hour * 3600 + value.minute * 60 + value.second + value.microsecond / 1e6
            )
        case dt.timedelta():
            return _clock(value.total_seconds())
    return str(value)


def _clock(seconds: float) -> str:
    minutes, second = divmod(round(abs(seconds)), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60:02}:{minutes % 60:02}:{second:02}"


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        yield
    except (Unreadable, MemoryError, KeyboardInterrupt):
        raise
    except calamine.PasswordError:
        raise Unreadable("The workbook has a password. Save a copy without one.") from None
    except BaseException:  # A panic in calamine's Rust is no Exception.
        raise Unreadable(_DAMAGED) from None
