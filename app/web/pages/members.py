"""A team's members."""

from fastapi import APIRouter, Response

from app.http.dependencies import Id, absolute_url
from app.services import links, members
from app.services.access import ROLES
from app.services.staff import invitations
from app.web.forms import Form, Posted
from app.web.page import AsOwner, InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/settings/members")


def _show(page: TeamPage, form: Form, invitation: str | None = None) -> Response:
    return page.render(
        "settings/members.html",
        members=members.listing(page.access),
        untied=invitations.without_account(page.access),
        roles=ROLES,
        form=form,
        link=invitation and absolute_url(page.request, invitation),
        valid_days=links.VALID_DAYS,
    )


@router.get("")
def show(page: InTeam) -> Response:
    return _show(page, Form.of_defaults(members.MemberFields))


@router.post("")
def add(page: AsOwner, form: Posted) -> Response:
    with form.attempt():
        member, invitation = members.add(page.access, form.parse(members.MemberFields))
        if invitation:
            return _show(page, Form.of_defaults(members.MemberFields), invitation)
        return page.redirect("settings/members", f"Added {member.user.email}.")
    return _show(page, form)


@router.post("/{member_id}")
def change(page: AsOwner, member_id: Id, form: Posted) -> Response:
    person = form.value("worker")
    by_id = {"worker": int(person[:10])} if person.isdecimal() else {}
    members.change(page.access, member_id, form.parse(members.MemberChange, **by_id))
    return page.redirect("settings/members", "Saved.")


@router.post("/{member_id}/remove")
def remove(page: AsOwner, member_id: Id) -> Response:
    gone = members.remove(page.access, member_id)
    return page.redirect(
        "/teams" if gone.user_id == page.user.id else "settings/members", "Removed."
    )
