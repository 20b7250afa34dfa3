"""The Cover page."""

from fastapi import APIRouter, Response

from app.db.models.runs import Run
from app.http.dependencies import Id, OptionalId
from app.services import answers, runs
from app.services.training import plans, weak_spots
from app.services.training.options import CoverOptions
from app.web import readiness_form
from app.web.forms import Form, Posted
from app.web.page import InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/cover")


def _render(page: TeamPage, run: Run | None, form: Form | None = None) -> Response:
    context = readiness_form.context(page, run, CoverOptions(), form)
    return page.render("cover/page.html", weak_spots=weak_spots, **context)


@router.get("")
def show(page: InTeam, run: OptionalId = None) -> Response:
    return _render(page, runs.shown(page.access, "stress-test", run))


@router.post("")
def check(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        return page.show_run(readiness_form.start(page, form, CoverOptions))
    return _render(page, runs.latest(page.access, "stress-test"), form)


@router.post("/plans/{run_id}")
def plan_again(page: InTeam, run_id: Id, form: Posted) -> Response:
    """With the later history kept back to try the plan on, or without."""
    run = answers.answered(page.access, run_id, "training").run
    return page.show_run(plans.again(page.access, run, replay=bool(form.value("replay"))))
