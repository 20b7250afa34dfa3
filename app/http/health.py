"""Routes for whatever watches the server."""

import secrets

from fastapi import APIRouter, Request, Response
from prometheus_client import CONTENT_TYPE_LATEST

from app.errors import NotSignedIn
from app.http.dependencies import Db, settings_of
from app.services import monitoring

router = APIRouter(tags=["health"])


@router.get("/healthz")
async def health() -> dict[str, str]:
    """The process is alive."""
    return {"status": "ok"}


@router.get("/readyz", responses={503: {"description": "The database is away."}})
def readiness(request: Request) -> dict[str, str | int]:
    """The database answers. `workers` counts the live solver workers on all machines."""
    with request.app.state.database.transaction() as db:
        return {"status": "ok", "workers": monitoring.live_workers(db, settings_of(request))}


@router.get("/metrics", include_in_schema=False)
def metrics(request: Request, db: Db) -> Response:
    settings = settings_of(request)
    if settings.metrics_token is not None:
        expected = f"Bearer {settings.metrics_token.get_secret_value()}".encode()
        if not secrets.compare_digest(request.headers.get("authorization", "").encode(), expected):
            return Response(status_code=NotSignedIn.status, headers={"WWW-Authenticate": "Bearer"})
    return Response(monitoring.metrics(db, settings), media_type=CONTENT_TYPE_LATEST)
