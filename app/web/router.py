"""Every module of `app.web.pages`, behind the guard against forged requests."""

from fastapi import APIRouter, Depends

from app.discovery import modules_of
from app.web.csrf import require_own_form


def web_router() -> APIRouter:
    router = APIRouter(include_in_schema=False, dependencies=[Depends(require_own_form)])
    for page in modules_of("app.web.pages"):
        router.include_router(page.router)
    return router
