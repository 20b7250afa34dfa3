"""Every module of `app.web.pages`, behind the guard against forged requests."""

from fastapi import Depends, FastAPI

from app.http.routing import routers_of
from app.web.csrf import require_own_form


def add_pages(app: FastAPI) -> None:
    guard = Depends(require_own_form)
    for router in routers_of("app.web.pages"):
        app.include_router(router, include_in_schema=False, dependencies=[guard])
