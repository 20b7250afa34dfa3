"""What the team must have on duty: qualified people, numbers of people, and filled posts."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from math import inf

import numpy as np
from scipy.optimize import linear_sum_assignment

from app import words
from app.checks.roster.people import Miss, Team
from app.problems.roster.result import OpenPost
from app.problems.roster.terms import Post, RosterWorker
from app.problems.roster.wording import amount

OnDutyIn = Sequence[list[RosterWorker]]
"""Per period."""


def minimum_qualified(team: Team, on_duty: OnDutyIn) -> Iterator[Miss]:
    """One person may count for several tasks."""
    problem, least = team.problem, Counter[tuple[str, int]]()
    for minimum in problem.minimums:
        for period in range(problem.periods) if minimum.periods is None else minimum.periods:
            least[minimum.task, period] = max(least[minimum.task, period], minimum.people)
    holders = {
        task: {worker.name for worker in problem.workers if task in worker.holds}
        for task in {minimum.task for minimum in problem.minimums}
    }
    for (task, period), people in least.items():
        lacking = people - sum(worker.name in holders[task] for worker in on_duty[period])
        if lacking > 0:
            needed = words.counted(people, "qualified person", "qualified people")
            text = (
                f"{task} needs {needed} for {team.label(period)} "
                f"(the team has {len(holders[task])})"
            )
            yield Miss("minimum_qualified", text, [period], by=lacking)


def headcounts(team: Team, on_duty: OnDutyIn) -> Iterator[Miss]:
    for count in team.problem.headcounts:
        names = None if count.workers is None else set(count.workers)
        for period in sorted(set(count.periods)):
            there = sum(names is None or worker.name in names for worker in on_duty[period])
            units = max((count.min or 0) - there, 0 if count.max is None else there - count.max)
            if units > 0:
                among = f" of {words.listed(count.workers, 3)}" if count.workers else ""
                source = "the rule" if count.penalty is None else "preferred"
                label, wanted = team.label(period), amount(count, "person", "people")
                text = f"There {'is' if there == 1 else 'are'} {words.people(there)}{among}"
                cost = None if count.penalty is None else units * count.penalty * team.unit
                text = f"{text} for {label} ({source}: {wanted})"
                yield Miss("headcount", text, [period], cost, by=units, about=wanted + among)


def posts(team: Team, on_duty: OnDutyIn) -> tuple[list[Miss], list[OpenPost]]:
    problem, misses, open_posts = team.problem, [], []
    posts_in: dict[int, list[Post]] = defaultdict(list)
    for post in problem.posts:
        for period in set(post.periods):
            posts_in[period].append(post)
    for period, people in enumerate(on_duty):
        places = [
            (post.task, inf if place < post.min else post.penalty)
            for post in posts_in[period]
            for place in range(post.places)
        ]
        left = _left_open(places, people)
        for task, count in Counter(task for task, penalty in left if penalty == inf).items():
            needed = words.counted(places.count((task, inf)), "post")
            text = f"{task} has {needed} to fill for {team.label(period)}, and is {count} short"
            misses.append(Miss("post", text, [period], by=count, about=task))
        surplus = len(people) - (len(places) - len(left))
        penalty = sum(each for _, each in left if each < inf) + surplus * problem.surplus_penalty
        misses.append(Miss("post", "", cost=penalty * team.unit))
        for task, count in Counter(task for task, _ in left).items():
            open_posts.append(OpenPost(task=task, period=period, people=count))
    return misses, open_posts


def _left_open(
    places: list[tuple[str, float]], people: list[RosterWorker]
) -> list[tuple[str, float]]:
    """The places, each a task and a penalty, that the cheapest filling leaves open.

    The sets of places that can be filled together form a matroid. So only the order of the
    penalties matters, and their ranks can stand in for them.
    """
    if not places or not people:
        return places
    rank = {penalty: n for n, penalty in enumerate(sorted({each for _, each in places}), 1)}
    holds = {task: [task in worker.holds for worker in people] for task in dict(places)}
    gain = np.array([holds[task] for task, _ in places]) * [[rank[each]] for _, each in places]
    rows, columns = linear_sum_assignment(gain, maximize=True)
    filled = set(rows[gain[rows, columns] > 0].tolist())
    return [place for index, place in enumerate(places) if index not in filled]
