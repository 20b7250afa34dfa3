"""Who may do what with a team. No service touches a team that it has not been handed."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeVar, cast, get_args

from sqlalchemy import Select, bindparam, func, select
from sqlalchemy.orm import Session

from app.db.base import Base
from app.db.models.accounts import User
from app.db.models.matrix import Worker
from app.db.models.members import SEES_TEAM, Membership
from app.db.models.teams import Team
from app.errors import Forbidden, NotFound

Role = Literal["staff", "viewer", "planner", "owner"]
_RANKS: tuple[Role, ...] = get_args(Role)
ROLES = _RANKS[1:]
"""Those that see the team."""
_OWN_PAGE_ONLY = "As staff, you can open your own page and nothing else."
_MEMBER = select(Team, Membership.role, Membership.worker_id).where(
    Membership.team_id == Team.id,
    Team.id == bindparam("team"),
    Membership.user_id == bindparam("user"),
)
"""Built once, as every request runs it."""
Row = TypeVar("Row", bound=Base)


@dataclass(frozen=True)
class Access:
    """One user's hold on one team, for one transaction."""

    db: Session
    user: User | None
    """None when Skillmix itself acts, as in making the sample teams."""
    team: Team
    role: Role
    worker_id: int | None = None
    """The person that the user is, if they are one of the team's."""

    def may(self, role: Role) -> bool:
        return _RANKS.index(self.role) >= _RANKS.index(role)

    def require(self, role: Role) -> None:
        if not self.may(role):
            who = "an owner" if role == "owner" else "a planner or an owner"
            you = "staff" if self.role == "staff" else f"a {self.role}"
            raise Forbidden(f"Only {who} of this team can do that. You are {you}.")

    def begin_change(self, role: Role = "planner") -> None:
        """Call first in every change. Changes to a team take turns, so checks cannot race."""
        self.require(role)
        transaction = self.db.get_transaction()
        if self.db.info.get(("locked", self.team.id)) is not transaction or transaction is None:
            self.db.flush()
            locked = select(Team).filter_by(id=self.team.id).with_for_update(key_share=True)
            if self.db.scalar(locked.execution_options(populate_existing=True)) is None:
                raise NotFound("This team has just been deleted.")
            self.db.info["locked", self.team.id] = self.db.get_transaction()

    def rows(self, model: type[Row]) -> Select[Row]:
        """A query for this team's rows of a table."""
        return select(model).filter_by(team_id=self.team.id)

    def get(self, model: type[Row], key: int | Mapping[str, Any]) -> Row:
        row = self.db.get(model, key)
        if row is None or getattr(row, "team_id", None) != self.team.id:
            raise NotFound(f"This team has no such {model.noun}.")
        return row


@dataclass(frozen=True)
class Own:
    """A person's hold on what is their own. Only `app.services.staff` takes one."""

    access: Access
    worker: Worker


def open_team(db: Session, user: User, team_id: int) -> Access:
    """To an outsider, a team does not exist. Staff are refused: they get `open_own`."""
    access = _as_member(db, user, team_id)
    if not access.may("viewer"):
        raise Forbidden(_OWN_PAGE_ONLY)
    return access


def open_own(db: Session, user: User, team_id: int) -> Own:
    access = _as_member(db, user, team_id)
    worker = db.get(Worker, access.worker_id) if access.worker_id else None
    if worker is None or worker.archived:
        raise Forbidden("You are not one of this team's people, or not any more.")
    return Own(access, worker)


def all_own(db: Session, user: User) -> list[Own]:
    """One for each team of which the user is one of the people."""
    query = select(Team, Membership.role, Worker).select_from(Membership).join(Team)
    query = query.join(Membership.worker).where(Membership.user_id == user.id, ~Worker.archived)
    return [
        Own(Access(db, user, team, cast(Role, role), worker.id), worker)
        for team, role, worker in db.execute(query.order_by(Team.name, Team.id))
    ]


def is_only_staff(db: Session, user: User) -> bool:
    if user.is_admin:
        return False
    sees_any = select(func.bool_or(SEES_TEAM)).where(Membership.user_id == user.id)
    return db.scalar(sees_any) is False  # None for an account without a team


def refuse_staff(db: Session, user: User) -> None:
    """For what lies outside any team, such as starting one or solving a posted document."""
    if is_only_staff(db, user):
        raise Forbidden(_OWN_PAGE_ONLY)


def _as_member(db: Session, user: User, team_id: int) -> Access:
    found = db.execute(_MEMBER, {"team": team_id, "user": user.id}).first()
    if found is None:
        raise NotFound("There is no such team, or you are not a member of it.")
    return Access(db, user, found[0], cast(Role, found[1]), found[2])
