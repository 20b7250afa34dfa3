"""A conflict that counting shows: the shifts that must be filled take more than the contracts."""

from collections.abc import Iterator
from math import inf

import numpy as np

from app import words
from app.problems.roster.result import RuleNote
from app.solvers.compiled import Ints
from app.solvers.roster.instance import Instance


def too_few_hours(instance: Instance) -> list[RuleNote]:
    """Empty if the hours suffice, which does not mean that there is a roster."""
    workers, team = instance.problem.workers, instance.team
    if not any(worker.contract_hours is not None for worker in workers):
        return []
    most = [
        min((x.most for x in own if x.rule == "contract_hours" and x.penalty == inf), default=inf)
        for own in instance.limits
    ]
    for task, places in _places(instance):
        people = [n for n, worker in enumerate(workers) if task is None or task in worker.holds]
        needed = int(places @ np.tile(team.paid, team.days)) / 60
        allowed = sum(most[person] for person in people) / 60
        if not people or needed <= allowed:
            continue
        what = f"posts for {task}" if task else "shifts that must be filled"
        whose = f"contracts of the {words.people(len(people))} for it" if task else "contracts"
        offer = f"The {whose} allow at most {words.hours(allowed)}, after leave"
        overtime = sum(workers[person].overtime_hours for person in people) * team.days / 7
        if (owed := sum(workers[person].balance_hours for person in people)) >= overtime + 1:
            offer += f" and {words.hours(owed)} worked ahead in earlier rosters"
        return [
            RuleNote(
                rule="post" if task else "headcount",
                message=f"The {what} take {words.hours(needed)}.",
            ),
            RuleNote(rule="contract_hours", message=f"{offer}."),
        ]
    return []


def _places(instance: Instance) -> Iterator[tuple[str | None, Ints]]:
    """The fewest people in each period: of any kind, and then for each task with posts."""
    problem = instance.problem
    posts = {post.task: np.zeros(problem.periods, int) for post in problem.posts}
    for post in problem.posts:
        posts[post.task][post.periods] += post.min
    anyone = sum(posts.values(), np.zeros(problem.periods, int))
    for count in problem.headcounts:
        if count.penalty is None:
            anyone[count.periods] = np.maximum(anyone[count.periods], count.min or 0)
    yield None, anyone
    yield from posts.items()
