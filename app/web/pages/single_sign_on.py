"""The two ends of a visit to the sign-on provider."""

from typing import Annotated, Any
from urllib.parse import quote, unquote

from fastapi import APIRouter, Depends, Request, Response

from app.http.dependencies import Db, absolute_url, settings_of
from app.services import credentials, single_sign_on
from app.web import cookies
from app.web.page import Public
from app.web.signing_in import start_session

router = APIRouter(prefix="/sign-in/sso")
_COOKIE = "sign_on"


def _handshake(request: Request, secret: str) -> single_sign_on.Handshake:
    return_url = absolute_url(request, "/sign-in/sso/return")
    return single_sign_on.Handshake(settings_of(request), return_url, secret)


def _remembered(request: Request) -> tuple[str, str]:
    secret, _, destination = (cookies.read(request, _COOKIE) or "").partition(".")
    return secret, unquote(destination)


def _claims(request: Request, code: str = "", state: str = "") -> dict[str, Any]:
    """Asked for before the database, so that a slow provider holds no connection."""
    return _handshake(request, _remembered(request)[0]).claims(code, state)


@router.get("")
def leave(page: Public, next: str = "") -> Response:
    secret = credentials.new_secret()
    response = page.redirect(_handshake(page.request, secret).provider_url())
    cookies.write(page.request, response, _COOKIE, f"{secret}.{quote(next[:500], safe='')}", 600)
    return response


@router.get("/return")
def come_back(
    page: Public, claims: Annotated[dict[str, Any], Depends(_claims)], db: Db
) -> Response:
    user = single_sign_on.user_for(db, claims)
    response = start_session(page, db, user, _remembered(page.request)[1])
    cookies.clear(page.request, response, _COOKIE)
    return response
