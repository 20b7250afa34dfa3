"""Giving a browser its session, however its user proved who they are."""

import re

from fastapi import Response
from sqlalchemy.orm import Session

from app.db.models.accounts import User
from app.http.dependencies import client_address, settings_of
from app.services import credentials
from app.web import cookies
from app.web.page import Page

_BROWSERS = {"Edg/": "Edge", "Firefox/": "Firefox", "Chrome/": "Chrome", "Safari/": "Safari"}


def start_session(page: Page, db: Session, user: User, destination: str = "") -> Response:
    agent = page.request.headers.get("user-agent", "")
    browser = next((name for mark, name in _BROWSERS.items() if mark in agent), "A browser")
    days = settings_of(page.request).session_days
    name = f"{browser} at {client_address(page.request)}"
    _, secret = credentials.issue(db, user, "session", name, days)
    on_this_site = re.fullmatch(r"/(?![/\\])[!-~]*", destination)
    response = page.redirect(destination if on_this_site else "/")
    cookies.write(page.request, response, cookies.SESSION, secret, days * 86_400)
    return response
