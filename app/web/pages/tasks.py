"""The Tasks page."""

from fastapi import APIRouter, Response

from app import words
from app.db.models.matrix import Task
from app.http.dependencies import Id
from app.services import tasks
from app.services.tasks import TaskChange, TaskFields
from app.web.forms import Form, Posted
from app.web.page import AsPlanner, InTeam

router = APIRouter(prefix="/teams/{team_id}/tasks")


@router.get("")
def show(page: InTeam) -> Response:
    return page.render("tasks/list.html", tasks=tasks.listing(page.access))


@router.get("/new")
def new(page: AsPlanner) -> Response:
    return page.render("tasks/edit.html", task=None, form=Form.of_defaults(TaskFields))


@router.post("/new")
def create(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        task = tasks.create(page.access, form.parse(TaskFields))
        return page.redirect("tasks", f"Added {task.name}.")
    return page.render("tasks/edit.html", task=None, form=form)


@router.get("/{task_id}")
def edit(page: InTeam, task_id: Id) -> Response:
    task = page.access.get(Task, task_id)
    return page.render("tasks/edit.html", task=task, form=Form(task))


@router.post("/{task_id}")
def change(page: InTeam, task_id: Id, form: Posted) -> Response:
    with form.attempt():
        task = tasks.change(page.access, task_id, form.parse(TaskChange))
        others = tasks.share_target(page.access, task) if form.value("for_all") else []
        return page.redirect("tasks", f"Saved {words.listed([t.name for t in (task, *others)])}.")
    return page.render("tasks/edit.html", task=page.access.get(Task, task_id), form=form)


@router.get("/{task_id}/delete")
def confirm_delete(page: AsPlanner, task_id: Id) -> Response:
    return page.confirm_delete(page.access.get(Task, task_id), f"tasks/{task_id}")


@router.post("/{task_id}/delete")
def delete(page: InTeam, task_id: Id) -> Response:
    tasks.delete(page.access, task_id)
    return page.redirect("tasks", "Deleted.")
