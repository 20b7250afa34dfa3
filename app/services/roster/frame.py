"""The days, shifts and goal that a roster is asked for."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from app.db.models.rosters import Roster
from app.forecast.periods import Period, Shift, shift_periods
from app.problems.roster.document import Goal, RosterProblem
from app.services.roster import (
    published,
)


@dataclass(frozen=True)
class Frame:
    """What a roster is asked for."""

    first: date
    weeks: int
    shifts: Sequence[Shift]
    goal: Goal
    seed: int
    length: int | None = None
    """In days, where the last of the weeks is not a whole one."""
    interval: int | None = None

    @classmethod
    def of_days(
        cls,
        first: date,
        days: int,
        shifts: Sequence[Shift],
        goal: Goal,
        seed: int,
        interval: int | None = None,
    ) -> "Frame":
        return cls(first, -(-days // 7), shifts, goal, seed, days if days % 7 else None, interval)

    @classmethod
    def of(cls, roster: Roster) -> "Frame":
        shifts = published.shifts_of(roster)
        return cls.of_days(
            roster.first, roster.days, shifts, roster.goal, roster.seed, roster.interval
        )

    @classmethod
    def of_problem(cls, problem: RosterProblem) -> "Frame":
        assert problem.calendar
        shifts = list(map(Shift.of, problem.calendar.shifts))
        days = problem.horizon.days
        return cls.of_days(
            problem.calendar.start, days, shifts, problem.goal, problem.seed, problem.interval
        )

    @property
    def periods(self) -> list[Period]:
        return shift_periods(self.shifts, self.first, len(self.days))

    @property
    def days(self) -> list[date]:
        return [self.first + timedelta(day) for day in range(self.length or 7 * self.weeks)]
