"""All accounts, for administrators."""

from typing import Annotated

from fastapi import APIRouter, Depends, Response

from app.db.models.accounts import User
from app.http.dependencies import Id, Paging, absolute_url
from app.services import accounts, links
from app.services.paging import Window
from app.web.forms import Form, Posted
from app.web.page import SignedIn, UserPage

router = APIRouter(prefix="/accounts")


async def _as_admin(page: SignedIn) -> UserPage:
    accounts.require_admin(page.user)
    return page


AsAdmin = Annotated[UserPage, Depends(_as_admin)]


def _show(
    page: UserPage, window: Window, form: Form, made: tuple[User, str] | None = None
) -> Response:
    return page.render(
        "account/all.html",
        users=accounts.listing(page.db, page.user, window),
        form=form,
        link_for=made and made[0],
        link=made and absolute_url(page.request, made[1]),
        valid_days=links.VALID_DAYS,
    )


@router.get("")
def show(page: AsAdmin, window: Paging) -> Response:
    return _show(page, window, Form())


@router.post("")
def invite(page: AsAdmin, window: Paging, form: Posted) -> Response:
    with form.attempt():
        made = links.invite(page.db, page.user, form.parse(accounts.AccountFields))
        return _show(page, window, Form(), made)
    return _show(page, window, form)


@router.post("/{user_id}")
def change(page: AsAdmin, user_id: Id, form: Posted) -> Response:
    accounts.change(page.db, page.user, user_id, form.parse(accounts.AccountChange))
    return page.redirect("/accounts" if page.user.is_admin else "/teams", "Saved.")


@router.post("/{user_id}/reset-link")
def reset_link(page: AsAdmin, user_id: Id, window: Paging) -> Response:
    return _show(page, window, Form(), links.reset(page.db, page.user, user_id))
