"""Every module of `app.web.pages`, behind the guard against forged requests."""

from fastapi import APIRouter, Depends

from app.http.routing import gather
from app.web.csrf import require_own_form


def web_router() -> APIRouter:
    router = APIRouter(include_in_schema=False, dependencies=[Depends(require_own_form)])
    return gather(router, "app.web.pages")
