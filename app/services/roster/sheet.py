"""A roster with all that its page and its report show."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from hashlib import sha256

from pydantic_core import to_json
from sqlalchemy import select

from app import words
from app.checks.roster import Review, changes_between, review, tallies
from app.db.models.matrix import Worker
from app.db.models.rosters import Roster, RosterLine
from app.db.models.teams import Team
from app.problems.roster import stakes
from app.problems.roster.curves import Curves
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import OnDuty, Outlook, PlacedBreak, RosterResult, Tally
from app.problems.roster.timetable import Timetable
from app.reports import roster as report_of
from app.reports.model import Report, Row
from app.services.access import Access
from app.services.amendments import promised
from app.services.demand.planning import TeamDemand
from app.services.question import Summary
from app.services.roster import breaks as placing
from app.services.roster import day_findings, documents, findings, published
from app.services.roster.findings import ShortShift
from app.solvers.roster.demand import carried_over
from app.solvers.roster.judge import judge, rejudge

_NOTICEABLE = 0.05
"""A larger share of demand left unserved makes the answer a warning."""


@dataclass
class Sheet:
    team: Team
    problem: RosterProblem
    on_duty: OnDuty
    outlook: Outlook
    worker_ids: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    only: Collection[str] | None = None
    """The people whose rules are looked at; by default everyone on it."""
    caveats: list[str] = field(default_factory=list)
    """That the search was cut short, or that something entered is left out."""
    is_current: bool = True
    """False once it is past or replaced: today's rules are then not held against it."""
    beyond_contract: dict[str, float] | None = None
    """Of a published roster, by name: hours worked less hours due, as they were frozen."""
    breaks: list[PlacedBreak] = field(default_factory=list)
    demand: TeamDemand | None = None
    """As it is now, to look inside the shifts of a roster that counts per shift."""

    @property
    def setting(self) -> RosterProblem:
        """Where release 0.1 kept the `horizon` and the `unit`."""
        return self.problem

    @cached_property
    def review(self) -> Review:
        return review(self.problem, self.on_duty, self.on_duty if self.only is None else self.only)

    @cached_property
    def timetable(self) -> Timetable:
        return Timetable(self.problem, self.on_duty, self.outlook, self.breaks)

    @cached_property
    def curves(self) -> Curves | None:
        return Curves(self.problem, self.outlook) if self.problem.interval else None

    @cached_property
    def missed_targets(self) -> list[str]:
        return day_findings.missed_targets(self.problem, self.outlook)

    def with_day(
        self, name: str, day: int, shift: int | None, starts: Sequence[int] = ()
    ) -> "Sheet":
        """With one person's day changed, and judged again. Breaks without `starts` are placed."""
        problem, today = self.problem, self.problem.horizon.periods(day)
        has = [] if shift is None else [today[shift]]
        on_duty = self.on_duty | {name: sorted({*self.on_duty[name]} - {*today} | {*has})}
        placed = placing.starts_of(self.breaks)
        for period in has:
            placed[name, period] = list(
                starts
                or placed.get((name, period))
                or placing.least_missed(problem, self.outlook, on_duty, self.breaks, name, period)
            )
        breaks = placing.placed(problem.horizon.calendar.shifts, on_duty, placed)
        outlook = rejudge(problem, self.outlook, self.on_duty, on_duty, self.breaks, breaks)
        return replace(self, on_duty=on_duty, breaks=breaks, outlook=outlook, only=[name])

    @cached_property
    def broken_days(self) -> dict[str, set[int]]:
        """By name: the days to blame for a broken rule. Those worked, or else all it is about."""
        days: dict[str, set[int]] = {}
        for note in self.review.broken:
            if note.worker is not None and note.rule != "contract_hours":
                periods = set(note.periods).intersection(self.on_duty[note.worker]) or note.periods
                days.setdefault(note.worker, set()).update(self._days(periods))
        return days

    @cached_property
    def over_contract(self) -> set[str | None]:
        """The names of those who work more than their contract allows."""
        broken = self.review.broken if self.is_current else []
        return {note.worker for note in broken if note.rule == "contract_hours"}

    @property
    def changed_days(self) -> dict[str, set[int]]:
        """By name: where it differs from the roster that it re-plans."""
        replan = self.problem.replan
        changes = changes_between(replan.on_duty, self.on_duty) if replan else []
        return {change.worker: self._days(change.added + change.removed) for change in changes}

    def _days(self, periods: Iterable[int]) -> set[int]:
        return {period // self.problem.horizon.shifts for period in periods}

    @cached_property
    def tallies(self) -> dict[str, Tally]:
        found = tallies(self.problem, self.on_duty)
        carried = {worker.name: worker.whole_balance for worker in self.problem.workers}
        for name, tally in found.items() if self.beyond_contract is not None else ():
            beyond = (self.beyond_contract or {}).get(name)
            tally.due_hours = None if beyond is None else tally.hours - beyond
            tally.balance_hours = None if beyond is None else carried[name] + beyond
        return {name: found[name] for name in self.on_duty if name in found}

    @property
    def brought_forward(self) -> dict[str, float]:
        """By name: the balance before the roster. Empty if nobody has one."""
        counted = {name for name, tally in self.tallies.items() if tally.balance_hours is not None}
        hours = {w.name: w.whole_balance for w in self.problem.workers if w.name in counted}
        return hours if any(hours.values()) else {}

    @cached_property
    def count_titles(self) -> dict[str, str]:
        return report_of.count_titles(self.tallies)

    @cached_property
    def short_shifts(self) -> list[ShortShift]:
        asked = self.problem
        if not self.is_current:
            asked = asked.model_copy(update={"headcounts": []})
        found = self.review if self.is_current else Review()
        return findings.short_shifts(asked, self.on_duty, self.outlook, found)

    @property
    def unmet_by_preference(self) -> dict[str, list[str]]:
        return findings.by_preference(self.review.unmet)

    @property
    def warnings(self) -> list[str]:
        """What takes the tick away, whatever the shortage. The answer opens with these."""
        if not self.is_current:
            return []
        broken = self.review.broken
        breaks = [f"This roster breaks {words.counted(len(broken), 'rule')}."] if broken else []
        return [*breaks, *self.caveats, *findings.unused_hours(self.problem)]

    @property
    def summary(self) -> Summary:
        outlook, table, warnings, curves = self.outlook, self.timetable, self.warnings, self.curves
        dates = f"From {words.short_day(table.days[0])} to {words.day(table.days[-1])}"
        unfilled = [shift for shift in self.short_shifts if shift.against != "demand"]
        daily = [day for days in table.shortages().values() for day in days]
        short, needed = sum(day.short for day in daily), sum(day.needed for day in daily)
        served, paid = 1 - short / (needed or 1), sum(map(table.hours, self.on_duty))
        expect = f"serve {words.percent(served, 1)} of demand and to be {words.hours(short)} short"
        good, figures = served >= 1 - _NOTICEABLE and not unfilled, {}
        if curves and curves.queues:
            told = [f"{dates}, {day_findings.on_service(curves, paid)}"]
            if self.problem.goal == "service" and not needed:
                told += day_findings.set_by_contracts(curves, paid, self.tallies.values())
            told += [f"In the other tasks, expect to {expect}."] if needed else []
            figures = dict(day_findings.service_figures(curves))
        elif daily:
            told, margin = [f"{dates}, expect to {expect}."], outlook.hours_short_margin
            figures = {
                "Expected shortage": words.hours(short)
                + (f" ± {words.number(margin)}" if margin >= 0.05 else ""),
                "Demand served": words.percent(served, 1),
                "Expected work": words.hours(needed),
            }
        elif count := len({shift.period for shift in unfilled}):
            told = [f"{dates}, {words.counted(count, 'shift is', 'shifts are')} short of people."]
        elif not stakes.need(self.problem).any():
            told = [f"{dates}, no demand or work rule says how many people are needed."]
            good = False
        else:
            told = [f"{dates}, every shift has the people that you ask for."]
        if not good and self.short_shifts:
            worst = max(unfilled or self.short_shifts, key=lambda shift: shift.people)
            told.append(f"The largest gap is {worst.text}.")
        elif hidden := self._hidden_gap():
            told, good = [*told, hidden], False
        good = good and not (curves and any(curves.missed.values()))
        figures["Rostered"] = words.hours(paid)
        if daily and not outlook.service and any(task.revenue for task in self.problem.tasks):
            figures["Expected sales"] = words.money(outlook.sales, self.team.currency)
        figures |= findings.counts(self.tallies, "nights" in self.count_titles)
        return Summary(" ".join([*warnings, *told]), figures, good=good and not warnings)

    def _hidden_gap(self) -> str | None:
        """A time of day that is far short, although the totals are good."""
        if self.curves:
            return f"The days are uneven. {gap.text}" if (gap := self.curves.gap) else None
        if self.demand and self.is_current:
            return day_findings.within_shifts(self.demand, self.problem, self.on_duty)
        return None

    def report(self, title: str, on: date) -> Report:
        summary = self.summary
        short: list[Row] = [
            [s.date, s.shift, s.task or "People", s.people] for s in self.short_shifts
        ]
        return report_of.report(
            title,
            self.team.name,
            on,
            " ".join([summary.sentence, *self.missed_targets]),
            summary.figures,
            self.timetable,
            self.tallies,
            short,
            self.curves,
        )


def worked(access: Access, roster: Roster) -> OnDuty:
    query = select(Worker.name, RosterLine.periods).join(Worker, Worker.id == RosterLine.worker_id)
    rows = access.db.execute(query.where(RosterLine.roster_id == roster.id).order_by(Worker.id))
    return {row.name: row.periods for row in rows}


def lines(access: Access, roster: Roster) -> list[RosterLine]:
    query = access.rows(RosterLine).filter_by(roster_id=roster.id)
    return list(access.db.scalars(query.order_by(RosterLine.worker_id)))


def of_result(team: Team, problem: RosterProblem, result: RosterResult) -> Sheet:
    assert result.outlook
    return Sheet(team, problem, result.on_duty, result.outlook, breaks=result.breaks)


def of_roster(access: Access, roster: Roster) -> Sheet:
    """Rules are those of now. A draft also has today's people and forecast; a published one not."""
    stated = documents.state(access, documents.Frame.of(roster))
    problem, on_duty = stated.problem, worked(access, roster)
    if roster.published_at is None:
        on_duty = {name: on_duty.get(name, []) for name in stated.worker_ids}
    breaks = placing.stored(access, roster, on_duty)
    if roster.outlook and (roster.published_at or roster.outlook_key == outlook_key(problem)):
        outlook = Outlook.model_validate(roster.outlook)
    else:
        outlook = judge(problem, on_duty, breaks)
    shown = Sheet(access.team, problem, on_duty, outlook, stated.worker_ids, stated.notes)
    shown.breaks, shown.demand = breaks, stated.demand
    if roster.published_at is None:
        shown.caveats = stated.ignored
        shown.notes = shown.notes if stakes.need(problem).any() else []  # the summary says it
        return shown
    promised.spare_the_absent(access, roster, problem, on_duty)
    shown.is_current = roster in published.in_force(access, access.team.today).values()
    beyond = {line.worker_id: line.beyond_contract for line in lines(access, roster)}
    shown.beyond_contract = {
        name: sum(days) for name, key in stated.worker_ids.items() if (days := beyond.get(key))
    }
    return shown


def report(access: Access, roster_id: int) -> Report:
    roster = access.get(Roster, roster_id)
    on = roster.published_at.date() if roster.published_at else access.team.today
    return of_roster(access, roster).report(promised.title(access, roster), on)


def outlook_key(problem: RosterProblem) -> str:
    people = [(worker.skills, worker.primary) for worker in problem.workers]
    carried = [(person, list(served)) for person, served in carried_over(problem)]
    ways = problem.absence_rate, problem.sharing, carried
    basis = people, problem.tasks, problem.fresh_scenarios, ways
    return sha256(to_json(basis)).hexdigest()
