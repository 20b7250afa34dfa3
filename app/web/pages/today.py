"""The Today page."""

from typing import Any

from fastapi import APIRouter, Response

from app.db.models.runs import Run
from app.errors import Invalid
from app.http.dependencies import Id, OptionalId
from app.problems.base import Document
from app.problems.dates import Day
from app.reports import allocation
from app.services import runs, tasks
from app.services.today import again
from app.services.today.again import KIND
from app.services.today.duty import duty
from app.services.today.options import Occasion, TodayOptions
from app.web.forms import Form, Posted
from app.web.page import InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/today")
_BLANK_PINS = 2


class _Pin(Document):
    person: str | None = None
    task: str | None = None


class _Pins(Document):
    pinned: list[_Pin] = []


@router.get("")
def show(
    page: InTeam,
    run: OptionalId = None,
    date: Day | None = None,
    shift: str | None = None,
    everyone: bool = False,
) -> Response:
    found = runs.shown(page.access, KIND, run) if run else None
    asked = Occasion(date=date, shift=shift, everyone=everyone)
    return _render(page, runs.options_of(found) if found else asked, found)


def _render(
    page: TeamPage, occasion: Occasion, run: Run | None = None, form: Form | None = None
) -> Response:
    due = duty(page.access, occasion, lenient=True)
    run = run or again.latest_for(page.access, due)
    options = runs.options_of(run) if run else TodayOptions(kind="allocation")
    pinned = [_Pin(person=person, task=task) for person, task in options.pins.items()]
    outcome = page.outcome(run)
    answer = outcome.answer if outcome else None
    return page.render(
        "today/page.html",
        due=due,
        tasks=tasks.listing(page.access),
        outcome=outcome,
        places=allocation.places(answer.problem, answer.result) if answer else [],
        others_now=answer and due.at_work(options) != answer.result.assignments.keys(),
        people_short=allocation.people_short,
        form=form or Form(options.model_dump() | {"pinned": pinned}),
        pin_rows=len(pinned) + _BLANK_PINS,
    )


@router.post("")
def allocate(page: InTeam, form: Posted) -> Response:
    occasion = Occasion()
    with form.attempt():
        occasion = form.parse(Occasion)
        options = form.parse(TodayOptions, kind=KIND, pins=_pins(form))
        return page.show_run(runs.start(page.access, options))
    return _render(page, occasion, form=form)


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
