"""Roster: who works when, given that demand is uncertain?"""

from calendar import monthrange
from dataclasses import replace
from datetime import date, timedelta
from typing import Any, Literal, Self, cast

from pydantic import Field, model_validator

from app import limits, words
from app.config import load_settings
from app.db.models.rosters import Roster
from app.errors import Invalid
from app.problems.dates import Day
from app.problems.roster import stakes
from app.problems.roster.constraints import Days
from app.problems.roster.document import Goal, RosterProblem
from app.problems.roster.result import RosterResult
from app.problems.roster.terms import MOST_WEEKS, Post, Replan
from app.reports.model import Report
from app.services.access import Access
from app.services.demand import intervals
from app.services.demand.shifts import list_shifts
from app.services.question import Options, Question, Solved, Summary
from app.services.roster import breaks, documents, findings, gaps, published, sheet
from app.services.roster.documents import Frame
from app.services.roster.sheet import Sheet

SolvedRoster = Solved[RosterProblem, RosterResult]


class RosterOptions(Options):
    kind: Literal["roster"]
    start: Day | None = Field(
        default=None,
        description="Default: the day after the published rosters, or next week's first.",
    )
    weeks: int = Field(default=2, strict=True, ge=1, le=MOST_WEEKS)
    days: Days | None = Field(default=None, description="In place of `weeks`.")
    end: Day | None = Field(default=None, description="The last day, in place of `weeks`.")
    month: str | None = Field(
        default=None,
        pattern=r"^(19|2[0-9])[0-9]{2}-(0[1-9]|1[0-2])$",
        description="A calendar month as YYYY-MM, in place of `start` and `weeks`.",
    )
    goal: Goal | None = Field(
        default=None, description="Default: `service` with a queue, else the team's `roster_goal`."
    )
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
    gaps: bool = Field(
        default=False,
        exclude_if=lambda gaps: not gaps,
        description="Let shifts go short of the people and posts that must hold, if need be.",
    )

    def span(self, usual_start: date) -> tuple[date, int]:
        """The first day, and the number of days."""
        if self.month:
            first = date.fromisoformat(f"{self.month}-01")
            return first, monthrange(first.year, first.month)[1]
        first = self.start or usual_start
        days = (self.end - first).days + 1 if self.end else self.days or 7 * self.weeks
        if days < 1:
            raise Invalid("The last day cannot be before the first.", "end")
        if days > limits.ROSTER_DAYS:
            raise Invalid(f"A roster has at most {limits.ROSTER_DAYS} days.", "end")
        return first, days

    @model_validator(mode="after")
    def _has_one_length(self) -> Self:
        given = [name for name in ("days", "end", "month") if getattr(self, name)]
        if given[1:]:
            raise Invalid("Give only one of days, end and month.", given[1])
        if self.month and self.start:
            raise Invalid("A calendar month starts on its first day.", "start")
        return self


def next_start(access: Access) -> date:
    today = access.team.today
    planned = published.in_force(access, today)
    return (
        max(planned) + timedelta(1)
        if planned
        else today + timedelta(((access.team.week_start or 0) - today.weekday()) % 7)
    )


def usual_goal(access: Access) -> Goal:
    return "service" if intervals.queues(access) else cast(Goal, access.team.roster_goal)


def usual_time_limit(problem: RosterProblem) -> float:
    """Queues are tuned by simulation day by day, so they get a minute for each week."""
    if not any(task.queue for task in problem.tasks):
        return 60
    return min(60 * max(1, round(problem.horizon.days / 7)), load_settings().max_time_limit)


def _problem(access: Access, options: RosterOptions) -> RosterProblem:
    """Also settles the goal and the time limit in `options`, so that the run keeps them."""
    if options.replan is None:
        problem = _planned(access, options)
    else:
        problem = _replanned(access, access.get(Roster, options.replan), options.changes)
    if options.gaps:
        gaps.allow(problem)
    options.goal = problem.goal
    if "time_limit" not in options.model_fields_set:
        options.time_limit = usual_time_limit(problem)
    return problem


