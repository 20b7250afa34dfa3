"""One published roster as the Roster page judges it, and as it would be after some steps."""

import datetime as dt
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from app.checks.roster import Review, review
from app.db.models.rosters import Roster
from app.forecast.periods import Period, Shift
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import OnDuty, Outlook, PlacedBreak
from app.problems.roster.terms import OtherShift, Replan, RosterWorker
from app.services.access import Access
from app.services.amendments.steps import Step, overlap
from app.services.roster import balances, published, sheet
from app.services.roster import breaks as placing
from app.services.roster.leave import LeaveFields
from app.solvers.compiled import Floats
from app.solvers.roster.judgement import Judgement
from app.solvers.roster.sample import Sample, fresh_sample

Shifts = Collection[tuple[dt.date, Shift]]


@dataclass(frozen=True)
class _Basis:
    """What no step changes."""

    roster: Roster
    problem: RosterProblem
    outlook: Outlook
    corrected: Mapping[int, dt.date]
    """By worker id: the day from which their balance counts, where it was set by hand."""
    replaced: Collection[dt.date]
    """The days for which a later roster has taken its place."""

    @cached_property
    def sample(self) -> Sample:
        return fresh_sample(self.problem, self.outlook.scenarios)

    @cached_property
    def _numbers(self) -> dict[Shift, int]:
        return {shift: number for number, shift in enumerate(published.shifts_of(self.roster))}

    def period(self, day: dt.date, shift: Shift) -> int | None:
        if self.roster.first <= day <= self.roster.last and shift in self._numbers:
            return (day - self.roster.first).days * len(self._numbers) + self._numbers[shift]
        return None


