"""The pages of work rules and tours."""

from collections.abc import Iterator
from datetime import timedelta

from fastapi import APIRouter, Response

from app import words
from app.db.models.matrix import Worker
from app.db.models.rosters import TeamTour
from app.http.dependencies import Id
from app.problems.dates import WEEKDAYS
from app.services import tasks, teams, workers
from app.services.demand.shifts import list_shifts
from app.services.roster import groups, rulebook, rules, tours, usual_rules
from app.services.roster.rule_fields import sentence
from app.services.roster.rules import OwnRules, TeamRules
from app.services.roster.tours import TourChange, TourFields
from app.services.teams import TeamChange
from app.web import rule_form
from app.web.forms import Form, Posted
from app.web.page import AsPlanner, InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/roster")
_SECTIONS = ("Who is on duty", "For everyone", "For some people")
_SHOWN_AFTER = timedelta(weeks=6)
"""How long a rule for one date stays in the list once that date has passed."""
_LIMITS = {
    "max_days": "at most {} days",
    "min_days": "at least {} days",
    "max_hours": "at most {} hours",
    "min_hours": "at least {} hours",
    "consecutive_days_off": "{} days off together",
    "longest_run": "at most {} days in a row",
    "rest_hours": "{} hours of rest",
}
_ZERO_IF_BLANK = ("overtime_hours", "surplus_penalty")


@router.get("/rules")
def show_rules(page: InTeam) -> Response:
    return _rules(page)


@router.post("/rules")
def save_rules(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        rules.save_team(page.access, form.parse(TeamRules))
        return page.redirect("roster/rules", "Saved the work rules.")
    return _rules(page, form)


@router.post("/week")
def save_week(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        penalty = (page.team.shift_penalty or teams.SPARING) if form.value("sparing") else 0
        zero = {name: 0 for name in _ZERO_IF_BLANK if form.sent and form.sent.get(name) == ""}
        teams.change(page.access, form.parse(TeamChange, shift_penalty=penalty, **zero))
        return page.redirect("roster/rules", "Saved.")
    return _rules(page, week=form)


@router.get("/rules/{worker_id}")
def show_own_rules(page: InTeam, worker_id: Id) -> Response:
    return _own_rules(page, worker_id, Form(rules.of_person(page.access, worker_id)))


@router.post("/rules/{worker_id}")
def save_own_rules(page: InTeam, worker_id: Id, form: Posted) -> Response:
    with form.attempt():
        # A blank is “as the team” here, where a form's blank is otherwise “no”.
        fair = "fair_weekends", "fair_nights", "fair_holidays"
        sent = {name: form.value(name) or None for name in fair}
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


def _rules(page: TeamPage, form: Form | None = None, week: Form | None = None) -> Response:
    access, team = page.access, rules.of_team(page.access)
    known, shifts = tasks.listing(access), list_shifts(access)
    least = {(minimum.task, minimum.shift): minimum.people for minimum in team.minimums}
    cells = [{"people": least.get((task.name, shift.name))} for task in known for shift in shifts]
    listed = [rule for rule in rulebook.listing(access) if rulebook.fits(rule.fields, shifts)]
    sections: dict[str, list[rulebook.Rule]] = {title: [] for title in _SECTIONS}
    for rule in listed:
        fields = rule.fields
        for_some = fields.worker or fields.group or fields.type == "rotation"
        if not fields.date or fields.date >= page.team.today - _SHOWN_AFTER:
            sections[_SECTIONS[0 if fields.is_duty else 2 if for_some else 1]].append(rule)
    settings = teams.TeamFields.model_validate(page.team, from_attributes=True)
    return page.render(
        "roster/rules.html",
        sections=sections,
        sentences=rule_form.SENTENCES,
        strength_of=rule_form.strength,
        offered=list(map(sentence, usual_rules.offered(access))),
        has_posts=any(rule.fields.type == "post" for rule in listed),
        team=team,
        limits=list(_limits(team)),
        week=week or Form(dict(settings, sparing=settings.shift_penalty > 0)),
        weekdays=list(enumerate(WEEKDAYS)),
        groups=groups.listing(access),
        form=form or Form(team.model_dump() | {"minimums": cells}),
        tasks=known,
        shifts=shifts,
        people=workers.listing(access),
        own=rules.of_people(access),
    )


def _limits(team: TeamRules) -> Iterator[str]:
    for name, text in _LIMITS.items():
        if (value := getattr(team, name)) is not None:
            yield text.format(words.number(value, 2))
    if team.minimums:
        yield "minimums of qualified people"


def _own_rules(page: TeamPage, worker_id: int, form: Form) -> Response:
    theirs = {group.id for group in groups.listing(page.access) if worker_id in group.members}
    return page.render(
        "roster/own_rules.html",
        rules=[
            rule
            for rule in rulebook.listing(page.access)
            if worker_id in (rule.row.worker_id, *rule.row.places) or rule.row.group_id in theirs
        ],
        sentences=rule_form.SENTENCES,
        strength_of=rule_form.strength,
        person=page.access.get(Worker, worker_id),
        own=rules.of_person(page.access, worker_id),
        team=rules.of_team(page.access),
        tours=tours.listing(page.access),
        form=form,
    )


def _tour(page: TeamPage, tour: TeamTour | None, form: Form) -> Response:
    shifts = [shift.name for shift in list_shifts(page.access)]
    return page.render("roster/tour.html", tour=tour, form=form, shifts=shifts, weekdays=WEEKDAYS)
