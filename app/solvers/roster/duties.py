"""Duties: a day off, or a shift with its breaks placed. A line is a person's duty for each day."""

from collections.abc import Iterable

import numpy as np

from app.problems.roster.document import RosterProblem
from app.problems.roster.result import OnDuty, PlacedBreak
from app.solvers.compiled import Ints, Ints2


class Duties:
    """Duty 0 is the day off."""

    def __init__(self, problem: RosterProblem) -> None:
        self._problem = problem
        self._daily = problem.calendar.shifts if problem.calendar else []
        self.shifts = len(self._daily) or 1
        self.days = problem.periods // self.shifts
        ways = [shift.placements(problem.interval) for shift in self._daily] or [[()]]
        self.breaks = [(), *(way for own in ways for way in own)]
        """[duty]: when each break starts, in minutes after the shift does."""
        self.option: Ints = np.repeat(np.arange(self.shifts + 1), [1, *map(len, ways)])
        """[duty]: 0, or 1 + its shift."""
        self.first: Ints = np.searchsorted(self.option, np.arange(self.shifts + 2))
        """[option]: its first duty."""

    def usual(self, options: Ints) -> Ints:
        """The duties of these options, with each break about in the middle of its window."""
        return (self.first[options] + self.first[options + 1] - 1) // 2

    def intervals(self, duty: int) -> list[int]:
        """Those in which it is at work, counted from the midnight before it starts."""
        return at_work(self._problem, self.option[duty] - 1, self.breaks[duty]) if duty else []

    def periods(self, line: Ints) -> list[int]:
        options = self.option[line].tolist()
        return [day * self.shifts + option - 1 for day, option in enumerate(options) if option]

    def line(self, periods: Iterable[int]) -> Ints:
        options = np.zeros(self.days, int)
        for day, shift in (divmod(period, self.shifts) for period in periods):
            options[day] = 1 + shift
        return self.usual(options)

    def keeping_breaks(self, lines: Ints2) -> Ints2:
        """With the breaks that a re-planned roster had, where they are not to move."""
        replan, kept = self._problem.replan, lines.copy()
        if replan is None:
            return lines
        starts: dict[tuple[str, int], tuple[int, ...]] = {}
        for pause in replan.breaks:
            if replan.change_cost is None or pause.period < replan.first_open:
                shift = pause.worker, pause.period
                starts[shift] = (*starts.get(shift, ()), pause.after)
        duties = {way: duty for duty, way in enumerate(zip(self.option, self.breaks, strict=True))}
        for worker, line in zip(self._problem.workers, kept, strict=True):
            for day, duty in enumerate(line):
                had = starts.get((worker.name, day * self.shifts + self.option[duty] - 1))
                line[day] = duties.get((self.option[duty], had or ()), duty)
        return kept

    def on_duty(self, lines: Ints2) -> OnDuty:
        workers = self._problem.workers
        return {
            worker.name: self.periods(line) for worker, line in zip(workers, lines, strict=True)
        }

    def placed_breaks(self, lines: Ints2) -> list[PlacedBreak]:
        return [
            PlacedBreak(worker=worker.name, period=period, after=after, minutes=pause.minutes)
            for worker, line in zip(self._problem.workers, lines, strict=True)
            for period in (self.periods(line) if self._daily else ())
            for after, pause in zip(
                self.breaks[line[period // self.shifts]],
                self._daily[period % self.shifts].breaks,
                strict=True,
            )
        ]


def at_work(problem: RosterProblem, shift: int, starts: Iterable[int]) -> list[int]:
    """The intervals wholly within a shift that none of its breaks touches, from its midnight."""
    assert problem.calendar and problem.interval
    daily, step = problem.calendar.shifts[shift], problem.interval
    pauses = [
        (daily.begins + after, daily.begins + after + pause.minutes)
        for after, pause in zip(starts, daily.breaks, strict=False)
    ]
    return [
        interval
        for interval in range(-(-daily.begins // step), (daily.begins + daily.minutes) // step)
        if all(end <= interval * step or begin >= (interval + 1) * step for begin, end in pauses)
    ]
