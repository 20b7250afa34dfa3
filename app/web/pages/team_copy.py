"""Copying a team for a what-if, and exporting it."""

from fastapi import APIRouter, Response

from app.http.downloads import send
from app.services.transfer import whole
from app.web.forms import Form, Posted
from app.web.page import InTeam

router = APIRouter(prefix="/teams/{team_id}/settings")


@router.get("/copy")
def show(page: InTeam) -> Response:
    return page.render("settings/copy.html", form=Form({"name": f"{page.team.name}, what if"}))


@router.post("/copy")
def copy(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        copied = whole.copy(page.access, form.parse(whole.CopyFields)).team
        notice = "This is the copy. Change it, ask a question, then compare the runs under Runs."
        return page.redirect(f"/teams/{copied.id}", notice)
    return page.render("settings/copy.html", form=form)


@router.get("/export")
def export(page: InTeam) -> Response:
    return send(whole.export_file(page.access))