@dataclass(frozen=True)
class View:
    basis: _Basis
    problem: RosterProblem
    on_duty: OnDuty
    starts: placing.Starts

    @classmethod
    def of(cls, access: Access, roster: Roster) -> "View":
        """On days for which a later roster has taken its place, it has that one's shifts."""
        shown = sheet.of_roster(access, roster)
        set_on = {
            c.worker_id: c.date for c in balances.corrections(access) if c.date <= roster.first
        }
        others = [
            d for d in published.duties(access, roster.first, roster.last) if d.roster != roster
        ]
        basis = _Basis(roster, shown.problem, shown.outlook, set_on, {d.day for d in others})
        gone = {
            p for d in others for p in shown.problem.horizon.periods((d.day - roster.first).days)
        }
        on_duty = {name: [p for p in own if p not in gone] for name, own in shown.on_duty.items()}
        people = {shown.worker_ids[worker.name]: worker for worker in shown.problem.workers}
        for duty in others:
            for worker in filter(None, map(people.get, duty.worker_ids)):
                if (period := basis.period(duty.day, duty.shift)) is None:
                    worker.other_shifts.append(OtherShift(**vars(duty.shift.on(duty.day))))
                else:
                    on_duty.setdefault(worker.name, []).append(period)
        return cls(basis, shown.problem, on_duty, placing.starts_of(shown.breaks))

    @property
    def roster(self) -> Roster:
        return self.basis.roster

    def after(self, steps: Iterable[Step], spell: LeaveFields | None = None) -> "View":
        on_duty, starts, problem = dict(self.on_duty), dict(self.starts), self.problem.model_copy()
        people = {worker.name: worker for worker in problem.workers}
        if spell and (away := people.get(spell.worker)):
            people[away.name] = away.model_copy(update={"leave": [*away.leave, spell]})
            kept = problem.replan.on_duty if problem.replan else {}
            own = {away.name: on_duty.get(away.name, [])}
            problem.replan = Replan(on_duty=own | kept, change_cost=0)
        for step in steps:
            name, period = step.worker.name, self.basis.period(step.day, step.shift)
            if period is not None:
                others = {*on_duty.get(name, ())} - {period}
                on_duty[name] = sorted(others | {period} if step.on else others)
                starts[name, period] = step.breaks if step.roster is self.roster else ()
            elif name in people:
                people[name] = self._with_other_shift(people[name], step)
        problem.workers = list(people.values())
        return replace(self, problem=problem, on_duty=on_duty, starts=starts)

    def _with_other_shift(self, worker: RosterWorker, step: Step) -> RosterWorker:
        shift = OtherShift(**vars(step.times))
        others = [other for other in worker.other_shifts if other != shift] + [shift] * step.on
        since = self.basis.corrected.get(step.worker.id, dt.date.min)
        more = step.more_hours * (since <= step.day < self.roster.first)
        # Only hours that they owe raise the most that they may work.
        owed = max(0, -worker.balance_hours)
        repaid = min(owed, max(0, worker.whole_balance + more + owed))
        balance = {
            "balance_hours": worker.balance_hours + repaid,
            "deferred_hours": worker.deferred_hours + more - repaid,
        }
        return worker.model_copy(update={"other_shifts": others} | balance)

    @cached_property
    def breaks(self) -> list[PlacedBreak]:
        daily = self.problem.horizon.calendar.shifts
        return placing.placed(daily, self.on_duty, self.starts, self.problem.interval)

    def with_breaks(self, step: Step) -> Step:
        """If it puts someone on a shift of this roster without saying when their breaks are."""
        if step.roster is not self.roster or not step.on or step.breaks or not step.shift.breaks:
            return step
        period = self.basis.period(step.day, step.shift)
        assert period is not None
        known = self.problem, self.basis.outlook, self.on_duty, self.breaks
        return replace(step, breaks=placing.least_missed(*known, step.worker.name, period))

    def _periods(self, shifts: Shifts) -> set[int]:
        """Of those for which this roster counts."""
        own = (
            self.basis.period(day, shift) for day, shift in shifts if day not in self.basis.replaced
        )
        return {period for period in own if period is not None}

    def own_rules(self, names: Collection[str]) -> Review:
        """The personal rules of these people."""
        found = review(self.problem, {name: self.on_duty.get(name, ()) for name in names}, names)
        return Review(extents={rule: notes for rule, notes in found.extents.items() if rule[0]})

    def team_rules(self, shifts: Shifts) -> Review:
        """Posts and numbers of people, in these shifts."""
        periods = self._periods(shifts)
        narrowed = {
            name: [
                rule.model_copy(update={"periods": own})
                for rule in getattr(self.problem, name)
                if (own := [period for period in periods if period in rule.periods])
            ]
            for name in ("minimums", "posts", "headcounts")
        }
        if not any(narrowed.values()):
            return Review()
        return review(self.problem.model_copy(update=narrowed), self._there(periods), only=())

    def hours_short(self, shifts: Shifts) -> Floats:
        """Per task, on average over the scenarios, during these shifts."""
        problem, horizon = self.problem, self.problem.horizon
        intervals = periods = self._periods(shifts)
        if problem.interval:
            times = [shift.on(day) for day, shift in shifts]
            intervals = {n for t in times for n in horizon.intervals_between(t.start, t.end)}
            intervals = {
                n
                for n in intervals
                if horizon.date_of(n * problem.interval // 1440) not in self.basis.replaced
            }
            spans = (Period(*span) for span in horizon.times)
            periods = {n for n, span in enumerate(spans) if any(overlap(span, t) for t in times)}
        if not intervals or not problem.scenarios:
            return np.zeros(len(problem.tasks))
        there, chosen = self._there(periods), np.array(sorted(intervals))
        breaks = placing.placed(horizon.calendar.shifts, there, self.starts, problem.interval)
        judged = Judgement(problem, self.basis.sample, there, breaks, chosen)
        return np.asarray(np.array(problem.interval_hours)[chosen] @ judged.short.mean(axis=1))

    def _there(self, periods: Collection[int]) -> OnDuty:
        """As on Today, someone who is on the roster and on leave does not count."""
        times = self.problem.horizon.times
        return {
            worker.name: [
                period
                for period in self.on_duty.get(worker.name, ())
                if period in periods
                and period not in worker.unavailable
                and not any(overlap(Period(*s.span), Period(*times[period])) for s in worker.leave)
            ]
            for worker in self.problem.workers
        }
