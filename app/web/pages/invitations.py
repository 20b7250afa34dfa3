"""Inviting staff, and their links as slips to hand out."""

from collections.abc import Sequence

import segno
from fastapi import APIRouter, Response

from app.http.dependencies import Id, absolute_url
from app.services import links
from app.services.staff import invitations
from app.services.staff.invitations import Invited
from app.web.forms import Form, Posted
from app.web.page import AsOwner, TeamPage

router = APIRouter(prefix="/teams/{team_id}/settings")


@router.get("/invite")
def invite_form(page: AsOwner) -> Response:
    lines = "".join(f"{worker.name}, \n" for worker in invitations.without_account(page.access))
    return page.render("staff/invite.html", form=Form({"people": lines}))


@router.post("/invite")
def invite(page: AsOwner, form: Posted) -> Response:
    with form.attempt():
        return _slips(page, invitations.invite(page.access, form.parse(invitations.StaffList)))
    return page.render("staff/invite.html", form=form)


@router.post("/invite/again")
def renew_unused(page: AsOwner) -> Response:
    return _slips(page, invitations.renew_unused(page.access))


@router.post("/members/{member_id}/link")
def renew(page: AsOwner, member_id: Id) -> Response:
    return _slips(page, [invitations.renew(page.access, member_id)])


def _qr_code(url: str) -> str:
    """Any mask can be read, and trying all eight takes most of the time."""
    return segno.make(url, mask=2).svg_data_uri(omitsize=True)


def _slips(page: TeamPage, invited: Sequence[Invited]) -> Response:
    addresses = ((one, absolute_url(page.request, one.link)) for one in invited if one.link)
    return page.render(
        "staff/slips.html",
        slips=[(one, url, _qr_code(url)) for one, url in addresses],
        had_accounts=[one.worker for one in invited if not one.link],
        valid_days=links.VALID_DAYS,
    )
