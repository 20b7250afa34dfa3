"""A team as its crews, each of which must hold by itself. A team without crews is one crew."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from app.problems.training.documents import CoverProblem
from app.problems.training.results import Case, MissingHolders
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Whole
from app.solvers.training.cases import describe_case, missing_holders
from app.solvers.training.cover import Cover, admitted, crew_of
from app.solvers.training.findings import Findings
from app.solvers.training.needs import Needs
from app.solvers.training.search import quick_search, search, shortfall_bound

_MOST_CASES = 20


@dataclass
class Measure:
    """How a skill matrix fares. Its shortfall is that of the crew that is shortest."""

    problem: CoverProblem
    hours: list[Findings]
    """Per crew."""
    posts: list[Findings]
    """Per crew that has posts."""

    @property
    def shortfall(self) -> float:
        return max(findings.shortfall for findings in self.hours)

    @property
    def bound(self) -> float:
        return max(map(shortfall_bound, self.hours))

    @property
    def proven(self) -> bool:
        """No shortfall is larger."""
        return all(findings.proven for findings in self.hours)

    @property
    def holds(self) -> bool | None:
        """None where nothing was found, and not everything tried."""
        if self.shortfall or self.missing or any(each.short for each in self.posts):
            return False
        return (self.proven and all(each.proven for each in self.posts)) or None

    @cached_property
    def missing(self) -> list[MissingHolders]:
        return [row for f in self.hours for row in missing_holders(self.problem, f.cover, f.skills)]

    @cached_property
    def open_posts(self) -> list[Case]:
        return [case for each in self.posts for case in self._cases(each, 1)]

    @cached_property
    def worst_case(self) -> Case | None:
        shortest = max(self.hours, key=lambda findings: findings.shortfall)
        return next(iter(self._cases(shortest, 1)), None)

    @cached_property
    def cases(self) -> list[Case]:
        """Some of the cases that are short of hours, the worst first."""
        cases = [case for each in self.hours for case in self._cases(each, _MOST_CASES)]
        return sorted(cases, key=lambda case: -case.shortfall)

    def of_crew(self, name: str) -> "Measure":
        own = ([f for f in each if f.cover.crew == name] for each in (self.hours, self.posts))
        return Measure(self.problem, *own)

    def _cases(self, findings: Findings, most: int) -> list[Case]:
        if findings.worst is None:
            return []
        others = [t for t in findings.short.values() if (t != findings.worst).any()]
        return [
            describe_case(self.problem, findings.cover, findings.skills, tasks)
            for tasks in [findings.worst, *reversed(others)][:most]
        ]


class Crews:
    def __init__(self, problem: CoverProblem, like: "Crews | None" = None) -> None:
        """`like` has the same people and work, and lends what it has found out."""
        self.problem, self.beyond_hours = admitted(problem)
        self.home = crew_of(problem)
        self.places: Flags = self.home[:, None] == np.arange(len(problem.crews) or 1)
        """People by crews."""
        self.work: list[Cover] = [
            Cover.of(self.problem, crew, like.work[number].mixes if like else None)
            for number, crew in enumerate(problem.each_crew)
        ]
        """Per crew, as if everybody were in it."""
        self.needs: list[Needs] = []
        """Per crew, with its own people."""
        for number, work in enumerate(self.work):
            cover = work.among(np.flatnonzero(self.home == number))
            self.needs.append(like.needs[number].carried_to(cover) if like else Needs(cover))

    def needs_with(self, number: int, assignment: Whole) -> Needs:
        """A crew's needs after some people have moved."""
        people = np.flatnonzero(assignment == number)
        if np.array_equal(assignment == number, self.places[:, number]):
            return self.needs[number]
        return self.needs[number].carried_to(self.work[number].among(people))

    def measure(self, skills: Flags, stop: Stop, thorough: bool = True) -> Measure:
        """Without `thorough` it is always quick, and seldom proven where the tasks are many."""
        covers = [needs.cover for needs in self.needs]
        covers = [cover.posts for cover in covers if cover.posts] + covers
        found = []
        for done, cover in enumerate(covers):
            # Most crews take no time at all, so each may have half of what is left.
            turn = stop.within(stop.remaining / min(len(covers) - done, 2))
            findings = Findings(cover, skills[cover.people], partial(getattr, turn, "due"))
            found.append((search if thorough else quick_search)(findings))
        return Measure(self.problem, found[-len(self.needs) :], found[: -len(self.needs)])
