"""Your teams."""

from fastapi import APIRouter, Response
from starlette.datastructures import UploadFile

from app.errors import Invalid
from app.forecast import public_holidays
from app.http.dependencies import Paging
from app.problems.dates import timezones
from app.services import teams
from app.services.paging import Window
from app.services.samples import adding as samples
from app.services.transfer import whole
from app.web.forms import Form, Posted
from app.web.page import AnyAccount, SignedIn, UserPage

router = APIRouter()


def _show(
    page: UserPage, window: Window, form: Form | None = None, file_form: Form | None = None
) -> Response:
    return page.render(
        "teams/list.html",
        teams=teams.listing(page.db, page.user, window),
        form=form or Form.of_defaults(teams.TeamFields),
        file_form=file_form or Form(),
        timezones=timezones(),
        countries=public_holidays.countries(),
    )


@router.get("/")
def start(page: AnyAccount) -> Response:
    if page.is_only_staff:
        return page.redirect("/me")
    mine = teams.listing(page.db, page.user, Window(limit=1))
    return page.redirect(f"/teams/{mine.items[0].id}" if mine.total == 1 else "/teams")


@router.get("/teams")
def show(page: AnyAccount, window: Paging) -> Response:
    return page.redirect("/me") if page.is_only_staff else _show(page, window)


@router.post("/teams")
def create(page: SignedIn, window: Paging, form: Posted) -> Response:
    with form.attempt():
        access = teams.create(page.db, page.user, form.parse(teams.TeamFields, week_start=0))
        return page.redirect(f"/teams/{access.team.id}")
    return _show(page, window, form)


@router.post("/teams/samples")
def add_samples(page: SignedIn) -> Response:
    samples.add(page.db, page.user)
    return page.redirect("/teams", "Added three sample teams. They are yours to change or delete.")


@router.post("/teams/import")
def import_team(page: SignedIn, window: Paging, form: Posted) -> Response:
    with form.attempt():
        file = form.sent.get("file") if form.sent else None
        if not isinstance(file, UploadFile) or not file.filename:
            raise Invalid("Choose a file.", "file")
        access = whole.create(page.db, page.user, whole.read(file.file.read()))
        return page.redirect(f"/teams/{access.team.id}", "The team has been imported.")
    return _show(page, window, file_form=form)
