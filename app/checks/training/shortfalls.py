"""The many worst shortfalls that explain a result, each of which takes a search."""

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from app.checks.training.crews import by_crew
from app.checks.training.mixes import asked_for
from app.checks.training.team import Team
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
    verdict = Verdict()
    for searches, claim in enumerate(claims, 1):
        crews = by_crew(asked_for(claim.problem)[0]).values()
        teams = [Team(crew, claim.train) for crew in crews]
        rounding = max(team.rounding for team in teams) + PROVEN_GAP * claim.hours
        found = [team.worst(above=0) for team in teams]
        worst, is_proven = max(w.shortfall for w in found), all(w.is_proven for w in found)
        low = worst - rounding if claim.is_proven else 0
        high = worst + rounding if is_proven else inf
        require_between(claim.hours, max(low, 0), high, claim.what)
        if not is_proven or searches > _MOST_SEARCHES:
            return Verdict(unchecked=[f"Some of {noun}: there are too many sets of tasks to try."])
        verdict.checked = [f"All of {noun}."]
    return verdict
