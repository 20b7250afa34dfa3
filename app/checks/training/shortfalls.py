"""The many worst shortfalls that explain a result, each of which takes a search."""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from app.checks.training.cover import Team
from app.checks.verdict import Verdict, require_between
from app.problems.base import PROVEN_GAP, Training
from app.problems.training.documents import CoverProblem

_MOST_SEARCHES = 60


class Shortfall(NamedTuple):
    what: str
    hours: float
    is_proven: bool
    """If not, it only claims to be at least so much."""
    problem: CoverProblem
    train: list[Training]


def check_shortfalls(claims: Iterable[Shortfall], noun: str) -> Verdict:
    left, settled = iter(claims), []
    for claim in islice(left, _MOST_SEARCHES):
        team = Team(claim.problem, claim.train)
        rounding = team.rounding + PROVEN_GAP * claim.hours
        worst = team.worst(above=0)
        low = worst.shortfall - rounding if claim.is_proven else 0
        high = worst.shortfall + rounding if worst.is_proven else float("inf")
        require_between(claim.hours, max(low, 0), high, claim.what)
        settled.append(worst.is_proven)
    if not all(settled) or next(left, None):
        return Verdict(unchecked=[f"Some of {noun}: there are too many sets of tasks to try."])
    return Verdict([f"All of {noun}."] if settled else [])
