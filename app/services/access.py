"""Who may do what with a team. No service touches a team that it has not been handed."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeVar, cast, get_args

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from app.db.base import Base
from app.db.models.accounts import User
from app.db.models.members import Membership
from app.db.models.teams import Team
from app.errors import Forbidden, NotFound

Role = Literal["viewer", "planner", "owner"]
ROLES: tuple[Role, ...] = get_args(Role)
Row = TypeVar("Row", bound=Base)


@dataclass(frozen=True)
class Access:
    """One user's hold on one team, for one transaction."""

    db: Session
    user: User | None
    """None when Skillmix itself acts, as in making the sample teams."""
    team: Team
    role: Role

    def may(self, role: Role) -> bool:
        return ROLES.index(self.role) >= ROLES.index(role)

    def require(self, role: Role) -> None:
        if not self.may(role):
            who = "an owner" if role == "owner" else "a planner or an owner"
            raise Forbidden(f"Only {who} of this team can do that. You are a {self.role}.")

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


def open_team(db: Session, user: User, team_id: int) -> Access:
    """To an outsider, a team does not exist."""
    query = select(Team, Membership.role).join(Membership)
    found = db.execute(query.where(Team.id == team_id, Membership.user_id == user.id)).first()
    if found is None:
        raise NotFound("There is no such team, or you are not a member of it.")
    return Access(db, user, found[0], cast(Role, found[1]))
