"""Every module of `app.api.resources`, below /api/v1."""

from fastapi import APIRouter

from app.http.routing import gather

PREFIX = "/api/v1"


def api_router() -> APIRouter:
    return gather(APIRouter(prefix=PREFIX), "app.api.resources")
