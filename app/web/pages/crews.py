"""The Crews page, below People."""

from fastapi import APIRouter, Response

from app import words
from app.db.models.matrix import Crew
from app.http.dependencies import Id
from app.problems.base import Document
from app.services import crew_shifts, crew_work, crews, matrix, workers
from app.services.crews import CrewChange, CrewFields
from app.services.training import moves
from app.web.forms import Form, Posted
from app.web.page import AsPlanner, InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/crews")


class _Members(Document):
    workers: list[str] = []


def _edit(page: TeamPage, crew: Crew | None, form: Form) -> Response:
    names = {other.id: other.name for other in crews.listing(page.access) if other is not crew}
    people = [
        (w.name, f"{w.name} (now in {names[w.crew_id]})" if w.crew_id in names else w.name)
        for w in workers.listing(page.access)
    ]
    return page.render("crews/edit.html", crew=crew, form=form, people=people)


@router.get("")
def show(page: InTeam) -> Response:
    team = matrix.load(page.access)
    return page.render(
        "crews/list.html",
        parts=[(crew, part.workers) for crew, part in team.by_crew() if crew],
        shares=crew_work.shares(team),
        ties=crew_shifts.ShiftTies(page.access, team),
        crew_notes=crew_shifts.notes(page.access, team),
    )


@router.post("/offered")
def accept(page: InTeam) -> Response:
    made = words.listed(crew.name for crew in crew_shifts.accept(page.access))
    return page.redirect("crews", f"Made the crews {made}. Cover and Training now hold in each.")


@router.post("/moves/{run_id}")
def move(page: InTeam, run_id: Id) -> Response:
    run = moves.make(page.access, run_id)
    notice = "Moved. Each crew keeps the share of the work that it had."
    ties = crew_shifts.ShiftTies(page.access, matrix.load(page.access))
    if at_odds := ties.at_odds_with_their_crew():
        notice += f" For the roster, also change the weekly pattern of {words.listed(at_odds, 3)}."
    return page.redirect(page.run_url(run), notice)


@router.get("/new")
def new(page: AsPlanner) -> Response:
    return _edit(page, None, Form())


@router.post("/new")
def create(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        crew = crews.create(page.access, form.parse(CrewFields))
        crews.set_people(page.access, crew.id, form.parse(_Members).workers)
        return page.redirect("crews", f"Added {crew.name}.")
    return _edit(page, None, form)


@router.get("/{crew_id}")
def edit(page: InTeam, crew_id: Id) -> Response:
    crew = page.access.get(Crew, crew_id)
    members = [w.name for w in workers.listing(page.access) if w.crew_id == crew.id]
    values = {name: getattr(crew, name) for name in CrewChange.model_fields}
    return _edit(page, crew, Form(values | {"workers": members}))


@router.post("/{crew_id}")
def change(page: InTeam, crew_id: Id, form: Posted) -> Response:
    with form.attempt():
        crew = crews.change(page.access, crew_id, form.parse(CrewChange))
        if "workers" in (members := form.parse(_Members)).model_fields_set:
            crews.set_people(page.access, crew.id, members.workers)
        return page.redirect("crews", f"Saved {crew.name}.")
    return _edit(page, page.access.get(Crew, crew_id), form)


@router.get("/{crew_id}/delete")
def confirm_delete(page: AsPlanner, crew_id: Id) -> Response:
    return page.confirm_delete(page.access.get(Crew, crew_id), f"crews/{crew_id}")


@router.post("/{crew_id}/delete")
def delete(page: InTeam, crew_id: Id) -> Response:
    crews.delete(page.access, crew_id)
    return page.redirect("crews", "Deleted.")
