"""What asks for people: demand, posts, minimums and head counts, all in one shape."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import sparse

from app import words
from app.problems.roster.document import RosterProblem
from app.problems.roster.terms import Headcount
from app.solvers.compiled import Flags, Flags3, Floats, Floats2, Floats3, Ints
from app.solvers.roster.duties import Duties


@dataclass
class Need:
    """Tasks among which the people there are allocated. Needs do not compete for people.

    A slot is a period or an interval in which it asks for any.
    """

    productivity: Floats2
    """[group, task]"""
    group: Ints
    """[person]; -1 for those who do not count."""
    slots: Ints
    """The number of each slot's period or interval."""
    demand: Floats3
    """[slot, scenario, task]"""
    rates: Floats
    """[task]: what a shortage of one costs."""
    weights: Floats
    """[slot]"""
    serves: sparse.csr_array
    """[day × duty, slot]"""
    squared: bool = False
    sharing: bool = False
    charge: float = 0
    """For each person there, less as much for each place."""
    hard: Flags = field(default_factory=lambda: np.zeros(0, bool))
    """[task]: the rate only stands in for a rule that must hold."""
    is_ceiling: bool = False
    """The demand is a most, and its rate is also the charge: only people beyond it cost."""
    present: Flags3 | None = None
    """[draw, person, scenario]"""
    draw: Ints | None = None
    """[slot]"""
    standing: Floats2 | None = None
    """[slot, group]: people who are there from the roster before."""
    rule: str = "demand"
    wording: Callable[[int, str], str] = lambda slot, when: when
    """What a slot requires, given the name of its period."""

    @cached_property
    def served_by(self) -> list[list[int]]:
        """[slot]: the numbers of the days × duties that serve it."""
        return list(self.serves.T.tolil().rows)

    @property
    def is_divided(self) -> bool:
        """Whether anyone can really divide their time among its tasks."""
        return self.sharing and bool((np.count_nonzero(self.productivity, axis=1) > 1).any())

    @cached_property
    def steps(self) -> Floats:
        """[task]: the productivity in whose multiples its labour comes, or 0."""
        most = self.productivity.max(axis=0, initial=0)
        least = np.where(self.productivity > 0, self.productivity, 1).min(axis=0, initial=1)
        divided = self.sharing & (self.productivity[(self.productivity > 0).sum(1) > 1] > 0).any(0)
        return np.where((least == most) & ~divided, most, 0.0)


def grouped(skills: Sequence[Mapping[int, float] | None], tasks: int) -> tuple[Floats2, Ints]:
    """The productivity and the group of a Need, from each person's skills by task number."""
    numbers: dict[frozenset[tuple[int, float]], int] = {}
    group = [
        -1 if own is None else numbers.setdefault(frozenset(own.items()), len(numbers))
        for own in skills
    ]
    productivity = np.zeros((max(len(numbers), 1), tasks))
    for row, own in zip(productivity, numbers, strict=False):
        for task, level in own:
            row[task] = level
    return productivity, np.array(group)


