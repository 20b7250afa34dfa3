"""Making, changing and deleting teams."""

from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from app import limits
from app.db.models.accounts import User
from app.db.models.members import SEES_TEAM, Membership
from app.db.models.teams import Team
from app.errors import Invalid
from app.forecast import public_holidays
from app.problems.base import AbsenceRate, Amount, Document, Positive
from app.problems.dates import TimeZone, Weekday
from app.problems.roster.calendar import Interval
from app.services import contracts, editing, history, workplaces
from app.services.access import Access
from app.services.contracts import PeriodWeeks, WeeklyHours
from app.services.demand import intervals, shifts
from app.services.editing import KeptName, TrimmedName, Version
from app.services.paging import Paged, Window, page_of
from app.services.roster import usual_rules
from app.services.training import aim
from app.services.workplaces import WorkplaceName

SPARING = 0.2
"""A `shift_penalty` that keeps people at home without work, and leaves no shift short."""


def _rising(values: list[float]) -> list[float]:
    if values[0] != 0:
        raise Invalid("Level 0 has no productivity.", 0)
    for level in range(1, len(values)):
        if values[level] < values[level - 1]:
            raise Invalid("A higher level cannot be less productive than a lower one.", level)
    return values


def _whole(value: object) -> object:
    """A form sends its choice as text."""
    return int(value) if value in ("15", "30", "60") else value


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
    period_weeks: PeriodWeeks | None = Field(
        default=None, description="The planning period's length. The first contract sets it."
    )
    weekend: Annotated[
        list[Weekday], Field(max_length=6), AfterValidator(lambda days: sorted(set(days)))
    ] = [5, 6]
    week_start: Weekday | None = Field(
        default=None, description="Null: weeks count from each roster's first day."
    )
    overtime_hours: WeeklyHours = Field(
        default=0, description="A week, on average, beyond a contract where work calls for it."
    )
    shift_penalty: Amount = Field(
        default=0, description="For each shift of someone without contract hours."
    )
    surplus_penalty: Amount = Field(default=0, description="For being on duty and in no post.")
    offer_usual_rules: bool = Field(
        default=True, strict=True, description="Until the usual preferences are taken or declined."
    )
    sharing: bool | None = Field(
        default=True,
        strict=True,
        description="People divide their time among tasks. Null: not in Roster and Today, but in "
        "Staffing and Next training.",
    )
    interval: Annotated[Interval | None, BeforeValidator(_whole)] = Field(
        default=None, description="The minutes in which demand is counted. Null: per shift."
    )
    roster_goal: Literal["served", "utility", "revenue"] = Field(
        default="served", description="For a roster that names none, while no task is a queue."
    )
    country: str | None = Field(
        default=None,
        description="ISO 3166-1, such as DE. With one, holidays and seasons are forecast.",
    )
    region: str | None = Field(
        default=None, description="ISO 3166-2, such as BW or DE-BW. A new country clears it."
    )
    workplace: WorkplaceName = Field(
        default="other",
        description="The kind of place. It chooses the pages in sight and the first steps, and a "
        "new team's shifts, interval, preferences and least holders.",
    )


class TeamChange(TeamFields):
    name: KeptName
    version: Version


def listing(db: Session, user: User, window: Window) -> Paged[Team]:
    mine = select(Team).join(Membership).where(Membership.user_id == user.id, SEES_TEAM)
    return page_of(db, mine.order_by(Team.is_sample, Team.name, Team.id), window)


def create(db: Session, user: User | None, fields: TeamFields, *, bare: bool = False) -> Access:
    """It starts with what is usual for its kind of place, unless it is `bare` to take an export."""
    team = Team(**fields.model_dump())
    team.country, team.region = public_holidays.place(fields.country, fields.region)
    team.offer_usual_rules &= bare
    db.add(team)
    db.flush()
    if user is not None:
        db.add(Membership(team_id=team.id, user=user, role="owner"))
        db.flush()
    access = Access(db, user, team, "owner")
    if not bare:
        _start_as_usual(access, fields)
    return access


def _start_as_usual(access: Access, fields: TeamFields) -> None:
    usual = workplaces.of(access.team)
    usual_rules.give(access)
    with history.muted(access):
        if "interval" not in fields.model_fields_set:
            access.team.interval = usual.interval
        aim.change(access, aim.Aim(min_holders=usual.min_holders))


def change(access: Access, fields: TeamChange) -> Team:
    access.begin_change()
    editing.require_version(access.team, fields.version)
    weeks, interval = access.team.period_weeks, access.team.interval
    if not fields.model_fields_set.isdisjoint(("country", "region")):
        access.team.country, access.team.region = _place(access.team, fields)
    if "workplace" in fields.model_fields_set:
        _keep_shifts(access, fields.workplace)
    editing.assign(access.team, fields, skip=("country", "region"))
    if access.team.period_weeks != weeks:
        contracts.follow_period(access)
    if access.team.interval != interval:
        intervals.require_fit(access, "interval")
    access.db.flush()
    return access.team


def _keep_shifts(access: Access, workplace: WorkplaceName) -> None:
    """Rosters and demand may rest on the shifts that the team started with."""
    if workplaces.WORKPLACES[workplace].shifts != workplaces.of(access.team).shifts:
        with history.muted(access):
            shifts.stored(access)


def _place(team: Team, fields: TeamChange) -> tuple[str | None, str | None]:
    given = fields.model_fields_set
    country, _ = public_holidays.place(fields.country if "country" in given else team.country, None)
    kept = team.region if country == team.country else None
    return public_holidays.place(country, fields.region if "region" in given else kept)


def delete(access: Access) -> None:
    access.begin_change("owner")
    access.db.delete(access.team)
    access.db.flush()
