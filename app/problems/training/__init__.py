"""The training kinds of problem."""

from typing import Any

from app.problems.base import Kind

KINDS: tuple[Kind[Any, Any], ...] = ()
