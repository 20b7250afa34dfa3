"""Reading the JSON files that commands are given."""

import sys
from pathlib import Path
from typing import Any


def read_document(file: Path) -> Any:
    """“-” is standard input."""
    from app.errors import Invalid
    from app.problems.kinds import read_json

    try:
        return read_json(sys.stdin.buffer.read() if str(file) == "-" else file.read_bytes())
    except OSError as error:
        raise Invalid(f"{file} cannot be read: {error.strerror}.") from error
