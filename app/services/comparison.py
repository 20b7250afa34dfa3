"""Two runs side by side: of one team, or of a team and its what-if copy."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.db.models.accounts import User
from app.db.models.runs import Run
from app.db.models.teams import Membership, Team
from app.errors import Invalid, NotFound
from app.services import answers, runs
from app.services.access import open_team
from app.services.question import Summary

_CHOICES = 200


@dataclass(frozen=True)
class Side:
    run_id: int
    team_id: int
    team: str
    asked_at: datetime
    summary: Summary
    only_here: list[str]
    """The decisions that the other run does not make."""


@dataclass(frozen=True)
class Comparison:
    kind: str
    left: Side
    right: Side
    shared: int
    """How many decisions both make."""


def choices(db: Session, user: User, kind: str | None) -> list[tuple[Run, str]]:
    """The user's most recent finished runs, each with its team's name."""
    query = select(Run, Team.name).join(Team).join(Membership)
    query = query.where(Membership.user_id == user.id, Run.result.is_not(None))
    if kind:
        query = query.where(Run.kind == kind)
    return [(run, name) for run, name in db.execute(query.order_by(Run.id.desc()).limit(_CHOICES))]


def compare(db: Session, user: User, left_id: int, right_id: int) -> Comparison:
    left, right = _read(db, user, left_id, "left"), _read(db, user, right_id, "right")
    if left[0].kind != right[0].kind:
        raise Invalid("These two runs answer different questions.", "right")
    shared = set(left[2].items) & set(right[2].items)
    first, second = (
        Side(
            run.id,
            team.id,
            team.name,
            run.created_at,
            said,
            [i for i in said.items if i not in shared],
        )
        for run, team, said in (left, right)
    )
    return Comparison(left[0].kind, first, second, len(shared))


def _read(db: Session, user: User, run_id: int, side: str) -> tuple[Run, Team, Summary]:
    run = runs.find(db, user, run_id)
    if run.team_id is None:
        raise NotFound("Only the runs of a stored team can be compared.")
    found = answers.solved(open_team(db, user, run.team_id).team, run)
    if found is None:
        raise Invalid("This run has no result.", side)
    return run, found.team, answers.summary(found)
