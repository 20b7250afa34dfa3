"""A person's own page: their shifts, calendar link, skills and trainings."""

from fastapi import APIRouter, Response

from app.http.dependencies import absolute_url
from app.services.staff import asking, learning, own_shifts
from app.web.forms import Form, Posted
from app.web.page import AnyAccount, AsPerson, OwnPage

router = APIRouter()
_ME = "/teams/{team_id}/me"


@router.get("/me")
def choose_team(page: AnyAccount) -> Response:
    if len(page.own_teams) == 1:
        return page.redirect(f"/teams/{page.own_teams[0].access.team.id}/me")
    return page.render("staff/teams.html")


def _shifts(page: OwnPage, form: Form, link: str | None = None) -> Response:
    return page.render("staff/shifts.html", ahead=own_shifts.ahead(page.own), form=form, link=link)


@router.get(_ME)
def show_shifts(page: AsPerson) -> Response:
    return _shifts(page, Form())


@router.post(f"{_ME}/open-shifts")
def take_open_shift(page: AsPerson, form: Posted) -> Response:
    with form.attempt():
        asking.take_open_shift(page.own, form.parse(asking.ShiftTaken))
        return page.redirect("me/requests", "It is held for you until your manager answers.")
    return _shifts(page, form)


@router.post(f"{_ME}/calendar-link")
def make_calendar_link(page: AsPerson) -> Response:
    return _shifts(page, Form(), absolute_url(page.request, own_shifts.new_calendar_link(page.own)))


@router.post(f"{_ME}/calendar-link/revoke")
def revoke_calendar_link(page: AsPerson) -> Response:
    own_shifts.revoke_calendar_link(page.own)
    return page.redirect("me", "Your calendar link has stopped working.")


def _skills(page: OwnPage, form: Form | None = None) -> Response:
    own = learning.abilities(page.own)
    return page.render("staff/skills.html", own=own, form=form or Form({"tasks": own.would_learn}))


@router.get(f"{_ME}/skills")
def show_skills(page: AsPerson) -> Response:
    return _skills(page)


@router.post(f"{_ME}/skills")
def wish_to_learn(page: AsPerson, form: Posted) -> Response:
    with form.attempt():
        learning.wish(page.own, form.parse(learning.WouldLearn))
        return page.redirect("me/skills", "Saved.")
    return _skills(page, form)