def _planned(access: Access, options: RosterOptions) -> RosterProblem:
    first, days = options.span(next_start(access))
    goal = options.goal or usual_goal(access)
    if goal == "service" and not intervals.queues(access):
        raise Invalid("Give a task a target first, on the Tasks page.", "goal")
    frame = Frame.of_days(
        first, days, list_shifts(access), goal, options.seed, access.team.interval
    )
    problem = documents.state(access, frame).problem
    if not stakes.need(problem).any():
        raise Invalid(
            "There is no demand on these dates. Enter it on the Demand page first, or say under "
            "Work rules how many people each shift needs."
        )
    if options.goal == "revenue" and not any(task.revenue for task in problem.tasks):
        raise Invalid("Give the tasks a revenue per hour first, on the Tasks page.", "goal")
    # The comparison is in hours short, which says little of a queue.
    problem.compare = options.compare and not any(task.queue for task in problem.tasks)
    return problem


def _replanned(access: Access, roster: Roster, changes: str) -> RosterProblem:
    stated = documents.state(access, Frame.of(roster))
    problem, planned = stated.problem, sheet.worked(access, roster)
    days_past = max(0, (access.team.today - roster.first).days) if roster.published_at else 0
    first_open = min(days_past * len(roster.shift_names), problem.periods)
    on_duty = {name: planned.get(name, []) for name in stated.worker_ids}
    problem.replan = Replan(
        on_duty=on_duty,
        breaks=breaks.stored(access, roster, on_duty),
        first_open=first_open,
        change_cost=problem.unit / 2 if changes == "worthwhile" else None,
    )
    for minimum in problem.minimums:
        minimum.periods = [period for period in minimum.periods or [] if period >= first_open]
    for duties in (problem.posts, problem.headcounts):
        _waive_past(duties, first_open)
    return problem


def _waive_past(duties: list[Any], first_open: int) -> None:
    """Days gone by cannot be mended. They stay, at no penalty, to say when there is work."""
    for duty in list(duties):
        if past := [period for period in duty.periods if period < first_open]:
            waived = {"min": 0, "target": duty.places} if isinstance(duty, Post) else {}
            duties.append(duty.model_copy(update=waived | {"periods": past, "penalty": 0.0}))
            duty.periods = duty.periods[len(past) :]


def sheet_of(solved: SolvedRoster) -> Sheet:
    problem, result = solved.problem, solved.result
    shown = sheet.of_result(solved.team, problem, result)
    cut = findings.cut_short(result, stopped=solved.run.state == "cancelled")
    shown.caveats = list(cut)
    return shown


def _summarise(solved: SolvedRoster) -> Summary:
    summary = summary_of(solved, sheet_of(solved))
    return replace(summary, sentence=f"{summary.sentence} This is a proposal, not published.")


def summary_of(solved: SolvedRoster, shown: Sheet) -> Summary:
    summary, labels = shown.summary, solved.problem.horizon.labels
    sentence = summary.sentence
    if solved.problem.replan:
        changed = words.people(len(solved.result.changes))
        told = f"The shifts of {changed} change." if solved.result.changes else "Nothing changes."
        if moved := _breaks_moved(solved.problem.replan, solved.result):
            told = f"{told if solved.result.changes else 'No shift changes.'} {moved}"
        sentence = f"{sentence} {told}" if shown.warnings else f"{told} {sentence}"
    items = [
        f"{name}: {', '.join(labels[period] for period in periods) or 'no shifts'}"
        for name, periods in solved.result.on_duty.items()
    ]
    return Summary(sentence, summary.figures, items, summary.good)


def _breaks_moved(replan: Replan, result: RosterResult) -> str:
    had, has = breaks.starts_of(replan.breaks), breaks.starts_of(result.breaks)
    count = sum(had[shift] != has[shift] for shift in had.keys() & has.keys())
    return f"Breaks move in {words.counted(count, 'shift')}." if count else ""


def _report(solved: SolvedRoster) -> Report:
    return sheet_of(solved).report("Proposed roster, not published", solved.run.created_at.date())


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
