"""Your teams."""

from fastapi import APIRouter, Response

from app.http.dependencies import Paging
from app.services import teams
from app.services.paging import Window
from app.web.forms import Form, Posted
from app.web.page import SignedIn, UserPage

router = APIRouter()


def _show(page: UserPage, window: Window, form: Form) -> Response:
    mine = teams.listing(page.db, page.user, window)
    return page.render("teams/list.html", teams=mine, form=form, timezones=teams.timezones())


@router.get("/")
def start(page: SignedIn) -> Response:
    mine = teams.listing(page.db, page.user, Window(limit=1))
    return page.redirect(f"/teams/{mine.items[0].id}" if mine.total == 1 else "/teams")


@router.get("/teams")
def show(page: SignedIn, window: Paging) -> Response:
    return _show(page, window, Form.of_defaults(teams.TeamFields))


@router.post("/teams")
def create(page: SignedIn, window: Paging, form: Posted) -> Response:
    with form.attempt():
        access = teams.create(page.db, page.user, form.parse(teams.TeamFields))
        return page.redirect(f"/teams/{access.team.id}")
    return _show(page, window, form)
