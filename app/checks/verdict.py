"""What a check found."""

from dataclasses import dataclass, field
from math import isclose

from app.problems.base import CheckFailed


@dataclass
class Verdict:
    """Each entry is a sentence. Nothing is claimed about what is `unchecked`."""

    checked: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    cause: str | None = None
    """The first claim that was found false."""

    @property
    def holds(self) -> bool:
        return self.cause is None


def require_close(stated: float | None, actual: float, what: str, slack: float = 0) -> None:
    """Equal but for rounding, or for the `slack` of a figure that was sampled."""
    if stated is None or not isclose(stated, actual, rel_tol=1e-6, abs_tol=1e-6 + slack):
        raise CheckFailed(f"{what} should be {actual:.10g}, not {stated}.")
