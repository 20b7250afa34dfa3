"""The Training page: the plan, and the price of resilience."""

from typing import Any

from fastapi import APIRouter, Response

from app.db.models.runs import Run
from app.http.dependencies import Id, OptionalId, Paging
from app.problems.base import Training
from app.reports.training_plan import by_person
from app.services import answers, matrix, runs
from app.services.paging import Window, slice_of
from app.services.training import plans, records, wording
from app.services.training.options import ResilienceOptions, TrainingOptions
from app.services.training.plans import Choice
from app.services.training.sign_off import Certificates
from app.web import readiness_form, sign_off_form
from app.web.forms import Form, Posted
from app.web.page import InTeam, TeamPage
from app.web.sign_off_form import Ticks

router = APIRouter(prefix="/teams/{team_id}/training")


class _Chosen(Training):
    choice: Choice


class _Ticked(Ticks):
    """The plan's table. A row's button sends the number of its training."""

    pin: int | None = None
    rule_out: int | None = None
    free: int | None = None


def _render(page: TeamPage, run: Run | None, window: Window, **forms: Form) -> Response:
    context: dict[str, Any] = {"ticks": sign_off_form.blank(page), "choosing": Form()} | forms
    context |= readiness_form.context(page, run, TrainingOptions(), forms.get("form"))
    context["has_prices"] = wording.is_priced(matrix.without_cells(page.access))
    if context["outcome"] and (plan := context["outcome"].answer):
        progress = plans.progress(page.access, plan)
        people = slice_of(by_person(plan.problem, progress.lines), window)
        context |= {"progress": progress, "people": people, "begun": records.open_ones(page.access)}
        context["certificates"] = Certificates.of(page.access, progress.team)
    return page.render("training/page.html", **context)


@router.get("")
def show(page: InTeam, window: Paging, run: OptionalId = None) -> Response:
    return _render(page, runs.shown(page.access, "training", run), window)


@router.post("")
def plan(page: InTeam, form: Posted, window: Paging, run: OptionalId = None) -> Response:
    """`run` is the plan on show, whose pins and rule-outs carry over."""
    shown = runs.shown(page.access, "training", run)
    with form.attempt():
        choices = plans.choices_of(page.access, shown)
        return page.show_run(readiness_form.start(page, form, TrainingOptions, **choices))
    return _render(page, shown, window, form=form)


@router.post("/plans/{run_id}/choice")
def choose(page: InTeam, run_id: Id, form: Posted, window: Paging) -> Response:
    run = runs.shown(page.access, "training", run_id)
    assert run is not None
    with form.attempt():
        chosen = form.parse(_Chosen)
        training = Training(worker=chosen.worker, task=chosen.task)
        return page.show_run(plans.choose(page.access, run, training, chosen.choice))
    return _render(page, run, window, choosing=form)


@router.post("/plans/{run_id}")
def tick(page: InTeam, run_id: Id, form: Posted, window: Paging) -> Response:
    solved = answers.answered(page.access, run_id, "training")
    with form.attempt():
        ticked, progress = form.parse(_Ticked), plans.progress(page.access, solved)
        choices: dict[int | None, Choice]
        choices = {ticked.pin: "pin", ticked.rule_out: "rule-out", ticked.free: "free"}
        for line in progress.lines:
            if line.number in choices:
                training = Training(worker=line.worker, task=line.task)
                choice = choices[line.number]
                return page.show_run(plans.choose(page.access, solved.run, training, choice))
        left = {line.number: (line.worker, line.task) for line in progress.left}
        notice = sign_off_form.sign(page, ticked, left)
        return page.redirect("training", notice, run=run_id, offset=window.offset or None)
    return _render(page, solved.run, window, ticks=form)


def _render_prices(page: TeamPage, run: Run | None, form: Form | None = None) -> Response:
    context = readiness_form.context(page, run, ResilienceOptions(), form)
    return page.render("training/resilience.html", **context)


@router.get("/resilience")
def show_prices(page: InTeam, run: OptionalId = None) -> Response:
    return _render_prices(page, runs.shown(page.access, "resilience", run))


@router.post("/resilience")
def price(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        choices = plans.choices_of(page.access, runs.latest(page.access, "training"))
        return page.show_run(readiness_form.start(page, form, ResilienceOptions, **choices))
    return _render_prices(page, runs.latest(page.access, "resilience"), form)
