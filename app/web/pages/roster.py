"""The Roster page: planning, and the roster that a run proposes."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from fastapi import APIRouter, Response

from app import words
from app.db.models.matrix import Task, Worker
from app.db.models.rosters import Roster
from app.db.models.runs import Run
from app.errors import Invalid
from app.http.dependencies import Id, OptionalId
from app.problems.base import Name
from app.problems.dates import Day
from app.problems.roster.terms import MOST_WEEKS
from app.services import answers, contracts, editing, runs, tasks
from app.services.access import Access
from app.services.demand import intervals, planning
from app.services.paging import Window
from app.services.questions.roster import (
    RosterOptions,
    SolvedRoster,
    next_start,
    sheet_of,
    summary_of,
    usual_goal,
)
from app.services.roster import alternatives, documents, drafts, findings, published, usual_rules
from app.services.roster.drafts import Publication
from app.web.forms import Form, Posted
from app.web.labels import CHOICES
from app.web.page import InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/roster")
_MONTHS_AHEAD = 4
_UNTIL = "end"


@router.get("")
def show(page: InTeam, run: OptionalId = None) -> Response:
    return _page(page, run)


@router.post("")
def plan(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        return page.show_run(runs.start(page.access, _options(form)))
    return _page(page, None, form)


@router.get("/runs/{run_id}/why")
def explain(page: InTeam, run_id: Id, worker: Name, date: Day) -> Response:
    sheet = sheet_of(answers.answered(page.access, run_id, "roster"))
    return page.render("roster/why.html", why=alternatives.explain(sheet, worker, date))


@router.post("/runs/{run_id}/gaps")
def plan_with_gaps(page: InTeam, run_id: Id) -> Response:
    run = runs.shown(page.access, "roster", run_id)
    assert run
    options = runs.options_of(run).model_copy(update={"gaps": True})
    return page.show_run(runs.start(page.access, options))


@router.post("/runs/{run_id}/draft")
def edit_proposal(page: InTeam, run_id: Id) -> Response:
    return page.redirect(f"roster/saved/{drafts.from_run(page.access, run_id).id}")


@router.post("/runs/{run_id}/publish")
def publish_proposal(page: InTeam, run_id: Id, form: Posted) -> Response:
    with form.attempt():
        draft = drafts.from_run(page.access, run_id)
        drafts.publish(page.access, draft.id, Publication(version=None))
        return page.redirect(f"roster/saved/{draft.id}", "Published.")
    draft = drafts.from_run(page.access, run_id)
    notice = "Kept as a draft and not published: it breaks a rule as things stand now."
    return page.redirect(f"roster/saved/{draft.id}", notice)


def _options(form: Form) -> RosterOptions:
    """One list offers numbers of weeks, calendar months and a last day of one's own."""
    length = form.value("weeks")
    if length == _UNTIL:
        if not form.value("end"):
            raise Invalid("Enter the last day.", "end")
        return form.parse(RosterOptions, kind="roster", weeks=1)
    month = {"month": length, "weeks": 1, "start": None} if "-" in length else {}
    return form.parse(RosterOptions, kind="roster", end=None, **month)


def _lengths(first: date, chosen: str, taken: set[str]) -> list[tuple[object, str]]:
    """`taken` are the months with published days."""
    months = [first.replace(day=1)]
    for _ in range(_MONTHS_AHEAD):
        months.append((months[-1] + timedelta(31)).replace(day=1))
    named = {f"{month:%Y-%m}": f"{month:%B %Y}" for month in months}
    named = {month: name for month, name in named.items() if month not in taken}
    return [
        *((weeks, words.counted(weeks, "week")) for weeks in range(1, MOST_WEEKS + 1)),
        *(({chosen: chosen} if "-" in chosen else {}) | named).items(),
        (_UNTIL, "Up to a last day"),
    ]


def _usual_length(page: TeamPage, first: date) -> int | str:
    """A ward's is the first whole month, unless that leaves a gap after its published roster."""
    if weeks := page.workplace.roster_weeks:
        return weeks
    if first.day > 1 and published.in_force(page.access, first - timedelta(1)):
        return 4
    return f"{first if first.day == 1 else first.replace(day=1) + timedelta(31):%Y-%m}"


