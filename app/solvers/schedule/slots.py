"""The ways in which each training can take place: a teacher, and a week to begin in."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from math import inf

import numpy as np

from app.problems.schedule.document import Booking, Colleague, ScheduleProblem
from app.solvers.training.arrays import Flags

Resource = tuple[str, str | None]
"""("person", name) or ("crew", name): whoever has spare hours."""


@dataclass(frozen=True, eq=False)
class Slot:
    training: int
    teacher: str | None
    weeks: list[int]
    minutes: list[int]
    takes: list[Resource]
    """A crew stands twice if it has both the learner and the teacher."""
    relies_on: list[tuple[int, int]]
    """Cells that must be held, each with its week: the teacher's skill, and prerequisites."""
    late: bool
    paused: bool
    penalty: int
    fee: float

    @property
    def loads(self) -> Iterator[tuple[tuple[Resource, int], int]]:
        for resource in dict.fromkeys(self.takes):
            for week, minutes in zip(self.weeks, self.minutes, strict=True):
                yield (resource, week), minutes * self.takes.count(resource)

    @property
    def rank(self) -> tuple[int, int, float]:
        """Of a training's slots, all else being equal, the least is the best."""
        return self.penalty, self.weeks[-1], self.fee


Schedule = Mapping[int, Slot]
"""By the training's place in the document. One that is left out has no entry."""


class Slots:
    """A cell is a person's skill that may come or go. The trainings' are first, in their order."""

    def __init__(self, problem: ScheduleProblem) -> None:
        self.problem, self.count = problem, len(problem.trainings)
        self.people = {worker.name: worker for worker in problem.workers}
        pairs = [(training.worker, training.task) for training in problem.trainings]
        pairs += [(worker.name, task) for worker in problem.workers for task in worker.lapses]
        self.cells = {pair: cell for cell, pair in enumerate(dict.fromkeys(pairs))}
        self.lapses = [self.people[name].lapses.get(task, 0) for name, task in self.cells]
        self.valid = [problem.valid_weeks.get(task, problem.weeks) for _, task in self.cells]
        # One training left out weighs more than all being late, and one late than all courses.
        self.if_late, self.if_left_out = self.count + 1, (self.count + 1) ** 2
        self._starting: dict[tuple[int, int], list[Slot]] = {}

    def spare(self, resource: Resource) -> float:
        """Minutes a week."""
        sort, name = resource
        hours = self.problem.crew_spare_hours
        if sort == "person":
            own = self.people[name or ""].spare_hours
            hours = self.problem.spare_hours if own is None else own
        return inf if hours is None else round(hours * 60)

    def held(self, schedule: Schedule) -> Flags:
        """Cells by weeks."""
        held = np.arange(self.problem.weeks) < np.array(self.lapses, dtype=int)[:, None]
        for cell, slot in schedule.items():
            held[cell, slot.weeks[-1] + 1 : slot.weeks[-1] + 1 + self.valid[cell]] = True
        return held

    def penalty(self, schedule: Schedule) -> int:
        left_out = self.count - len(schedule)
        return left_out * self.if_left_out + sum(slot.penalty for slot in schedule.values())

    def of(self, training: int, weeks: range | None = None) -> Iterator[Slot]:
        """Those that begin in these weeks, the earliest first."""
        for week in range(self.problem.weeks) if weeks is None else weeks:
            if (training, week) not in self._starting:
                made = (self._slot(training, by, week) for by in self.teachers[training])
                self._starting[training, week] = [slot for slot in made if slot]
            yield from self._starting[training, week]

    def how_many(self, weeks: int) -> int:
        """At most so many begin in the first weeks."""
        return weeks * sum(map(len, self.teachers))

    def least_penalty(self, training: int, from_week: int = 0) -> int:
        """If nothing else were in its way."""
        least = self.if_left_out
        for slot in self.of(training, range(from_week, self.problem.weeks)):
            if not (least := min(least, slot.penalty)):
                break
        return least

    @cached_property
    def within_reach(self) -> Flags:
        """Cells by weeks: no schedule holds more."""
        held = self.held({})
        for training in range(self.count):
            end = self.problem.weeks
            for slot in self.of(training):
                if slot.weeks[0] >= end:
                    break
                end = min(end, slot.weeks[-1])
            held[training, end + 1 :] = True
        return held

    @cached_property
    def teachers(self) -> list[list[Colleague | None]]:
        """Per training. None is the outside course."""
        return [list(self._teachers(training)) for training in self.problem.trainings]

    def _teachers(self, training: Booking) -> Iterator[Colleague | None]:
        learner, task, named = self.people[training.worker], training.task, training.teachers
        for other in self.problem.workers:
            is_near = other.crew == learner.crew or self.problem.teachers == "team"
            may = (is_near and task in other.teaches) if named is None else other.name in named
            if may and other is not learner and self._may_hold(other, task):
                yield other
        if self.problem.course_for(training):
            yield None

    def _may_hold(self, person: Colleague, task: str) -> bool:
        return task in person.skills or (person.name, task) in self.cells

    def prerequisites(self, training: int) -> list[str]:
        """A renewal has none, and neither has what is under way."""
        booking = self.problem.trainings[training]
        learner, task = self.people[booking.worker], booking.task
        if booking.begun or task in learner.skills or task in learner.lapsed:
            return []
        return self.problem.prerequisites.get(task, [])

    def _slot(self, training: int, teacher: Colleague | None, start: int) -> Slot | None:
        problem, booking = self.problem, self.problem.trainings[training]
        learner, task = self.people[booking.worker], booking.task
        both = [learner, teacher] if teacher else [learner]
        takes: list[Resource] = [("person", one.name) for one in both]
        if problem.crew_spare_hours is not None:
            takes += [("crew", one.crew) for one in both]
        pace = min(int(self.spare(resource)) // takes.count(resource) for resource in takes)
        course = None if teacher else problem.course_for(booking)
        first = course.first_week if course and not booking.begun else 0
        away = {week for one in both for week in one.away}
        there = [week for week in range(first, problem.weeks) if week not in away]
        earlier = self.prerequisites(training)
        if not pace or start not in there or not all(self._may_hold(learner, t) for t in earlier):
            return None

        full_weeks, rest = divmod(round(booking.hours * 60) - 1, pace)
        weeks = there[there.index(start) :][: full_weeks + 1]
        lapse = learner.lapses.get(task)
        too_soon = lapse is not None and weeks[-1] < lapse - problem.renewal_weeks
        if len(weeks) <= full_weeks or (too_soon and not booking.begun):
            return None
        needed = [((learner.name, other), start) for other in earlier]
        needed += [((teacher.name, task), week) for week in weeks] if teacher else []
        late, paused = lapse is not None and weeks[-1] >= lapse, booking.begun and start > there[0]
        is_shunned = not teacher and problem.use_courses == "if-needed"
        return Slot(
            training=training,
            teacher=teacher.name if teacher else None,
            weeks=weeks,
            minutes=[pace] * full_weeks + [rest + 1],
            takes=takes,
            relies_on=[(self.cells[pair], week) for pair, week in needed if pair in self.cells],
            late=late,
            paused=paused,
            penalty=(late or paused) * self.if_late + is_shunned,
            fee=course.fee if course else 0,
        )
