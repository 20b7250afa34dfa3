"""A roster with all that its page and its report show."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from hashlib import sha256

from pydantic_core import to_json
from sqlalchemy import select

from app import words
from app.db.models.matrix import Worker
from app.db.models.rosters import Roster, RosterLine
from app.db.models.teams import Team
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import OnDuty, Outlook
from app.problems.roster.review import Review, changes_between, review
from app.problems.roster.setting import Setting
from app.problems.roster.timetable import Timetable
from app.reports import roster as report_of
from app.reports.model import Report
from app.services.access import Access
from app.services.question import Summary
from app.services.roster import documents
from app.solvers.roster.judge import judge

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

    @cached_property
    def setting(self) -> Setting:
        return Setting(self.problem)

    @cached_property
    def review(self) -> Review:
        return review(self.setting, self.on_duty, self.on_duty if self.only is None else self.only)

    @cached_property
    def timetable(self) -> Timetable:
        return Timetable(self.setting, self.on_duty, self.outlook)

    @cached_property
    def broken_days(self) -> dict[str, set[int]]:
        """By name: the days to blame for a broken rule. Those worked, or else all it is about."""
        days: dict[str, set[int]] = {}
        for note in self.review.broken:
            if note.worker is not None:
                periods = set(note.periods).intersection(self.on_duty[note.worker]) or note.periods
                days.setdefault(note.worker, set()).update(self._days(periods))
        return days

    @property
    def changed_days(self) -> dict[str, set[int]]:
        """By name: where it differs from the roster that it re-plans."""
        replan = self.problem.replan
        changes = changes_between(replan.on_duty, self.on_duty) if replan else []
        return {change.worker: self._days(change.added + change.removed) for change in changes}

    def _days(self, periods: Iterable[int]) -> set[int]:
        return {period // self.setting.horizon.shifts for period in periods}

    @property
    def summary(self) -> Summary:
        outlook, table = self.outlook, self.timetable
        short = words.hours(outlook.hours_short)
        sentence = (
            f"From {words.short_day(table.days[0])} to {words.day(table.days[-1])}, "
            f"expect to serve {words.percent(outlook.served, 1)} of demand and to be {short} short."
        )
        margin = outlook.hours_short_margin
        figures = {
            "Expected shortage": f"{short} ± {words.number(margin)}" if margin >= 0.05 else short,
            "Demand served": words.percent(outlook.served, 1),
            "Expected work": words.hours(
                sum(day.needed for days in table.shortages().values() for day in days)
            ),
            "Rostered": words.hours(sum(map(table.hours, self.on_duty))),
        }
        if any(task.revenue for task in self.problem.tasks):
            figures["Expected sales"] = words.money(outlook.sales, self.team.currency)
        return Summary(sentence, figures, good=outlook.served >= 1 - _NOTICEABLE)

    def report(self, title: str, on: date) -> Report:
        summary = self.summary
        return report_of.report(
            title, self.team.name, on, summary.sentence, summary.figures, self.timetable
        )


def worked(access: Access, roster: Roster) -> OnDuty:
    query = select(Worker.name, RosterLine.periods).join(Worker, Worker.id == RosterLine.worker_id)
    rows = access.db.execute(query.where(RosterLine.roster_id == roster.id).order_by(Worker.id))
    return {row.name: row.periods for row in rows}


def lines(access: Access, roster: Roster) -> list[RosterLine]:
    query = access.rows(RosterLine).filter_by(roster_id=roster.id)
    return list(access.db.scalars(query.order_by(RosterLine.worker_id)))


def of_roster(access: Access, roster: Roster) -> Sheet:
    """Rules are those of now. A draft also has today's people and forecast; a published one not."""
    stated = documents.state(access, documents.Frame.of(roster))
    problem, on_duty = stated.problem, worked(access, roster)
    if roster.published_at is None:
        on_duty = {name: on_duty.get(name, []) for name in stated.worker_ids}
    if roster.outlook and (roster.published_at or roster.outlook_key == outlook_key(problem)):
        outlook = Outlook.model_validate(roster.outlook)
    else:
        outlook = judge(problem, on_duty)
    return Sheet(access.team, problem, on_duty, outlook, stated.worker_ids, stated.notes)


def report(access: Access, roster_id: int) -> Report:
    roster = access.get(Roster, roster_id)
    title = f"Roster, version {roster.edition}" if roster.published_at else "Draft roster"
    on = roster.published_at.date() if roster.published_at else access.team.today
    return of_roster(access, roster).report(title, on)


def outlook_key(problem: RosterProblem) -> str:
    people = [(worker.skills, worker.primary) for worker in problem.workers]
    basis = people, problem.tasks, problem.fresh_scenarios, problem.absence_rate
    return sha256(to_json(basis)).hexdigest()
