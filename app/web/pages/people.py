"""The People page."""

from typing import Any, TypeVar

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.db.models.matrix import Worker
from app.http.dependencies import Id, Paging
from app.services import contracts, crews, erasure, tasks, workers
from app.services.contracts import WeeklyHours
from app.services.paging import Window
from app.services.workers import HoursForAll, WorkerChange, WorkerFields
from app.web.forms import Form, Posted
from app.web.page import AsOwner, AsPlanner, InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/people")
Fields = TypeVar("Fields", bound=BaseModel)


class _Weekly(BaseModel):
    hours: WeeklyHours | None = None


def _parse(form: Form, model: type[Fields]) -> Fields:
    """The form has one figure, and `per` says whether it is a contract's."""
    if form.value("per") == "week":
        fields = form.parse(model, hours=0).model_dump(exclude_unset=True, exclude={"hours"})
        return model.model_validate(fields | {"contract_hours": form.parse(_Weekly).hours})
    ends_contract = form.value("per") and model is not HoursForAll
    return form.parse(model, **({"contract_hours": None} if ends_contract else {}))


def _figure(page: TeamPage, person: Worker | None) -> dict[str, Any]:
    """A contract is asked for, unless the hours were entered per planning period."""
    if person and person.contract_hours is not None:
        return {"hours": person.contract_hours, "per": "week"}
    if contracts.counts_by_period(page.access, person):
        return {
            "hours": person.hours if person else contracts.usual_hours(page.team),
            "per": "period",
        }
    return {"hours": None, "per": "week"}


def _list(page: TeamPage, window: Window, form: Form) -> Response:
    people = workers.paged(page.access, window, archived=None)
    return page.render(
        "people/list.html",
        people=people,
        form=form,
        usual=contracts.usual_hours(page.team),
        has_crews=bool(crews.listing(page.access)),
    )


def _edit(page: TeamPage, person: Worker | None, form: Form) -> Response:
    names = list(tasks.by_name(page.access))
    crew_names = [crew.name for crew in crews.listing(page.access)]
    return page.render(
        "people/edit.html", person=person, form=form, task_names=names, crew_names=crew_names
    )


@router.get("")
def show(page: InTeam, window: Paging) -> Response:
    return _list(page, window, Form({"per": _figure(page, None)["per"]}))


@router.post("/hours")
def set_hours(page: InTeam, window: Paging, form: Posted) -> Response:
    with form.attempt():
        workers.set_hours_for_all(page.access, _parse(form, HoursForAll))
        return page.redirect("people", "Everyone's hours have been set.")
    return _list(page, window, form)


@router.get("/new")
def new(page: AsPlanner) -> Response:
    return _edit(page, None, Form(_figure(page, None)))


@router.post("/new")
def create(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        person = workers.create(page.access, _parse(form, WorkerFields))
        return page.redirect("people", f"Added {person.name}.")
    return _edit(page, None, form)


@router.get("/{worker_id}")
def edit(page: InTeam, worker_id: Id) -> Response:
    person = page.access.get(Worker, worker_id)
    values = dict(workers.fields_of(person), version=person.version) | _figure(page, person)
    return _edit(page, person, Form(values))


@router.post("/{worker_id}")
def change(page: InTeam, worker_id: Id, form: Posted) -> Response:
    with form.attempt():
        person = workers.change(page.access, worker_id, _parse(form, WorkerChange))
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
