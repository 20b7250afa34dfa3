"""The one way to check a result: what all results claim, then its kind's checker."""

from collections.abc import Callable
from pkgutil import resolve_name

from app.checks.verdict import Verdict
from app.problems.base import Problem, Result

_CHECKERS = {
    "allocation": "allocation:check_allocation",
    "roster": "roster.check:check_roster",
    "expected-sales": "sales.expected:check_expected_sales",
    "staffing": "sales.staffing:check_staffing",
    "next-training": "sales.next_training:check_next_training",
}
"""Imported when first used, so that a quick solve does not wait for the other kinds' libraries."""


def verify(problem: Problem, result: Result) -> Verdict:
    """Raises CheckFailed at the first claim of an answer that is false."""
    checker: Callable[..., Verdict] = resolve_name(f"app.checks.{_CHECKERS[problem.kind]}")
    return checker(problem, result)
