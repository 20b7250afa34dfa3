"""The two ends of a visit to the sign-on provider: to sign in, or to bind an account."""

from typing import Annotated, Any
from urllib.parse import parse_qsl, urlencode

from fastapi import APIRouter, Depends, Request, Response

from app.errors import Forbidden
from app.http.dependencies import Db, absolute_url, settings_of
from app.services import credentials, links, single_sign_on
from app.web import cookies
from app.web.page import AnyAccount, Page, Public, signed_in
from app.web.signing_in import start_session

router = APIRouter()
_COOKIE = "sign_on"
_RETURN = "/sign-in/sso/return"


def _handshake(request: Request, secret: str) -> single_sign_on.Handshake:
    return single_sign_on.Handshake(settings_of(request), absolute_url(request, _RETURN), secret)


def _leave(page: Page, **errand: object) -> Response:
    secret = credentials.new_secret()
    response = page.redirect(_handshake(page.request, secret).provider_url())
    cookies.write(page.request, response, _COOKIE, urlencode({"secret": secret, **errand}), 600)
    return response


def _errand(request: Request) -> dict[str, str]:
    return dict(parse_qsl(cookies.read(request, _COOKIE) or ""))


def _claims(
    request: Request, code: str = "", state: str = "", error: str = "", error_description: str = ""
) -> dict[str, Any]:
    """Asked for before the database, so that a slow provider holds no connection."""
    handshake = _handshake(request, _errand(request).get("secret", ""))
    return handshake.claims(code, state, f"{error} {error_description}".strip())


@router.get("/sign-in/sso")
def leave(page: Public, next: str = "") -> Response:
    return _leave(page, next=next[:500])


@router.post("/welcome/{secret}/sso")
def leave_with_a_link(page: Public, db: Db, secret: str) -> Response:
    """A POST, like the next, so that no other site can have a visitor bind an account."""
    links.find(db, secret)
    return _leave(page, link=secret)


@router.post("/account/sso")
def leave_signed_in(page: AnyAccount) -> Response:
    return _leave(page, session=page.session.id)


@router.get(_RETURN)
def come_back(
    page: Public, claims: Annotated[dict[str, Any], Depends(_claims)], db: Db
) -> Response:
    errand = _errand(page.request)
    if "session" in errand:
        own = signed_in(page.request, db)
        if str(own.session.id) != errand["session"]:
            raise Forbidden("Someone else has signed in on this browser since. Try again.")
        single_sign_on.bind(db, own.user, claims)
        response = page.redirect("/account", "You can now sign in with single sign-on.")
    elif "link" in errand:
        response = start_session(page, db, single_sign_on.redeem(db, errand["link"], claims))
    else:
        user = single_sign_on.user_for(db, claims)
        response = start_session(page, db, user, errand.get("next", ""))
    cookies.clear(page.request, response, _COOKIE)
    return response
