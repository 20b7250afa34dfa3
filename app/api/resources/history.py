"""/teams/{team_id}/history"""

from datetime import datetime
from typing import Any

from fastapi import APIRouter
from pydantic import Field

from app.api.common import Listing, Out, TeamAccess, listing
from app.http.dependencies import OptionalId, Paging
from app.services import history

router = APIRouter(prefix="/teams/{team_id}/history", tags=["history"])


class ChangeOut(Out):
    id: int
    at: datetime
    author: str | None
    action: str
    subject: str
    label: str
    worker_id: int | None
    fields: dict[str, tuple[Any, Any]] = Field(description="Each field before and after.")


@router.get("")
def list_history(
    access: TeamAccess, window: Paging, worker_id: OptionalId = None
) -> Listing[ChangeOut]:
    """Newest first."""
    return listing(history.listing(access, window, worker_id), ChangeOut.model_validate)
