"""Every module of `app.api.resources`, below /api/v1."""

from fastapi import APIRouter

from app.discovery import modules_of

PREFIX = "/api/v1"


def api_router() -> APIRouter:
    router = APIRouter(prefix=PREFIX)
    for resource in modules_of("app.api.resources"):
        router.include_router(resource.router)
    return router
