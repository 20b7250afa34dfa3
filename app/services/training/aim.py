"""What a team has chosen to be ready for, how many holders it wants, and what a renewal costs."""

from typing import Annotated, Literal

from pydantic import Field

from app import limits
from app.db.models.matrix import CoverAim
from app.problems.base import Document, Fraction
from app.problems.training.documents import Share
from app.services import editing
from app.services.access import Access

ReadyFor = Literal["shares", "days", "weeks", "posts", "holders"]
Holders = Annotated[int, Field(strict=True, ge=0, le=limits.WORKERS)]
Growth = Annotated[float, Field(strict=True, gt=-1, le=10)]
DaysAWeek = Annotated[float, Field(strict=True, ge=1, le=7)]
RENEWAL_SHARE = 0.25


class Aim(Document):
    ready_for: ReadyFor | None = Field(
        default=None,
        description="Any mix within the peak shares; the `days` or `weeks` of the demand "
        "history; each task's `posts` filled at one time; or only `holders` and the roster's "
        "posts. The last two count no hours of work. Null: `holders` for a team "
        "that has least numbers of them and no shares, else `shares`.",
    )
    history_share: Fraction = Field(default=0.95, description="Of the past days or weeks.")
    growth: Growth = Field(default=0, description="0.1 adds a tenth to the history's work.")
    days_a_week: DaysAWeek | None = Field(
        default=None, description="Over which a person's week spreads. Null: all that have work."
    )
    min_holders: Holders = Field(
        default=0, description="In each crew, of each task that has no number of its own."
    )
    renewal_share: Share = Field(default=RENEWAL_SHARE, description="Of a training's cost.")


def read(access: Access) -> Aim:
    row = access.db.scalar(access.rows(CoverAim))
    return Aim.model_validate(row, from_attributes=True) if row else Aim()


def change(access: Access, fields: Aim) -> Aim:
    """Fields that are left out keep their value."""
    access.begin_change()
    row = access.db.scalar(access.rows(CoverAim))
    if row is not None:
        editing.assign(row, fields)
    elif dict(fields) != dict(Aim()):
        access.db.add(CoverAim(team_id=access.team.id, **dict(fields)))
    access.db.flush()
    return read(access)
