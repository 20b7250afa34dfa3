"""Your own account: password, sessions and API tokens."""

from fastapi import APIRouter, Response

from app.http.dependencies import Id, client_address
from app.services import credentials, passwords
from app.services.paging import Window
from app.web.forms import Form, Posted
from app.web.page import AnyAccount, Public, UserPage

router = APIRouter()


def _show(page: UserPage, **changed: object) -> Response:
    everything = Window(limit=1000)
    context = {"password_form": Form(), "token_form": Form(), "secret": None} | changed
    return page.render(
        "account/own.html",
        block=None,
        status=200,
        sessions=credentials.listing(page.db, page.user, "session", everything).items,
        tokens=credentials.listing(page.db, page.user, "token", everything).items,
        **context,
    )


@router.get("/account")
def show(page: AnyAccount) -> Response:
    return _show(page)


@router.post("/account/password")
def change_password(page: AnyAccount, form: Posted) -> Response:
    with form.attempt():
        fields = form.parse(passwords.PasswordChange)
        passwords.change(page.db, page.session, fields, client_address(page.request))
        return page.redirect("/account", "Your password has been changed.")
    return _show(page, password_form=form)


@router.post("/account/tokens")
def make_token(page: AnyAccount, form: Posted) -> Response:
    with form.attempt():
        fields = form.parse(credentials.TokenFields)
        _, secret = credentials.issue(page.db, page.user, "token", fields.name, fields.days)
        return _show(page, secret=secret)
    return _show(page, token_form=form)


@router.post("/account/tokens/{token_id}/revoke")
def revoke_token(page: AnyAccount, token_id: Id) -> Response:
    credentials.revoke(page.db, page.user, "token", token_id)
    return page.redirect("/account", "The token no longer works.")


@router.post("/account/sessions/{session_id}/revoke")
def revoke_session(page: AnyAccount, session_id: Id) -> Response:
    credentials.revoke(page.db, page.user, "session", session_id)
    return page.redirect("/account", "That browser has been signed out.")


@router.get("/docs")
def api_reference(page: Public) -> Response:
    return page.render("api_docs.html")
