"""Roster: who works when, given that demand is uncertain?"""

from datetime import date, timedelta
from typing import Literal

from pydantic import Field

from app import words
from app.db.models.rosters import Roster
from app.errors import Invalid
from app.problems.dates import Day
from app.problems.roster.document import Goal, RosterProblem
from app.problems.roster.result import RosterResult
from app.problems.roster.setting import Setting
from app.problems.roster.terms import MOST_WEEKS, Replan
from app.reports.model import Report
from app.services.access import Access
from app.services.demand.shifts import list_shifts
from app.services.question import Options, Question, Solved, Summary
from app.services.roster import documents, published, sheet
from app.services.roster.documents import Frame
from app.services.roster.sheet import Sheet

SolvedRoster = Solved[RosterProblem, RosterResult]


class RosterOptions(Options):
    kind: Literal["roster"]
    start: Day | None = Field(
        default=None, description="Default: the day after the published rosters, or next Monday."
    )
    weeks: int = Field(default=2, strict=True, ge=1, le=MOST_WEEKS)
    goal: Goal = "utility"
    seed: int = Field(default=0, strict=True, ge=0, lt=2**31)
    compare: bool = Field(default=True, description="Also measure what flexibility is worth.")
    replan: int | None = Field(
        default=None,
        strict=True,
        ge=1,
        lt=2**31,
        description="The id of a roster to stay close to. It sets the dates, goal and seed.",
    )
    changes: Literal["fewest", "worthwhile"] = Field(
        default="fewest", description="When re-planning: only those needed, or also those that pay."
    )


def next_start(access: Access) -> date:
    today = access.team.today
    planned = published.in_force(access, today)
    return max(planned) + timedelta(1) if planned else today + timedelta(-today.weekday() % 7)


def _problem(access: Access, options: RosterOptions) -> RosterProblem:
    if options.replan is not None:
        return _replanned(access, access.get(Roster, options.replan), options.changes)
    first = options.start or next_start(access)
    frame = Frame(first, options.weeks, list_shifts(access), options.goal, options.seed)
    problem = documents.state(access, frame).problem
    if not Setting(problem).need.any():
        raise Invalid("There is no demand on these dates. Enter it on the Demand page first.")
    if options.goal == "revenue" and not any(task.revenue for task in problem.tasks):
        raise Invalid("Give the tasks a revenue per hour first, on the Tasks page.", "goal")
    problem.compare = options.compare
    return problem


def _replanned(access: Access, roster: Roster, changes: str) -> RosterProblem:
    stated = documents.state(access, Frame.of(roster))
    problem, planned = stated.problem, sheet.worked(access, roster)
    days_past = max(0, (access.team.today - roster.first).days) if roster.published_at else 0
    first_open = min(days_past * len(roster.shift_names), problem.periods)
    problem.replan = Replan(
        on_duty={name: planned.get(name, []) for name in stated.worker_ids},
        first_open=first_open,
        change_cost=Setting(problem).unit / 2 if changes == "worthwhile" else None,
    )
    for minimum in problem.minimums:
        minimum.periods = [period for period in minimum.periods or [] if period >= first_open]
    return problem


def sheet_of(solved: SolvedRoster) -> Sheet:
    assert solved.result.outlook
    return Sheet(solved.team, solved.problem, solved.result.on_duty, solved.result.outlook)


def _summarise(solved: SolvedRoster) -> Summary:
    shown = sheet_of(solved)
    summary, labels = shown.summary, shown.setting.horizon.labels
    sentence = summary.sentence
    if solved.problem.replan:
        changed = words.people(len(solved.result.changes))
        told = f"The shifts of {changed} change." if solved.result.changes else "Nothing changes."
        sentence = f"{told} {sentence}"
    items = [
        f"{name}: {', '.join(labels[period] for period in periods) or 'no shifts'}"
        for name, periods in solved.result.on_duty.items()
    ]
    return Summary(sentence, summary.figures, items, summary.good)


def _report(solved: SolvedRoster) -> Report:
    return sheet_of(solved).report("Proposed roster", solved.run.created_at.date())


QUESTION = Question(
    kind="roster",
    title="Roster",
    page="roster",
    options=RosterOptions,
    problem=_problem,
    topics=("matrix", "demand", "rules"),
    summarise=_summarise,
    report=_report,
)
