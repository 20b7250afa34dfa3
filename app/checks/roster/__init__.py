"""The checker of rosters: every rule from dated shifts, and every figure from who does what."""

from app.checks.roster.breaks import breaks_broken
from app.checks.roster.counts import beyond_contract, tallies
from app.checks.roster.people import Worked
from app.checks.roster.rules import Review, changes_between, review

__all__ = [
    "Review",
    "Worked",
    "beyond_contract",
    "breaks_broken",
    "changes_between",
    "review",
    "tallies",
]
