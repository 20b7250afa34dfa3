"""How short the team is in each week: measured, and as rows that no week's shortfall is below."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from app.problems.schedule.result import WeekCover
from app.problems.training.results import Case
from app.solvers.schedule.slots import Slots
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Floats
from app.solvers.training.cover import present_skills
from app.solvers.training.crews import Crews

Group = tuple[int, ...]
"""Cells of one person, any of which brings their hours."""
Row = tuple[float, frozenset[tuple[Group, float]]]
"""A shortfall, less what each group brings of which a cell is held."""

_CASES_KEPT = 12
_GRACE_SECONDS = 1


class Worst:
    """A term of each week's objective: the largest of its rows, or 0, times its weight."""

    def __init__(self, cells: int, weight: float, *, in_people: bool) -> None:
        self._cells, self.weight, self.in_people = cells, weight, in_people
        self.rows: dict[Row, None] = {}

    def add(self, row: Row) -> None:
        if row not in self.rows:
            self.rows[row] = None
            vars(self).pop("_arrays", None)

    def by_row(self, held: Flags) -> Floats:
        """Rows by weeks."""
        short, brought, members = self._arrays
        return short[:, None] - brought @ (members @ held > 0)

    def weekly(self, held: Flags) -> Floats:
        return np.asarray(self.weight * self.by_row(held).max(axis=0, initial=0))

    @cached_property
    def _arrays(self) -> tuple[Floats, Floats, Floats]:
        named = dict.fromkeys(group for _, terms in self.rows for group, _ in terms)
        groups = {group: index for index, group in enumerate(named)}
        brought = np.zeros((len(self.rows), len(groups)))
        members = np.zeros((len(groups), self._cells))
        for group, index in groups.items():
            members[index, list(group)] = 1
        for row, (_, terms) in enumerate(self.rows):
            for group, amount in terms:
                brought[row, groups[group]] = amount
        return np.array([short for short, _ in self.rows]), brought, members


class Shortfalls:
    def __init__(self, slots: Slots) -> None:
        self.problem, self._cells, self._crews = slots.problem, slots.cells, Crews(slots.problem)
        self.beyond_hours = self._crews.beyond_hours
        people = {worker.name: row for row, worker in enumerate(self.problem.workers)}
        tasks = {task: column for column, task in enumerate(self.problem.task_names)}
        self._places = [people[n] for n, _ in slots.cells], [tasks[t] for _, t in slots.cells]
        self._measured: dict[bytes, WeekCover] = {}
        self._hours, self._posts = Worst(len(slots.cells), 1, in_people=False), self._of_people()
        self.terms = [self._hours, self._posts, *self._holder_rules()]

    @property
    def known(self) -> int:
        """Rises whenever a measurement finds a new case."""
        return len(self._hours.rows) + len(self._posts.rows)

    def measure(self, held: Flags, stop: Stop, thorough: bool = False) -> list[WeekCover]:
        """Week by week. The last weeks come first, since it matters most that they are proven."""
        for cells in {week.tobytes(): week for week in held.T[::-1]}.values():
            known = self._measured.get(cells.tobytes())
            if known is None or (thorough and not known.proven and not stop.due):
                found = self._measure(cells, self._grace if stop.due else stop, thorough)
                if known is None or found.shortfall >= known.shortfall:
                    self._measured[cells.tobytes()] = found
        return [self._measured[week.tobytes()] for week in held.T]

    def weekly(self, held: Flags) -> Floats:
        """Each week's part of the objective: exact once it is measured, and else no more."""
        return np.asarray(np.sum([term.weekly(held) for term in self.terms], axis=0))

    @cached_property
    def _grace(self) -> Stop:
        """A schedule that is stopped early still needs its figures."""
        return Stop(_GRACE_SECONDS)

    def _of_people(self) -> Worst:
        return Worst(len(self._cells), self.problem.hours_per_holder, in_people=True)

    def _measure(self, cells: Flags, stop: Stop, thorough: bool) -> WeekCover:
        skills = present_skills(self.problem)
        skills[self._places] = cells
        found = self._crews.measure(skills, stop, thorough)
        for case in [*found.cases[:_CASES_KEPT], *found.open_posts]:
            self._learn(case, cells)
        return WeekCover(
            shortfall=found.worst_case.shortfall if found.worst_case else 0,
            proven=found.proven and all(each.proven for each in found.posts),
            worst_case=found.worst_case,
            missing_holders=found.missing,
            open_posts=found.open_posts,
        )

    def _learn(self, case: Case, held: Flags) -> None:
        """Hall's condition takes everybody to work at full speed. Where some do not, a second row
        says that only further skills can ease the case."""
        term = self._posts if case.posts else self._hours
        (short, terms), further = self._hall(term, case), set()
        term.add((short, terms))
        stated = short - sum(amount for group, amount in terms if held[list(group)].any())
        if stated < case.shortfall - 1e-9 * case.hours_needed:
            for group, amount, _ in self._present(term, case):
                if new := tuple(cell for cell in group if not held[cell]):
                    further.add((new, amount))
            term.add((case.shortfall, frozenset(further)))

    def _hall(self, term: Worst, case: Case) -> Row:
        people = list(self._present(term, case))
        certain = sum(amount for _, amount, always in people if always)
        terms = ((group, amount) for group, amount, always in people if group and not always)
        return case.hours_needed - certain, frozenset(terms)

    def _present(self, term: Worst, case: Case) -> Iterator[tuple[Group, float, bool]]:
        """Per person: their cells among the short tasks, what they bring, and if they always do."""
        for worker in self.problem.workers:
            if worker.crew == case.crew and worker.name not in case.absent:
                cells = {task: self._cells.get((worker.name, task)) for task in case.short_tasks}
                always = any(cells[task] is None and task in worker.skills for task in cells)
                group = tuple(cell for cell in cells.values() if cell is not None)
                yield group, 1 if term.in_people else worker.hours, always

    def _holder_rules(self) -> Iterator[Worst]:
        """Each is a case of one task, with nobody away."""
        least: dict[str | None, dict[str, int]]
        least = {c.name: self.problem.min_holders | c.min_holders for c in self.problem.crews}
        for crew, rule in (least or {None: self.problem.min_holders}).items():
            for task, number in rule.items():
                case = Case(
                    absent=[],
                    mix={},
                    short_tasks=[task],
                    hours_needed=number,
                    hours_available=0,
                    crew=crew,
                )
                term = self._of_people()
                term.add(row := self._hall(term, case))
                if row[0] > 0:
                    yield term
