"""Reading the files that commands are given. “-” is standard input."""

import sys
from pathlib import Path
from typing import Any

from app import limits
from app.errors import Invalid


def read_document(file: Path) -> Any:
    from app.problems.kinds import read_json

    return read_json(_content(file))


def read_sheet(file: Path) -> bytes:
    """One byte more than the limit is enough to have a file refused."""
    return _content(file, limits.UPLOAD_BYTES + 1)


def _content(file: Path, most: int = -1) -> bytes:
    try:
        if str(file) == "-":
            return sys.stdin.buffer.read(most)
        with file.open("rb") as stream:
            return stream.read(most)
    except OSError as error:
        raise Invalid(f"{file} cannot be read: {error.strerror}.") from None
