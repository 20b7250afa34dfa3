"""The pages of work rules and tours."""

from fastapi import APIRouter, Response

from app.db.models.matrix import Worker
from app.db.models.rosters import TeamTour
from app.http.dependencies import Id
from app.problems.dates import WEEKDAYS
from app.services import tasks, workers
from app.services.demand.shifts import list_shifts
from app.services.roster import rules, tours
from app.services.roster.rules import OwnRules, TeamRules
from app.services.roster.tours import TourChange, TourFields
from app.web.forms import Form, Posted
from app.web.page import AsPlanner, InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/roster")


@router.get("/rules")
def show_rules(page: InTeam) -> Response:
    return _rules(page)


@router.post("/rules")
def save_rules(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        rules.save_team(page.access, form.parse(TeamRules))
        return page.redirect("roster/rules", "Saved the work rules.")
    return _rules(page, form)


@router.get("/rules/{worker_id}")
def show_own_rules(page: InTeam, worker_id: Id) -> Response:
    return _own_rules(page, worker_id, Form(rules.of_person(page.access, worker_id)))


@router.post("/rules/{worker_id}")
def save_own_rules(page: InTeam, worker_id: Id, form: Posted) -> Response:
    with form.attempt():
        # A blank is “as the team” here, where a form's blank is otherwise “no”.
        sent = {name: form.value(name) or None for name in ("fair_weekends", "fair_nights")}
        rules.save_person(page.access, worker_id, form.parse(OwnRules, **sent))
        return page.redirect("roster/rules", "Saved.")
    return _own_rules(page, worker_id, form)


@router.get("/tours")
def show_tours(page: InTeam) -> Response:
    listed = {tour.id: tours.fields_of(tour) for tour in tours.listing(page.access)}
    in_use = rules.of_team(page.access).use_tours
    return page.render("roster/tours.html", tours=listed, weekdays=WEEKDAYS, in_use=in_use)


@router.get("/tours/new")
def new_tour(page: AsPlanner) -> Response:
    return _tour(page, None, Form())


@router.post("/tours/new")
def create_tour(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        tour = tours.create(page.access, form.parse(TourFields))
        return page.redirect("roster/tours", f"Added {tour.name}.")
    return _tour(page, None, form)


@router.get("/tours/{tour_id}")
def edit_tour(page: AsPlanner, tour_id: Id) -> Response:
    tour = page.access.get(TeamTour, tour_id)
    return _tour(page, tour, Form(tours.fields_of(tour).model_dump() | {"version": tour.version}))


@router.post("/tours/{tour_id}")
def change_tour(page: InTeam, tour_id: Id, form: Posted) -> Response:
    with form.attempt():
        tour = tours.change(page.access, tour_id, form.parse(TourChange))
        return page.redirect("roster/tours", f"Saved {tour.name}.")
    return _tour(page, page.access.get(TeamTour, tour_id), form)


@router.get("/tours/{tour_id}/delete")
def confirm_delete_tour(page: AsPlanner, tour_id: Id) -> Response:
    return page.confirm_delete(page.access.get(TeamTour, tour_id), "roster/tours")


@router.post("/tours/{tour_id}/delete")
def delete_tour(page: InTeam, tour_id: Id) -> Response:
    tours.delete(page.access, tour_id)
    return page.redirect("roster/tours", "Deleted.")


def _rules(page: TeamPage, form: Form | None = None) -> Response:
    access, team = page.access, rules.of_team(page.access)
    known, shifts = tasks.listing(access), list_shifts(access)
    least = {(minimum.task, minimum.shift): minimum.people for minimum in team.minimums}
    cells = [{"people": least.get((task.name, shift.name))} for task in known for shift in shifts]
    return page.render(
        "roster/rules.html",
        form=form or Form(team.model_dump() | {"minimums": cells}),
        tasks=known,
        shifts=shifts,
        people=workers.listing(access),
        own=rules.of_people(access),
    )


def _own_rules(page: TeamPage, worker_id: int, form: Form) -> Response:
    return page.render(
        "roster/own_rules.html",
        person=page.access.get(Worker, worker_id),
        own=rules.of_person(page.access, worker_id),
        team=rules.of_team(page.access),
        tours=tours.listing(page.access),
        form=form,
    )


def _tour(page: TeamPage, tour: TeamTour | None, form: Form) -> Response:
    shifts = [shift.name for shift in list_shifts(page.access)]
    return page.render("roster/tour.html", tour=tour, form=form, shifts=shifts, weekdays=WEEKDAYS)
