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
    notes: list[str] = field(default_factory=list)
    """What a manager must be told, with the answer, about how it was verified."""

    @property
    def holds(self) -> bool:
        return self.cause is None

    def __add__(self, other: "Verdict") -> "Verdict":
        return Verdict(
            list(dict.fromkeys(self.checked + other.checked)),
            list(dict.fromkeys(self.unchecked + other.unchecked)),
            self.cause or other.cause,
            self.notes or other.notes,
        )


def require(condition: bool, cause: str) -> None:
    if not condition:
        raise CheckFailed(cause)


def require_close(stated: float | None, actual: float, what: str, slack: float = 0) -> None:
    """Equal but for rounding, or for the `slack` of a figure that was sampled."""
    if stated is None or not isclose(stated, actual, rel_tol=1e-6, abs_tol=1e-6 + slack):
        raise CheckFailed(f"{what} should be {actual:.10g}, not {stated}.")


def require_between(stated: float, low: float, high: float, what: str) -> None:
    if not isclose(stated, min(max(stated, low), high), rel_tol=1e-6, abs_tol=1e-6):
        ends = dict.fromkeys(f"{end:.7g}" for end in (low, high))
        raise CheckFailed(f"{what} should be {' to '.join(ends)}, not {stated:.10g}.")
