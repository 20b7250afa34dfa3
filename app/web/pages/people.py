"""The People page."""

from fastapi import APIRouter, Response

from app.db.models.matrix import Worker
from app.http.dependencies import Id, Paging
from app.services import erasure, tasks, workers
from app.services.paging import Window
from app.services.workers import HoursForAll, WorkerChange, WorkerFields
from app.web.forms import Form, Posted
from app.web.page import AsOwner, AsPlanner, InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/people")


def _list(page: TeamPage, window: Window, form: Form) -> Response:
    people = workers.paged(page.access, window, archived=None)
    return page.render("people/list.html", people=people, form=form)


def _edit(page: TeamPage, person: Worker | None, form: Form) -> Response:
    names = list(tasks.by_name(page.access))
    return page.render("people/edit.html", person=person, form=form, task_names=names)


@router.get("")
def show(page: InTeam, window: Paging) -> Response:
    return _list(page, window, Form())


@router.post("/hours")
def set_hours(page: InTeam, window: Paging, form: Posted) -> Response:
    with form.attempt():
        workers.set_hours_for_all(page.access, form.parse(HoursForAll))
        return page.redirect("people", "Everyone's hours have been set.")
    return _list(page, window, form)


@router.get("/new")
def new(page: AsPlanner) -> Response:
    return _edit(page, None, Form.of_defaults(WorkerFields))


@router.post("/new")
def create(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        person = workers.create(page.access, form.parse(WorkerFields))
        return page.redirect("people", f"Added {person.name}.")
    return _edit(page, None, form)


@router.get("/{worker_id}")
def edit(page: InTeam, worker_id: Id) -> Response:
    person = page.access.get(Worker, worker_id)
    return _edit(page, person, Form(dict(workers.fields_of(person), version=person.version)))


@router.post("/{worker_id}")
def change(page: InTeam, worker_id: Id, form: Posted) -> Response:
    with form.attempt():
        person = workers.change(page.access, worker_id, form.parse(WorkerChange))
        return page.redirect("people", f"Saved {person.name}.")
    return _edit(page, page.access.get(Worker, worker_id), form)


@router.get("/{worker_id}/delete")
def confirm_delete(page: AsPlanner, worker_id: Id) -> Response:
    person = page.access.get(Worker, worker_id)
    return page.confirm_delete(person, f"people/{worker_id}", "people/delete.html")


@router.post("/{worker_id}/delete")
def delete(page: InTeam, worker_id: Id) -> Response:
    workers.delete(page.access, worker_id)
    return page.redirect("people", "Deleted.")


@router.post("/{worker_id}/archive")
def archive(page: InTeam, worker_id: Id) -> Response:
    person = workers.change(page.access, worker_id, WorkerChange.model_validate({"archived": True}))
    return page.redirect("people", f"Archived {person.name}.")


@router.post("/{worker_id}/erase")
def erase(page: AsOwner, worker_id: Id) -> Response:
    erasure.erase(page.access, worker_id)
    return page.redirect("people", "Erased.")
