"""Contract hours. A person has one figure: a contract also gives their hours for Cover.

Cover and Training count hours per planning period, whose length a team never had to state. It is
fixed when the first contract is entered, from the size of the hours that the team already has.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import log
from typing import Annotated

from pydantic import Field
from sqlalchemy import Select, or_, select

from app.db.models.matrix import Worker
from app.db.models.rosters import StoredRules
from app.db.models.teams import Team
from app.errors import Invalid
from app.problems.base import Document
from app.services.access import Access

USUAL_HOURS = 160
FULL_WEEK = 40
PERIODS = {1: "a week", 2: "two weeks", 4: "four weeks", 4.35: "a month"}
PERIODS |= {13: "a quarter", 52: "a year"}
"""Planning periods, by their length in weeks."""
WeeklyHours = Annotated[float, Field(strict=True, ge=0, le=168)]
PeriodWeeks = Annotated[float, Field(strict=True, ge=0.1, le=530)]


class Adoption(Document):
    period_weeks: PeriodWeeks | None = Field(
        default=None, description="The weeks that the hours are for. Default: the likeliest."
    )


def likely_period(hours: Iterable[float]) -> float:
    """In weeks: the period in which the longest of these hours is nearest to full time."""
    longest = max(hours, default=0) or USUAL_HOURS
    return min((1, 2, 4, 13, 52), key=lambda weeks: abs(log(longest) - log(FULL_WEEK * weeks)))


def period_weeks(access: Access) -> float:
    hours = select(Worker.hours).filter_by(team_id=access.team.id, archived=False)
    return access.team.period_weeks or likely_period(access.db.scalars(hours))


def period_name(weeks: float) -> str:
    return PERIODS.get(weeks, f"{weeks:g} weeks")


def settle_period(access: Access, *, all_weekly: bool) -> None:
    """Before contracts are imported. A team that is all in weekly hours plans by the week."""
    if access.team.period_weeks is None:
        by_week = all_weekly and access.team.workload is None
        access.team.period_weeks = 1 if by_week else period_weeks(access)


def usual_hours(team: Team) -> float:
    """In a planning period, of someone for whom no figure is given."""
    return FULL_WEEK * team.period_weeks if team.period_weeks else USUAL_HOURS


def set_contract(access: Access, worker: Worker, weekly: float | None) -> None:
    if weekly is not None:
        access.team.period_weeks = period_weeks(access)
        worker.hours = round(weekly * access.team.period_weeks, 6)
    worker.contract_hours = weekly


def set_hours(access: Access, worker: Worker, hours: float) -> None:
    """Per planning period. A contract follows them."""
    if worker.contract_hours is not None:
        worker.contract_hours = _weekly(worker, hours, period_weeks(access), "hours")
    worker.hours = hours


def follow_period(access: Access) -> None:
    """After the planning period has changed."""
    for worker in access.db.scalars(access.rows(Worker).where(Worker.contract_hours >= 0)).all():
        set_contract(access, worker, worker.contract_hours)


def unused(access: Access) -> list[Worker]:
    """Those with hours entered, and with neither a contract nor a weekly limit of their own."""
    limited = select(StoredRules.worker_id).where(
        StoredRules.worker_id.is_not(None),
        or_(StoredRules.max_hours.is_not(None), StoredRules.max_days.is_not(None)),
    )
    query = _without_contract(access).where(
        Worker.hours.not_in({USUAL_HOURS, usual_hours(access.team)}), Worker.id.not_in(limited)
    )
    return list(access.db.scalars(query))


def adopt(access: Access, fields: Adoption) -> list[Worker]:
    """Make contracts of people's hours, which stay as they are for Cover.

    In a team that has contracts already, someone with no figure of their own stays without.
    """
    access.begin_change()
    has_contracts = any_given(access)
    people = unused(access) if has_contracts else access.db.scalars(_without_contract(access)).all()
    weeks = fields.period_weeks or period_weeks(access)
    access.team.period_weeks = weeks
    follow_period(access)
    for worker in people:
        worker.contract_hours = _weekly(worker, worker.hours, weeks, "period_weeks")
    access.db.flush()
    return list(people)


def counts_by_period(access: Access, worker: Worker | None) -> bool:
    """Whether this person, or else a team without contracts, has hours entered that way."""
    usual = {USUAL_HOURS, usual_hours(access.team)}
    if worker and worker.hours not in usual:
        return True
    entered = _without_contract(access).where(Worker.hours.not_in(usual))
    return not any_given(access) and access.db.scalar(entered.limit(1)) is not None


def any_given(access: Access) -> bool:
    query = access.rows(Worker).filter_by(archived=False).where(Worker.contract_hours >= 0)
    return access.db.scalar(query.limit(1)) is not None


def _without_contract(access: Access) -> Select[Worker]:
    return access.rows(Worker).filter_by(archived=False, contract_hours=None).order_by(Worker.id)


def _weekly(worker: Worker, hours: float, weeks: float, place: str) -> float:
    if hours / weeks > 168:
        message = f"That gives {worker.name} {hours / weeks:,.0f} hours a week, and a week has 168."
        raise Invalid(message, place)
    return round(hours / weeks, 2)


@dataclass(frozen=True)
class Offer:
    """To make contracts of the hours that rosters do not use."""

    names: list[str]
    hours: float
    """Of the first of them."""
    weeks: float
    periods: dict[float, str]
    """To choose from. There is no choice once contracts depend on the period."""


def offer(access: Access) -> Offer | None:
    if not (people := unused(access)):
        return None
    weeks = period_weeks(access)
    periods = {weeks: period_name(weeks)}
    periods = periods if any_given(access) else PERIODS | periods
    return Offer([one.name for one in people], people[0].hours, weeks, periods)
