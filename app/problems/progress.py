"""What a solve says while it runs."""

from collections.abc import Callable

from app.problems.base import Record


class Progress(Record):
    message: str
    """For a manager: what is going on, and the best answer so far with its unit."""
    objective: float | None = None
    bound: float | None = None


OnProgress = Callable[[Progress], None]


def ignore_progress(_: Progress) -> None:
    """For a solve that nobody watches."""
