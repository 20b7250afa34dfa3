"""The Today page: one shift, or the whole day of a team that counts in intervals."""

from typing import Any

from fastapi import APIRouter, Response

from app.db.models.runs import Run
from app.errors import Invalid
from app.http.dependencies import Id, OptionalId
from app.problems.allocation.day import DayPlanProblem
from app.problems.base import Document
from app.problems.dates import ClockTime, Day
from app.reports import allocation, day_plan
from app.services import runs, tasks
from app.services.amendments import open_shifts
from app.services.today import again, day_document, document
from app.services.today.again import DAY_KIND, KIND
from app.services.today.duty import Duty, duty, present, wall_clock
from app.services.today.options import (
    DayOccasion,
    DayPlanOptions,
    Occasion,
    PlacingOptions,
    TodayOptions,
)
from app.services.today.whole_day import WholeDay, whole_day
from app.web.forms import Form, Posted
from app.web.page import InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/today")
_BLANK_ROWS = 2


class _Pin(Document):
    person: str | None = None
    task: str | None = None


class _Pins(Document):
    pinned: list[_Pin] = []


class _Change(Document):
    worker: str | None = None
    start: ClockTime | None = None
    end: ClockTime | None = None


class _Changes(Document):
    changed: list[_Change] = []


@router.get("")
def show(
    page: InTeam,
    run: OptionalId = None,
    date: Day | None = None,
    shift: str | None = None,
    everyone: bool = False,
) -> Response:
    found = runs.shown(page.access, again.kind_of(page.access, run), run) if run else None
    asked = runs.options_of(found) if found else Occasion(date=date, shift=shift, everyone=everyone)
    if found.kind == DAY_KIND if found else page.team.interval and shift is None:
        return _render_day(page, asked, found)
    return _render(page, asked, found)


def _render(
    page: TeamPage, occasion: Occasion, run: Run | None = None, form: Form | None = None
) -> Response:
    due = duty(page.access, occasion, lenient=True)
    run = run or again.latest_for(page.access, due)
    options = runs.options_of(run) if run else TodayOptions(kind="allocation")
    outcome = page.outcome(run)
    answer = outcome.answer if outcome else None
    return page.render(
        "today/page.html",
        due=due,
        by_day=False,
        outcome=outcome,
        places=allocation.places(answer.problem, answer.result) if answer else [],
        others_now=answer and due.at_work(options) != answer.result.assignments.keys(),
        work=allocation.work,
        duration=allocation.duration,
        **_changes(page, due),
        **_form_context(page, options, form),
    )


def _render_day(
    page: TeamPage, occasion: DayOccasion, run: Run | None = None, form: Form | None = None
) -> Response:
    due = whole_day(page.access, occasion)
    run = run or again.latest_plan(page.access, due)
    options = runs.options_of(run) if run else DayPlanOptions(kind="day-plan")
    outcome = page.outcome(run)
    answer = outcome.answer if outcome else None
    now = day_document.now_within(due, wall_clock(page.team)) if run else None
    shown = {"changed": options.hours, "replan_from": now or options.replan_from}
    return page.render(
        "today/page.html",
        due=due,
        by_day=True,
        outcome=outcome,
        others_now=answer and _has_moved_on(due, options, answer.problem),
        hour_rows=len(options.hours) + _BLANK_ROWS,
        layout=day_plan,
        hours_short=allocation.hours_short,
        **_changes(page, due),
        **_form_context(page, options, form, shown),
    )


def _changes(page: TeamPage, due: Duty | WholeDay) -> dict[str, Any]:
    """A sick call is from now on, unless the page is about another day."""
    is_present = due.date == present(page.team, due.shifts)[0]
    listed = open_shifts.listing(page.access, last=due.date) if due.from_roster else []
    return {
        "sick_form": Form({"first": None if is_present else due.date, "last": due.date}),
        "open_shifts": [one for one in listed if one.date == due.date],
    }


def _has_moved_on(due: WholeDay, options: DayPlanOptions, planned: DayPlanProblem) -> bool:
    try:
        return day_document.at_work(due, options) != {w.name: w.at_work for w in planned.workers}
    except Invalid:  # the changes of hours no longer fit
        return True


def _form_context(
    page: TeamPage, options: PlacingOptions, form: Form | None, more: dict[str, Any] | None = None
) -> dict[str, Any]:
    known = tasks.listing(page.access)
    pinned = [_Pin(person=person, task=task) for person, task in options.pins.items()]
    shown = {"pinned": pinned, "goal": options.goal or document.usual_goal(page.team, known)}
    return {
        "tasks": known,
        "form": form or Form(options.model_dump() | shown | (more or {})),
        "pin_rows": len(pinned) + _BLANK_ROWS,
    }


@router.post("")
def allocate(page: InTeam, form: Posted) -> Response:
    occasion = Occasion()
    with form.attempt():
        occasion = form.parse(Occasion)
        options = form.parse(TodayOptions, kind=KIND, pins=_pins(form))
        return page.show_run(runs.start(page.access, options))
    return _render(page, occasion, form=form)


@router.post("/day")
def plan_day(page: InTeam, form: Posted) -> Response:
    occasion, rows = DayOccasion(), {}
    with form.attempt():
        occasion = form.parse(DayOccasion)
        rows = _other_hours(form)
        options = form.parse(
            DayPlanOptions, kind=DAY_KIND, pins=_pins(form), hours=[*rows.values()]
        )
        return page.show_run(runs.start(page.access, options))
    # Blank rows are not sent on, so a refusal counts its rows differently from the form.
    for number, row in enumerate(rows):
        for field in _Change.model_fields:
            if message := form.errors.pop(f"hours.{number}.{field}", None):
                form.errors[f"changed.{row}.{field}"] = message
    return _render_day(page, occasion, form=form)


def _other_hours(form: Form) -> dict[int, dict[str, Any]]:
    """By the number of their row in the form."""
    rows = {}
    for index, change in enumerate(form.parse(_Changes).changed):
        if change.worker:
            rows[index] = dict(change)
        elif change.start or change.end:
            raise Invalid("Choose the person.", "changed", index, "worker")
    return rows


def _pins(form: Form) -> dict[str, Any]:
    pins = {}
    for index, pin in enumerate(form.parse(_Pins).pinned):
        if pin.person in pins:
            raise Invalid("This person is pinned twice.", "pinned", index, "person")
        if pin.person:
            pins[pin.person] = pin.task
    return pins


@router.post("/{run_id}/call-in")
def call_in(page: InTeam, run_id: Id, form: Posted) -> Response:
    return page.show_run(again.call_in(page.access, run_id, form.parse(again.Call)))
