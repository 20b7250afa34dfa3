"""What the roster's posts, and its minimums of qualified people, ask of each crew."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import reduce
from math import ceil
from operator import or_

from app.db.models.matrix import Crew
from app.services.crew_shifts import ShiftTies
from app.services.roster import rules

_Day = list[Counter[str]]
"""Per shift, people by task."""


@dataclass(frozen=True)
class Posts:
    places: list[_Day]
    """Per weekday. One person fills one place."""
    qualified: _Day
    """Someone who knows two tasks counts for both."""
    ties: ShiftTies

    @staticmethod
    def of(ties: ShiftTies) -> "Posts":
        """Posts of a single date are left out."""
        places: list[_Day] = [[Counter() for _ in ties.shifts] for _ in range(7)]
        for post in ties.stated.posts:
            for period in post.periods:
                weekday, shift = divmod(period, len(ties.shifts))
                places[weekday][shift][post.task] += post.places
        qualified: dict[str, Counter[str]] = defaultdict(Counter)
        for row in rules.minimums(ties.access):
            qualified[row.shift.name][row.task.name] = row.people
        return Posts(places, [qualified[shift.name] for shift in ties.shifts], ties)

    def at_once(self, crew: Crew | None) -> list[dict[str, int]]:
        """Each set of posts that different people of the crew must fill on one day."""
        every = (posts for day in self.places for posts in self._on(day, crew))
        found = list({frozenset(posts.items()): posts for posts in every}.values())
        return [dict(posts) for posts in found if posts and not any(posts < p for p in found)]

    def holders(self, crew: Crew | None) -> Counter[str]:
        """Per task, how many of the crew's holders the minimums want at work on one day."""
        return reduce(or_, self._on(self.qualified, crew), Counter())

    def _on(self, day: _Day, crew: Crew | None) -> list[Counter[str]]:
        """Nobody works two shifts in a day, so a crew's shifts add up. Crews that share shifts
        take turns: each must be able to fill any run of as many as fall to it."""
        if not any(day):
            return []
        worked = self.ties.of_crews.values() if crew else [self.ties.every]
        own = self.ties.of_crews[crew.id] if crew else self.ties.every
        shifts = [
            (shift.name, posts)
            for shift, posts in zip(self.ties.shifts, day, strict=True)
            if posts and shift.name in own
        ]
        due = ceil(sum(1 / sum(name in theirs for theirs in worked) for name, _ in shifts) - 1e-9)
        circle = [posts for _, posts in shifts] * 2
        return [sum(circle[first : first + due], Counter()) for first in range(len(shifts))]