def serving_periods(duties: Duties, periods: Ints) -> sparse.csr_array:
    by_period = np.full((duties.days, duties.shifts + 1), -1)
    by_period[periods // duties.shifts, 1 + periods % duties.shifts] = np.arange(len(periods))
    slot = by_period[:, duties.option].ravel()
    rows = np.flatnonzero(slot >= 0)
    return sparse.csr_array((np.ones(len(rows)), (rows, slot[rows])), (len(slot), len(periods)))


def serving_intervals(problem: RosterProblem, duties: Duties, intervals: Ints) -> sparse.csr_array:
    per_day = problem.intervals // duties.days
    slot_of = np.full(problem.intervals + 2 * per_day, -1)
    slot_of[intervals] = np.arange(len(intervals))
    covered = [duties.intervals(duty) for duty in range(len(duties.option))]
    days = np.arange(duties.days)[:, None]
    rows = days * len(covered) + np.repeat(np.arange(len(covered)), list(map(len, covered)))
    slots = slot_of[days * per_day + np.array([i for own in covered for i in own], int)]
    entries = np.ones((slots >= 0).sum()), (rows[slots >= 0], slots[slots >= 0])
    return sparse.csr_array(entries, (duties.days * len(covered), len(intervals)))


def needs_of_rules(problem: RosterProblem, duties: Duties, dear: float) -> list[Need]:
    """The rules across people. `dear` is more than keeping a hard one can cost."""
    found = list(_posts(problem, duties, dear))
    for task, least in _least_people(problem).items():
        found.append(_minimum(problem, duties, task, least, dear))
    for count in problem.headcounts:
        sides = [False] * bool(count.min) + [True] * (count.max is not None)
        found += [_headcount(problem, duties, count, is_ceiling, dear) for is_ceiling in sides]
    return [need for need in found if len(need.slots) and need.rates.any()]


def _known(
    duties: Duties, skills: Sequence[Mapping[int, float] | None], places: Floats2, rates: Floats
) -> Need:
    """`places` is [period, task]; a period with NaN is left out."""
    periods = np.flatnonzero(~np.isnan(places).all(axis=1))
    return Need(
        *grouped(skills, len(rates)),
        slots=periods,
        demand=np.nan_to_num(places[periods])[:, None],
        rates=rates,
        weights=np.ones(len(periods)),
        serves=serving_periods(duties, periods),
    )


def _posts(problem: RosterProblem, duties: Duties, dear: float) -> Iterator[Need]:
    """Places of one task and penalty form one task. Filling one also saves the surplus penalty."""
    surplus = problem.surplus_penalty * problem.unit
    places: dict[tuple[str, float], Floats] = {}
    for post in problem.posts:
        beyond = (post.penalty * problem.unit, post.places - post.min)
        for penalty, count in ((dear, post.min), beyond):
            if count:
                own = places.setdefault((post.task, penalty), np.zeros(problem.periods))
                own[post.periods] += count
    if not places and not surplus:
        return
    places = places or {("", 0): np.zeros(problem.periods)}
    table = np.column_stack(list(places.values()))
    if not surplus:
        table[~table.any(axis=1)] = np.nan
    skills = [
        {number: 1.0 for number, (task, _) in enumerate(places) if task in worker.holds}
        for worker in problem.workers
    ]
    penalties = np.array([penalty for _, penalty in places])
    need = _known(duties, skills, table, penalties + surplus)
    need.charge, need.hard, need.rule = surplus, penalties == dear, "post"

    def wording(slot: int, when: str) -> str:
        asked = zip(places, need.demand[slot, 0], need.hard, strict=True)
        filled = [
            f"{count:g} for {task} (the team has {sum(task in w.holds for w in problem.workers)})"
            for (task, _), count, hard in asked
            if hard and count
        ]
        return f"{when} has posts to fill: {words.listed(filled)}"

    need.wording = wording
    yield need


def _least_people(problem: RosterProblem) -> dict[str, Ints]:
    """By task and period."""
    least: dict[str, Ints] = {}
    for minimum in problem.minimums:
        own = least.setdefault(minimum.task, np.zeros(problem.periods, int))
        periods = slice(None) if minimum.periods is None else minimum.periods
        own[periods] = np.maximum(own[periods], minimum.people)
    return least


def _minimum(problem: RosterProblem, duties: Duties, task: str, least: Ints, dear: float) -> Need:
    skills = [{0: 1.0} if task in worker.holds else None for worker in problem.workers]
    need = _known(duties, skills, np.where(least, least, np.nan)[:, None], np.array([dear]))
    need.hard, need.rule = np.ones(1, bool), "minimum_qualified"

    def wording(slot: int, when: str) -> str:
        people = words.counted(need.demand[slot].item(), "qualified person", "qualified people")
        return f"{task} needs {people} for {when} (the team has {(need.group >= 0).sum()})"

    need.wording = wording
    return need


def _headcount(
    problem: RosterProblem, duties: Duties, count: Headcount, is_ceiling: bool, dear: float
) -> Need:
    rate = dear if count.penalty is None else count.penalty * problem.unit
    skills = [
        {0: 1.0} if count.workers is None or worker.name in count.workers else None
        for worker in problem.workers
    ]
    people, places = (count.max if is_ceiling else count.min) or 0, np.full(problem.periods, np.nan)
    places[count.periods] = people
    need = _known(duties, skills, places[:, None], np.array([rate]))
    need.hard, need.rule = np.array([count.penalty is None]), "headcount"
    need.is_ceiling, need.charge = is_ceiling, rate * is_ceiling
    among = "" if count.workers is None else f" of {words.listed(count.workers)}"
    bound = "may have at most" if is_ceiling else "needs at least"
    need.wording = lambda _, when: f"{when} {bound} {words.people(people)}{among}"
    return need
