"""Who belongs to a team, in which role, and as which of its people."""

from pydantic import Field, StrictInt
from sqlalchemy.orm import joinedload

from app.db.models.accounts import User
from app.db.models.matrix import Worker
from app.db.models.members import Membership
from app.errors import Conflict, Invalid, NotFound
from app.problems.base import Document, Name
from app.services import accounts, history, links
from app.services.access import Access, Role
from app.services.accounts import AccountFields, Email
from app.services.roster import people

_PERSON = "The name or id of the person that they are. Staff need one."


class MemberChange(Document):
    role: Role
    worker: Name | StrictInt | None = Field(default=None, description=f"{_PERSON} Left out: kept.")


class MemberFields(Document):
    email: Email
    role: Role = "planner"
    worker: Name | StrictInt | None = Field(default=None, description=_PERSON)


def listing(access: Access) -> list[Membership]:
    query = access.rows(Membership).order_by(Membership.id)
    loaded = joinedload(Membership.user), joinedload(Membership.worker)
    return list(access.db.scalars(query.options(*loaded)))


def add(access: Access, fields: MemberFields) -> tuple[Membership, str | None]:
    """With the path of an invitation, for someone who had no account.

    Any owner may so invite staff. For the other roles it takes an administrator.
    """
    access.begin_change("owner")
    worker = _person(access, fields, None)
    user, invitation = accounts.find(access.db, fields.email), None
    if user is None:
        user, invitation = _invite(access, fields)
    elif access.db.scalar(access.rows(Membership).filter_by(user_id=user.id)):
        raise Invalid("They are a member already.", "email")
    else:
        accounts.require_full(user, "email")
    member = Membership(team_id=access.team.id, user=user, role=fields.role, worker=worker)
    access.db.add(member)
    access.db.flush()
    return member, invitation


def change(access: Access, member_id: int, fields: MemberChange) -> Membership:
    access.begin_change("owner")
    member = access.get(Membership, member_id)
    if "worker" in fields.model_fields_set or member.worker is None:
        _tie(access, member, _person(access, fields, member))
    if fields.role != "staff":
        accounts.require_full(member.user, "role")
    member.role = fields.role
    _require_an_owner(access)
    return member


def remove(access: Access, member_id: int) -> Membership:
    access.begin_change("owner")
    member = access.get(Membership, member_id)
    _drop(access, member)
    _require_an_owner(access)
    return member


def release(access: Access, worker: Worker) -> None:
    """Before a person is deleted or erased. A manager stays a member."""
    member = access.db.scalar(access.rows(Membership).filter_by(worker_id=worker.id))
    if member is not None and member.role == "staff":
        _drop(access, member)


def renew_link(access: Access, member_id: int) -> tuple[Membership, str]:
    """For a lost invitation or a forgotten password, of an account that this team made."""
    access.begin_change("owner")
    accounts.take_turn(access.db)
    member = access.get(Membership, member_id)
    access.db.refresh(member.user)
    if member.user.home_team_id != access.team.id:
        raise Conflict("This account is not the team's own. Ask an administrator for a link.")
    history.record(
        access, "made a link for", Membership.noun, member.label, worker_id=member.worker_id
    )
    return member, links.offer(access.db, access.user, member.user)


def _drop(access: Access, member: Membership) -> None:
    access.db.delete(member)
    access.db.flush()
    if member.user.home_team_id == access.team.id:
        access.db.delete(member.user)
        access.db.flush()


def _person(
    access: Access, fields: MemberFields | MemberChange, member: Membership | None
) -> Worker | None:
    if fields.worker is None:
        if fields.role == "staff":
            raise Invalid("Say which of the team's people this is.", "worker")
        return None
    worker = _named(access, fields.worker)
    holder = access.db.scalar(access.rows(Membership).filter_by(worker_id=worker.id))
    if holder is None and worker.archived:
        raise Invalid(f"{worker.name} is archived.", "worker")
    if holder not in (None, member):
        raise Invalid(f"{worker.name} has an account already.", "worker")
    return worker


def _named(access: Access, given: str | int) -> Worker:
    if isinstance(given, str):
        return people.named(access, given)
    try:
        return access.get(Worker, given)
    except NotFound as error:
        raise Invalid(str(error), "worker") from error


def _tie(access: Access, member: Membership, worker: Worker | None) -> None:
    if worker is member.worker:
        return
    for action, person in (("untied", member.worker), ("tied", worker)):
        if person is not None:
            label = f"{member.user.email} ({person.name})"
            history.record(access, action, Membership.noun, label, worker_id=person.id)
    member.worker = worker


def _invite(access: Access, fields: MemberFields) -> tuple[User, str]:
    account = AccountFields(email=fields.email)
    if fields.role == "staff":
        user = accounts.create(access.db, account, None)
        user.home_team_id = access.team.id
        return user, links.offer(access.db, access.user, user)
    if access.user is None or not access.user.is_admin:
        raise Invalid("They have no account yet. Ask an administrator to invite them.", "email")
    return links.invite(access.db, access.user, account)


def _require_an_owner(access: Access) -> None:
    if not any(member.role == "owner" for member in listing(access)):
        raise Conflict("A team needs an owner. Make someone else one first.")
