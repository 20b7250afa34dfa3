"""Signing in and out, and the one-time links that set a password."""

from fastapi import APIRouter, Response

from app.http.dependencies import Db, client_address
from app.services import accounts, credentials, links, passwords
from app.web import cookies
from app.web.forms import Form, Posted
from app.web.page import AnyAccount, Page, Public
from app.web.signing_in import start_session

router = APIRouter()


def _show(page: Page, db: Db, form: Form, destination: str) -> Response:
    return page.render(
        "account/sign_in.html",
        form=form,
        next=destination,
        has_accounts=accounts.any_exist(db),
    )


@router.get("/sign-in")
def sign_in_form(page: Public, db: Db, next: str = "") -> Response:
    return _show(page, db, Form(), next)


@router.post("/sign-in")
def sign_in(page: Public, db: Db, form: Posted, next: str = "") -> Response:
    with form.attempt():
        email, password = form.value("email"), form.value("password")
        user = passwords.sign_in(db, email, password, client_address(page.request))
        return start_session(page, db, user, next)
    return _show(page, db, form, next)


@router.post("/sign-out")
def sign_out(page: AnyAccount) -> Response:
    credentials.revoke(page.db, page.user, "session", page.session.id)
    response = page.redirect("/sign-in")
    cookies.clear(page.request, response, cookies.SESSION)
    return response


def _welcome(page: Page, db: Db, secret: str, form: Form) -> Response:
    link = links.find(db, secret)
    return page.render("account/welcome.html", form=form, link=link, shortest=passwords.SHORTEST)


@router.get("/welcome/{secret}")
def welcome_form(page: Public, db: Db, secret: str) -> Response:
    return _welcome(page, db, secret, Form())


@router.post("/welcome/{secret}")
def welcome(page: Public, db: Db, secret: str, form: Posted) -> Response:
    asked = passwords.NewPassword if links.find(db, secret).user else links.FirstAccount
    with form.attempt():
        return start_session(page, db, links.redeem(db, secret, form.parse(asked)))
    return _welcome(page, db, secret, form)
