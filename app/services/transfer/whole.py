"""Exporting, importing and copying a whole team. Runs, members and history stay behind."""

from typing import Literal

from pydantic import Field, ValidationError
from sqlalchemy.orm import Session

from app.db.models.accounts import User
from app.errors import Invalid
from app.problems.base import Document
from app.problems.kinds import read_json
from app.reports.download import Download
from app.services import history, teams
from app.services.access import Access
from app.services.editing import TrimmedName
from app.services.teams import TeamFields
from app.services.transfer import (
    amendments,
    demand,
    imports,
    matrix,
    roster,
    sales,
    staff,
    trainings,
)
from app.services.transfer.amendments import AmendmentsData
from app.services.transfer.demand import DemandData
from app.services.transfer.imports import ImportsData
from app.services.transfer.places import below
from app.services.transfer.roster import RosterData
from app.services.transfer.sales import StaffingData
from app.services.transfer.staff import StaffData
from app.services.transfer.trainings import TrainingData

_AREAS = {
    "demand": demand,
    "imports": imports,
    "roster": roster,
    "amendments": amendments,
    "staffing": sales,
    "training": trainings,
    "staff": staff,
}
_BEFORE_THE_CHOICE = {"sharing": None, "roster_goal": "utility"}
"""What a team had, if its export is older than these settings."""


class TeamDocument(matrix.MatrixData):
    """Later releases must read this as it is: add fields with defaults, or else a version."""

    format: Literal["skillmix-team"]
    version: Literal[1]
    team: TeamFields
    demand: DemandData = Field(default_factory=DemandData)
    imports: ImportsData = Field(default_factory=ImportsData)
    roster: RosterData = Field(default_factory=RosterData)
    amendments: AmendmentsData = Field(default_factory=AmendmentsData)
    staffing: StaffingData = Field(default_factory=StaffingData)
    training: TrainingData = Field(default_factory=TrainingData)
    staff: StaffData = Field(default_factory=StaffData)


class CopyFields(Document):
    name: TrimmedName


def export(access: Access) -> TeamDocument:
    return TeamDocument.model_construct(
        format="skillmix-team",
        version=1,
        team=TeamFields.model_validate(access.team, from_attributes=True),
        **dict(matrix.dump(access)),
        **{name: area.dump(access) for name, area in _AREAS.items()},
    )


def export_file(access: Access) -> Download:
    text = export(access).model_dump_json()
    return Download(text.encode(), f"{access.team.name} {access.team.today}", "json")


def read(content: bytes) -> TeamDocument:
    document = read_json(content)
    if not isinstance(document, dict) or document.get("format") != "skillmix-team":
        raise Invalid("This is not a team that was exported from Skillmix.")
    try:
        return TeamDocument.model_validate(document)
    except ValidationError as error:
        raise Invalid.of(error) from error


def create(db: Session, user: User | None, document: TeamDocument) -> Access:
    """Always a new team, owned by the user."""
    unsaid = {
        k: v for k, v in _BEFORE_THE_CHOICE.items() if k not in document.team.model_fields_set
    }
    access = teams.create(db, user, document.team.model_copy(update=unsaid), bare=True)
    with history.muted(access):
        matrix.load(access, document)
        for name, area in _AREAS.items():
            with below(name):
                area.load(access, getattr(document, name))
    history.record(access, "filled", "team", access.team.name, topic="matrix")
    db.flush()
    return access


def copy(access: Access, fields: CopyFields) -> Access:
    """For a what-if. Only the one who copies is a member of the copy."""
    access.begin_change()
    document = export(access)
    document.team.name = fields.name
    return create(access.db, access.user, document)
