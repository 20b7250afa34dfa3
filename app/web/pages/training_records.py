"""Training's Sign-off tab, each person's record, and how tasks are learned."""

from typing import Any

from fastapi import APIRouter, Response

from app.db.models.matrix import Worker
from app.db.models.trainings import TrainingRecord
from app.http.dependencies import Id, Paging
from app.http.downloads import ReportFormat, send_report
from app.services import matrix, workers
from app.services.paging import Window
from app.services.training import learning, records
from app.services.training.learning import LearningChange
from app.services.training.records import Arrangement, NewTraining
from app.services.training.sign_off import Certificates
from app.web import sign_off_form
from app.web.forms import Form, Posted
from app.web.page import AsPlanner, InTeam, TeamPage
from app.web.sign_off_form import Ticks

router = APIRouter(prefix="/teams/{team_id}/training")


class _Ticked(Ticks):
    start: int | None = None


def _render(page: TeamPage, window: Window, **forms: Form) -> Response:
    team = matrix.load(page.access)
    context: dict[str, Any] = {"ticks": sign_off_form.blank(page), "adding": Form()} | forms
    return page.render(
        "training/records.html",
        matrix=team,
        certificates=Certificates.of(page.access, team),
        open_ones=list(records.open_ones(page.access).values()),
        signed=records.paged(page.access, window, "signed off"),
        **context,
    )


@router.get("/records")
def show(page: InTeam, window: Paging) -> Response:
    return _render(page, window)


@router.post("/records")
def tick(page: InTeam, form: Posted, window: Paging) -> Response:
    with form.attempt():
        ticked = form.parse(_Ticked)
        if ticked.start is not None:
            records.start(page.access, ticked.start)
            return page.redirect("training/records", "The training is under way.")
        offered = {row.id: pair for pair, row in records.open_ones(page.access).items()}
        return page.redirect("training/records", sign_off_form.sign(page, ticked, offered))
    return _render(page, window, ticks=form)


@router.post("/trainings")
def add(page: InTeam, form: Posted, window: Paging) -> Response:
    with form.attempt():
        row = records.add(page.access, form.parse(NewTraining))
        return page.redirect("training/records", f"Planned {row.task.name} for {row.worker.name}.")
    return _render(page, window, adding=form)


def _render_one(page: TeamPage, training_id: int, form: Form | None = None) -> Response:
    row = page.access.get(TrainingRecord, training_id)
    people = [worker.name for worker in workers.listing(page.access)]
    return page.render(
        "training/training.html", training=row, people=people, form=form or Form(row)
    )


@router.get("/trainings/{training_id}")
def edit(page: AsPlanner, training_id: Id) -> Response:
    return _render_one(page, training_id)


@router.post("/trainings/{training_id}")
def save(page: InTeam, training_id: Id, form: Posted) -> Response:
    with form.attempt():
        records.change(page.access, training_id, form.parse(Arrangement))
        return page.redirect("training/records", "Saved the training.")
    return _render_one(page, training_id, form)


@router.post("/trainings/{training_id}/delete")
def drop(page: InTeam, training_id: Id) -> Response:
    records.drop(page.access, training_id)
    return page.redirect("training/records", "Removed the training. The skill matrix is as it was.")


@router.get("/records/{worker_id}")
def show_person(page: InTeam, worker_id: Id) -> Response:
    person = page.access.get(Worker, worker_id)
    rows = records.listing(page.access, worker_id=person.id)
    skills = records.skills_of(page.access, person)
    return page.render("training/record.html", person=person, trainings=rows, skills=skills)


@router.get("/records/{worker_id}/report")
def download(page: InTeam, worker_id: Id, wanted: ReportFormat) -> Response:
    return send_report(records.report(page.access, worker_id), wanted)


@router.get("/learning")
def show_learning(page: InTeam) -> Response:
    return page.render("training/learning.html", ways=learning.by_task(page.access))


def _render_way(page: TeamPage, task_id: int, form: Form | None = None) -> Response:
    way = learning.read(page.access, task_id)
    if "taught_by" in page.request.query_params:  # from a schedule that lacks a teacher
        way.taught_by = "either"
    others = [task for task in learning.by_task(page.access) if task != way.task]
    return page.render(
        "training/learning_edit.html", way=way, others=others, form=form or Form(way)
    )


@router.get("/learning/{task_id}")
def edit_learning(page: AsPlanner, task_id: Id) -> Response:
    return _render_way(page, task_id)


@router.post("/learning/{task_id}")
def save_learning(page: InTeam, task_id: Id, form: Posted) -> Response:
    with form.attempt():
        learning.change(page.access, task_id, form.parse(LearningChange))
        return page.redirect("training/learning", "Saved. Make the schedule again to use it.")
    return _render_way(page, task_id, form)
