"""Teams, and what happened to them."""

from collections.abc import Set
from datetime import date, datetime
from zoneinfo import ZoneInfo

from sqlalchemy import ARRAY, BigInteger, Double, Index, Integer
from sqlalchemy.orm import Mapped, mapped_column

from app.db.base import Audited, Base, Json, Topic, Versioned, belongs_to, now, refers_to

_ROSTER_SETTINGS = {"weekend", "week_start", "overtime_hours", "shift_penalty", "surplus_penalty"}
_DEMAND_SETTINGS = {"sharing", "interval", "country", "region", "period_weeks"}


class Team(Audited, Versioned, Base):
    __tablename__ = "teams"
    noun = "team"
    topic = "matrix"
    unaudited = ("offer_usual_rules",)

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    timezone: Mapped[str]
    currency: Mapped[str]
    cover_level: Mapped[int]
    level_productivity: Mapped[list[float]] = mapped_column(ARRAY(Double))
    absences: Mapped[int]
    workload: Mapped[float | None]
    absence_rate: Mapped[float]
    is_sample: Mapped[bool] = mapped_column(default=False)
    period_weeks: Mapped[float | None]
    weekend: Mapped[list[int]] = mapped_column(ARRAY(Integer))
    week_start: Mapped[int | None]
    overtime_hours: Mapped[float]
    shift_penalty: Mapped[float]
    surplus_penalty: Mapped[float]
    offer_usual_rules: Mapped[bool]
    sharing: Mapped[bool | None]
    """None until a team from before the choice makes it."""
    interval: Mapped[int | None]
    roster_goal: Mapped[str]
    country: Mapped[str | None]
    region: Mapped[str | None]
    workplace: Mapped[str]

    def topic_of_change(self, columns: Set[str]) -> Topic:
        if not (columns := columns - {"workplace"}) or columns == {"roster_goal"}:
            return "other"
        if columns <= _DEMAND_SETTINGS:
            return "demand"
        return "rules" if columns <= _ROSTER_SETTINGS else "matrix"

    @property
    def today(self) -> date:
        return now().astimezone(ZoneInfo(self.timezone)).date()


class Change(Base):
    """One line of a team's history."""

    __tablename__ = "changes"
    __table_args__ = (Index(None, "team_id", "id"),)
    noun = "line of history"
    plural = "lines of history"

    id: Mapped[int] = mapped_column(BigInteger, primary_key=True)
    team_id: Mapped[int] = belongs_to("teams", index=False)
    at: Mapped[datetime] = mapped_column(default=now)
    author: Mapped[str | None]
    action: Mapped[str]
    subject: Mapped[str]
    label: Mapped[str]
    topic: Mapped[str]
    worker_id: Mapped[int | None] = refers_to("workers")
    fields: Mapped[Json]
    """Each changed field's value before and after."""
