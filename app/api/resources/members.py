"""/teams/{team_id}/members"""

from dataclasses import replace

from fastapi import APIRouter, Request

from app.api.common import Listing, Out, OwnerAccess, TeamAccess, listing
from app.db.models.members import Membership
from app.http.dependencies import Id, Paging, absolute_url
from app.services import members
from app.services.members import MemberChange, MemberFields
from app.services.paging import slice_of
from app.services.staff import invitations
from app.services.staff.invitations import Invited, StaffList

router = APIRouter(prefix="/teams/{team_id}/members", tags=["members"])


class MemberOut(Out):
    id: int
    email: str
    role: str
    link: str | None = None
    worker: str | None = None


def _show(member: Membership, link: str | None = None) -> MemberOut:
    worker = member.worker.name if member.worker else None
    return MemberOut(
        id=member.id, email=member.user.email, role=member.role, link=link, worker=worker
    )


@router.get("")
def list_members(access: TeamAccess, window: Paging) -> Listing[MemberOut]:
    return listing(slice_of(members.listing(access), window), _show)


@router.post("", status_code=201)
def add_member(request: Request, access: OwnerAccess, fields: MemberFields) -> MemberOut:
    """`link` invites someone without an account: staff, or for an administrator anyone."""
    member, invitation = members.add(access, fields)
    return _show(member, invitation and absolute_url(request, invitation))


def _addressed(request: Request, one: Invited) -> Invited:
    return replace(one, link=one.link and absolute_url(request, one.link))


@router.post("/invitations", status_code=201)
def invite_staff(request: Request, access: OwnerAccess, fields: StaffList) -> list[Invited]:
    """Many at once: all or, if a line is wrong, none."""
    return [_addressed(request, one) for one in invitations.invite(access, fields)]


@router.post("/invitations/again", status_code=201)
def renew_unused_invitations(request: Request, access: OwnerAccess) -> list[Invited]:
    return [_addressed(request, one) for one in invitations.renew_unused(access)]


@router.post("/{member_id}/link", status_code=201)
def renew_staff_link(request: Request, access: OwnerAccess, member_id: Id) -> Invited:
    """A link that sets the password of a staff account that this team made."""
    return _addressed(request, invitations.renew(access, member_id))


@router.patch("/{member_id}")
def change_member(access: OwnerAccess, member_id: Id, fields: MemberChange) -> MemberOut:
    return _show(members.change(access, member_id, fields))


@router.delete("/{member_id}", status_code=204)
def remove_member(access: OwnerAccess, member_id: Id) -> None:
    members.remove(access, member_id)
