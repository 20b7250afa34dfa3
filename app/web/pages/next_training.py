"""The Next training tab of the Training page."""

from typing import Literal

from fastapi import APIRouter, Response

from app.db.models.runs import Run
from app.http.dependencies import OptionalId, Paging
from app.services import crew_shifts, runs
from app.services.paging import Window, slice_of
from app.services.questions.next_training import best_few, is_the_roster, reaching
from app.services.sales import documents, rostered
from app.services.sales.basis import Basis
from app.services.sales.options import NextTrainingOptions
from app.services.training import difference
from app.web import sales_form
from app.web.forms import Form, Posted
from app.web.page import InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/training/next")

_ROWS = 20


def _usual_goal(team: Basis) -> Literal["sales", "served", "service"]:
    return "sales" if team.usual_goal == "contribution" else team.usual_goal


def _render(page: TeamPage, run: Run | None, offset: int = 0, form: Form | None = None) -> Response:
    weeks = rostered.weeks(page.access)

    def defaults(team: Basis) -> NextTrainingOptions:
        shifts = documents.usual_shifts(team, weeks)
        return NextTrainingOptions(goal=_usual_goal(team), shifts=shifts)

    context = sales_form.context(page, run, defaults, form)
    answer = context["outcome"] and context["outcome"].answer
    return page.render(
        "staffing/next_training.html",
        ranking=slice_of(
            answer.result.ranking if answer else [], Window(limit=_ROWS, offset=offset)
        ),
        enough=answer and reaching(answer.result),
        steps=best_few(answer) if answer else [],
        is_the_roster=answer and is_the_roster(answer.result),
        asked=run and runs.options_of(run),
        weeks=weeks,
        differs=answer and difference.why(page.access, answer.run),
        crew_notes=crew_shifts.notes(page.access, context["basis"].matrix),
        **context,
    )


@router.get("")
def show(page: InTeam, window: Paging, run: OptionalId = None) -> Response:
    return _render(page, runs.shown(page.access, "next-training", run), window.offset)


@router.post("")
def rank(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        return page.show_run(sales_form.start(page, form, NextTrainingOptions, _usual_goal))
    return _render(page, runs.latest(page.access, "next-training"), form=form)
