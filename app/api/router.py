"""Every module of `app.api.resources`, below /api/v1."""

from fastapi import FastAPI

from app.http.routing import routers_of

PREFIX = "/api/v1"


def add_api(app: FastAPI) -> None:
    for router in routers_of("app.api.resources"):
        app.include_router(router, prefix=PREFIX)
