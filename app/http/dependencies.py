"""What a route can ask for."""

from collections.abc import AsyncIterator
from typing import Annotated

from fastapi import Depends, Path, Query, Request
from fastapi.concurrency import run_in_threadpool
from sqlalchemy.orm import Session

from app.config import Settings
from app.services import mail
from app.services.access import Role
from app.services.paging import Window

LARGEST_ID = 2**31 - 1


async def _transaction(request: Request) -> AsyncIterator[Session]:
    # Requests wait for a connection here, not in threads, which those who hold one still need.
    async with request.app.state.connections:
        db: Session = request.app.state.database.session()
        db.info[mail.IS_ON] = bool(settings_of(request).smtp_host)
        try:
            yield db
            await run_in_threadpool(_commit_and_close, db)
        except BaseException:
            await run_in_threadpool(db.close)
            raise


def _commit_and_close(db: Session) -> None:
    db.commit()
    db.close()


async def _window(
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
) -> Window:
    return Window(limit=limit, offset=offset)


Db = Annotated[Session, Depends(_transaction, scope="function")]
"""Committed before the response is sent, and rolled back on any exception."""
Id = Annotated[int, Path(ge=1, le=LARGEST_ID)]
OptionalId = Annotated[int | None, Query(ge=1, le=LARGEST_ID)]
Paging = Annotated[Window, Depends(_window)]


def least_role(request: Request) -> Role:
    """Services decide who may do what. This only refuses a viewer before their input is judged."""
    return "viewer" if request.method in ("GET", "HEAD") else "planner"


def settings_of(request: Request) -> Settings:
    settings: Settings = request.app.state.settings
    return settings


def client_address(request: Request) -> str:
    return request.client.host if request.client else ""


def absolute_url(request: Request, path: str) -> str:
    return (settings_of(request).public_url or str(request.base_url)).rstrip("/") + path


def is_secure(request: Request) -> bool:
    """Do users reach this server over TLS, directly or through a proxy?"""
    return request.url.scheme == "https" or absolute_url(request, "").startswith("https:")
