"""The manager's inbox."""

from fastapi import APIRouter, Response

from app.http.dependencies import Id, Paging
from app.services.paging import Window
from app.services.staff import inbox, learning
from app.web.forms import Form, Posted
from app.web.page import AsPlanner, TeamPage

router = APIRouter(prefix="/teams/{team_id}/inbox")
_AT_ONCE = 20
"""Each takes a moment to weigh."""


def _waiting(page: TeamPage, form: Form, offset: int = 0) -> Response:
    waiting = inbox.waiting(page.access, Window(limit=_AT_ONCE, offset=offset))
    return page.render("staff/inbox.html", waiting=waiting, form=form)


@router.get("")
def show(page: AsPlanner, window: Paging) -> Response:
    return _waiting(page, Form(), window.offset)


@router.get("/answered")
def show_answered(page: AsPlanner, window: Paging) -> Response:
    return page.render("staff/answered.html", answered=inbox.answered(page.access, window))


@router.get("/would-learn")
def show_would_learn(page: AsPlanner) -> Response:
    return page.render("staff/would_learn.html", wishes=learning.by_name(page.access))


@router.post("/{staff_request_id}")
def answer(page: AsPlanner, staff_request_id: Id, form: Posted) -> Response:
    with form.attempt():
        if form.value("verdict") == "grant":
            asked = inbox.grant(page.access, staff_request_id, form.parse(inbox.Grant))
        else:
            asked = inbox.decline(page.access, staff_request_id, form.parse(inbox.Answer))
        done = "Closed" if asked.state == "overtaken" else asked.state.capitalize()
        return page.redirect("inbox", f"{done} for {asked.worker}: {asked.summary}.")
    return _waiting(page, form)
