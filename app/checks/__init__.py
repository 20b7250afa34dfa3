"""A plain checker per kind of problem. None shares logic with the solver that it checks."""

from app.checks.dispatch import check
from app.checks.verdict import Verdict

__all__ = ["Verdict", "check"]
