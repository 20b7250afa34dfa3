"""Making, changing and deleting teams."""

from typing import Annotated

from pydantic import AfterValidator, Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from app import limits
from app.db.models.accounts import User
from app.db.models.teams import Membership, Team
from app.errors import Invalid
from app.problems.base import AbsenceRate, Document, Positive
from app.problems.dates import TimeZone
from app.services import editing
from app.services.access import Access
from app.services.editing import KeptName, TrimmedName, Version
from app.services.paging import Paged, Window, page_of


def _rising(values: list[float]) -> list[float]:
    if values[0] != 0:
        raise Invalid("Level 0 has no productivity.", 0)
    for level in range(1, len(values)):
        if values[level] < values[level - 1]:
            raise Invalid("A higher level cannot be less productive than a lower one.", level)
    return values


class TeamFields(Document):
    name: TrimmedName
    timezone: TimeZone = "UTC"
    currency: str = Field(
        default="", max_length=5, pattern=r"^[^\x00-\x1f]*$", description="Shown beside money."
    )
    cover_level: int = Field(
        default=3, strict=True, ge=1, le=4, description="The lowest level that counts as cover."
    )
    level_productivity: Annotated[
        list[Annotated[float, Field(strict=True, ge=0, le=1)]],
        Field(min_length=5, max_length=5, description="For levels 0 to 4."),
        AfterValidator(_rising),
    ] = [0.0, 0.0, 0.6, 1.0, 1.0]
    absences: int = Field(
        default=1, strict=True, ge=0, lt=limits.WORKERS, description="People away at once."
    )
    workload: Positive | None = Field(
        default=None, description="Hours of work in a planning period; null for all there are."
    )
    absence_rate: AbsenceRate = Field(default=0.05, description="The share of shifts missed.")


class TeamChange(TeamFields):
    name: KeptName
    version: Version


def listing(db: Session, user: User, window: Window) -> Paged[Team]:
    mine = select(Team).join(Membership).where(Membership.user_id == user.id)
    return page_of(db, mine.order_by(Team.is_sample, Team.name, Team.id), window)


def create(db: Session, user: User | None, fields: TeamFields) -> Access:
    team = Team(**fields.model_dump())
    db.add(team)
    db.flush()
    if user is not None:
        db.add(Membership(team_id=team.id, user=user, role="owner"))
        db.flush()
    return Access(db, user, team, "owner")


def change(access: Access, fields: TeamChange) -> Team:
    access.begin_change()
    editing.require_version(access.team, fields.version)
    editing.assign(access.team, fields)
    access.db.flush()
    return access.team


def delete(access: Access) -> None:
    access.begin_change("owner")
    access.db.delete(access.team)
    access.db.flush()
