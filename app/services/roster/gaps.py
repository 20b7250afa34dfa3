"""Planning for a team that cannot fill every shift: it may go short, as little as can be."""

from collections import defaultdict
from collections.abc import Iterator

from app.problems.roster.document import RosterProblem
from app.problems.roster.terms import Headcount

_PER_HOUR = 0.5
"""For a person short. By the hour, or the longest shifts would be the cheapest to leave."""
_OPEN_POST = 50
"""More than a second person short on any usual shift."""


def allow(problem: RosterProblem) -> None:
    """The fewest people and the posts that must hold become the strongest preferences."""
    problem.headcounts = [one for count in problem.headcounts for one in _eased(problem, count)]
    problem.posts = [
        post.model_copy(update={"min": 0, "target": post.places, "penalty": _OPEN_POST})
        if post.min
        else post
        for post in problem.posts
    ]


def _eased(problem: RosterProblem, count: Headcount) -> Iterator[Headcount]:
    """A gap weighs more on a small shift, and a second one on a shift more than the first."""
    if count.penalty is not None or not count.min:
        yield count
        return
    if count.max is not None:
        yield count.model_copy(update={"min": None})
    shifts, by_length = problem.horizon.calendar.shifts, defaultdict(list)
    for period in count.periods:
        by_length[shifts[period % len(shifts)].paid_minutes / 60].append(period)
    for hours, periods in by_length.items():
        penalty = round(_PER_HOUR * hours * (1 + 1 / count.min), 1)
        for least in filter(None, (count.min, count.min - 1)):
            yield Headcount(periods=periods, workers=count.workers, min=least, penalty=penalty)