def _values(options: RosterOptions, is_done: bool, next_first: date) -> dict[str, Any]:
    """The form starts from the run's options, moved on to the next roster once that run is used."""
    start = next_first if is_done or options.start is None else options.start
    values = dict(options) | {"start": start}
    if options.month:
        values["weeks"] = f"{next_first:%Y-%m}" if is_done else options.month
    elif options.end or options.days:
        end = start + timedelta(options.days - 1) if options.days else options.end
        values |= {"weeks": _UNTIL, "end": end if end and end >= start else None}
    return values


def _aims(access: Access) -> dict[str, str]:
    """The goals that make sense for this team, in a manager's words."""
    if intervals.queues(access):
        return {
            "service": "The fewest paid hours that meet the targets",
            "served": "The best service from the hours there are",
        }
    sells = any(task.revenue for task in tasks.listing(access))
    return {goal: aim for goal, aim in CHOICES["roster_goal"].items() if sells or goal != "revenue"}


def _had_queues(run: Run | None) -> bool:
    return run is not None and any(task.get("queue") for task in run.problem["tasks"])


def _details(solved: SolvedRoster | None) -> dict[str, str]:
    details = {}
    if solved and (gap := findings.gap(solved.result)) is not None:
        main = "paid hours" if solved.problem.goal == "service" else "shortage"
        details = {
            f"Cost: {main}, patterns and penalties": words.number(solved.result.cost or 0, 4),
            "No roster costs less than": words.number(solved.result.cost_bound or 0, 4),
            "Gap on the cost": words.percent(gap, 1),
        }
    return details | {"These figures hold for": "The scenarios that it was built on"}


def _draft_to_follow(page: TeamPage, saved: Sequence[Roster], kept: Roster | None) -> Roster | None:
    """The earliest recent draft that ends on a day without a published roster."""
    recent = page.team.today - timedelta(7)
    ends = sorted({one.last for one in saved if one.last >= recent and not one.published_at})
    found = (drafts.unpublished_before(page.access, end + timedelta(1)) for end in ends)
    return next((draft for draft in found if draft and draft is not kept), None)


def _page(page: TeamPage, run_id: int | None, form: Form | None = None) -> Response:
    access = page.access
    found = runs.shown(access, "roster", run_id)
    options = runs.options_of(found) if found else RosterOptions(kind="roster")
    saved = drafts.listing(access, Window(limit=20)).items
    kept = next((roster for roster in saved if found and roster.run_id == found.id), None)
    next_first = next_start(access)
    outcome, aims = page.outcome(found), _aims(access)
    demand, planned = planning.load(access), published.in_force(access)
    taken = {f"{day:%Y-%m}" for day in planned}
    is_done = bool(kept or options.replan) or options.start in planned or options.month in taken
    values = _values(options, is_done, next_first)
    if not found or values["weeks"] in taken:
        values["weeks"] = _usual_length(page, next_first)
    if options.goal not in aims or ("service" in aims and not _had_queues(found)):
        values["goal"] = usual_goal(access)
    if "service" in aims:  # the usual wait depends on the length
        values |= {"time_limit": None} | ({} if found else {"weeks": 1})
    form = form or Form(values)
    sheet = sheet_of(outcome.answer) if outcome and outcome.answer else None
    uncounted = drafts.unpublished_before(access, sheet.timetable.days[0]) if sheet else None
    if outcome and outcome.answer and sheet:
        sheet.demand = demand
        if uncounted:
            told = f"The draft for {uncounted.dates} is not counted until it is published."
            sheet.caveats.insert(0, told)
        sheet.caveats += sheet.demand.left_out()
        outcome = replace(outcome, summary=summary_of(outcome.answer, sheet))
    first = sheet.timetable.days[0] if sheet else options.start or next_first
    return page.render(
        "roster/plan.html",
        form=form,
        aims=aims,
        lengths=_lengths(next_first, form.value("weeks"), taken),
        by_rules=documents.by_rules_alone(access, demand),
        details=_details(outcome.answer if outcome else None),
        offer=contracts.offer(access),
        usual_rules=usual_rules.offered(access),
        outcome=outcome,
        sheet=sheet,
        in_short=findings.conflict_in_short,
        demand_notes=documents.notes_on(access, demand, first),
        kept=kept,
        uncounted=uncounted or _draft_to_follow(page, saved, kept),
        in_force=published.in_force(access, page.team.today),
        has_matrix=editing.count(access, Worker) and editing.count(access, Task),
    )
