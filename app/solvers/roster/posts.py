"""Posts: the distinct pairs of task and productivity in a team, and the hand-overs between them."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from app.problems.roster.document import RosterProblem
from app.solvers.roster.arrays import Floats, Ints

_MOST_LINKED = 64
"""Hand-overs are followed among this many of the commonest posts."""


class Posts:
    """Post number `count` stands for no post, and link number `links` for no link."""

    def __init__(self, skills: Sequence[Mapping[int, float]]) -> None:
        """`skills`: per person, productivity by task number. On ties their first task is taken."""
        held = Counter(post for own in skills for post in own.items())
        number = {post: index for index, (post, _) in enumerate(held.most_common())}
        self.count = len(number)
        self.task = np.array([task for task, _ in number], int)
        self.level = np.array([level for _, level in number], float)
        self.of_person = np.full((len(skills), max(1, *map(len, skills))), self.count)
        self.holds = np.zeros((self.count + 1, len(skills)), bool)
        for person, own in enumerate(skills):
            posts = [number[post] for post in own.items()]
            self.of_person[person, : len(posts)] = posts
            self.holds[posts, person] = True
        self.linked = min(self.count, _MOST_LINKED)
        shared = self.holds[: self.linked].astype(np.float32)
        joined = (shared @ shared.T > 0) & ~np.eye(self.linked, dtype=bool)
        self.links = int(joined.sum())
        self._link = np.full((self.linked + 1, self.linked + 1), self.links)
        self._link[:-1, :-1][joined] = np.arange(self.links)
        width = max(1, joined.sum(axis=1).max(initial=0))
        self.neighbours = np.argsort(~joined, axis=1, kind="stable")[:, :width].T
        """[k, post]: the posts that share a holder with it, padded with others."""
        self.links_out = self._link[np.arange(self.linked), self.neighbours]
        self.links_in = self._link[self.neighbours, np.arange(self.linked)]
        one_level_per_task = len(set(self.task.tolist())) == self.count == self.linked
        self.exact = one_level_per_task or self.of_person.shape[1] == 1
        """Whether hand-overs alone reach the best allocation."""

    @classmethod
    def of(cls, problem: RosterProblem) -> "Posts":
        number = {name: index for index, name in enumerate(problem.task_names)}
        return cls(
            [
                {number[t]: w.skills[t] for t in sorted(w.skills, key=w.home_task.__ne__)}
                for w in problem.workers
            ]
        )

    @classmethod
    def at_home(cls, problem: RosterProblem, demand: Floats) -> "Posts":
        """Everyone in one task. Someone without a primary task takes, of those they do best, the
        one with the most `demand` per person."""
        number = {name: index for index, name in enumerate(problem.task_names)}
        choices = [
            {
                number[task]: level
                for task, level in worker.skills.items()
                if task == worker.home_task
                or (worker.primary not in worker.skills and level == max(worker.skills.values()))
            }
            for worker in problem.workers
        ]
        labour = np.zeros(len(number))
        for own in sorted(filter(None, choices), key=len):
            task = max(own, key=lambda task: demand[task] / (labour[task] + 0.5))
            labour[task] += (level := own[task])
            own.clear()
            own[task] = level
        return cls(choices)

    def links_opened(self, people: Ints, posts: Ints) -> Ints:
        """[person, k]: the links that each of the people opens by standing at their post."""
        targets = np.minimum(self.of_person[people], self.linked)
        return np.asarray(self._link[np.minimum(posts, self.linked)[:, None], targets])
