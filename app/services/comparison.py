"""Two runs side by side: of one team, or of a team and its what-if copy."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from app import words
from app.db.models.accounts import User
from app.db.models.members import SEES_TEAM, Membership
from app.db.models.runs import Run
from app.db.models.teams import Team
from app.errors import Invalid, NotFound
from app.services import answers, runs
from app.services.access import open_team
from app.services.question import Summary

_CHOICES = 200
_NAMED = {"workers": "People", "tasks": "Tasks", "products": "Products", "groups": "Groups"}
_NAMED |= {"crews": "Crews"}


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
    differences: list[str]
    """In the people, tasks, products and groups that the two were asked about."""


def choices(db: Session, user: User, kind: str | None) -> list[tuple[Run, str]]:
    """The user's most recent finished runs, each with its team's name."""
    query = select(Run, Team.name).join(Team).join(Membership)
    query = query.where(Membership.user_id == user.id, SEES_TEAM, Run.result.is_not(None))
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
    return Comparison(left[0].kind, first, second, len(shared), _differences(left[0], right[0]))


def _differences(left: Run, right: Run) -> list[str]:
    found = []
    for field, noun in _NAMED.items():
        one, other = (
            {thing["name"]: thing for thing in run.problem.get(field, [])} for run in (left, right)
        )
        sorts = {
            f"only in run {left.id}": [name for name in one if name not in other],
            f"only in run {right.id}": [name for name in other if name not in one],
            "that differ": [name for name in one if other.get(name, one[name]) != one[name]],
        }
        found += [f"{noun} {how}: {words.listed(names)}." for how, names in sorts.items() if names]
    return found


def _read(db: Session, user: User, run_id: int, side: str) -> tuple[Run, Team, Summary]:
    run = runs.find(db, user, run_id)
    if run.team_id is None:
        raise NotFound("Only the runs of a stored team can be compared.")
    found = answers.solved(open_team(db, user, run.team_id).team, run)
    if found is None:
        raise Invalid("This run has no result.", side)
    return run, found.team, answers.summary(found)
