"""Who belongs to a team, and in which role."""

from sqlalchemy.orm import joinedload

from app.db.models.accounts import User
from app.db.models.members import Membership
from app.errors import Conflict, Invalid
from app.problems.base import Document
from app.services import accounts, links
from app.services.access import Access, Role
from app.services.accounts import AccountFields, Email


class MemberChange(Document):
    role: Role


class MemberFields(Document):
    email: Email
    role: Role = "planner"


def listing(access: Access) -> list[Membership]:
    query = access.rows(Membership).options(joinedload(Membership.user)).order_by(Membership.id)
    return list(access.db.scalars(query))


def add(access: Access, fields: MemberFields) -> tuple[Membership, str | None]:
    """An administrator may name someone without an account, and gets their invitation's path."""
    access.begin_change("owner")
    user, invitation = accounts.find(access.db, fields.email), None
    if user is None:
        user, invitation = _invite(access, fields.email)
    if any(member.user_id == user.id for member in listing(access)):
        raise Invalid("They are a member already.", "email")
    member = Membership(team_id=access.team.id, user=user, role=fields.role)
    access.db.add(member)
    access.db.flush()
    return member, invitation


def change(access: Access, member_id: int, fields: MemberChange) -> Membership:
    access.begin_change("owner")
    member = access.get(Membership, member_id)
    member.role = fields.role
    _require_an_owner(access)
    return member


def remove(access: Access, member_id: int) -> Membership:
    access.begin_change("owner")
    member = access.get(Membership, member_id)
    access.db.delete(member)
    _require_an_owner(access)
    return member


def _invite(access: Access, email: str) -> tuple[User, str]:
    if access.user is None or not access.user.is_admin:
        raise Invalid("They have no account yet. Ask an administrator to invite them.", "email")
    return links.invite(access.db, access.user, AccountFields(email=email))


def _require_an_owner(access: Access) -> None:
    if not any(member.role == "owner" for member in listing(access)):
        raise Conflict("A team needs an owner. Make someone else one first.")
