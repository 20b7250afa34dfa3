"""The date that an answer of Cover or Training is for."""

from datetime import date
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import exists, select

from app import words
from app.db.models.matrix import Skill, Worker
from app.services import runs
from app.services.access import Access
from app.services.question import Solved


def day_of(solved: Solved[Any, Any]) -> date:
    """The day that a run is for: the one chosen, or else that of the run."""
    asked = solved.run.created_at.astimezone(ZoneInfo(solved.team.timezone)).date()
    return getattr(runs.options_of(solved.run), "on", None) or asked


def dated(solved: Solved[Any, Any], sentence: str) -> str:
    """For a sentence that starts with no name."""
    on = runs.options_of(solved.run).on
    return f"For {words.day(on)}: {sentence[0].lower()}{sentence[1:]}" if on else sentence


def has_lapsed_since(access: Access, day: date) -> bool:
    """Whether a skill that counted on that day has expired by now, which nobody had to edit."""
    team = access.team
    lapsed = exists().where(
        Skill.team_id == team.id,
        Skill.worker_id == Worker.id,
        ~Worker.archived,
        Skill.level >= team.cover_level,
        Skill.expires_on >= day,
        Skill.expires_on < team.today,
    )
    return bool(access.db.scalar(select(lapsed)))
