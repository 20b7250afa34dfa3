"""The Groups tab of the Staffing page."""

from fastapi import APIRouter, Response

from app.db.models.staffing import AddedGroup
from app.http.dependencies import Id
from app.services import tasks
from app.services.sales import added_groups, basis, groups
from app.services.sales.added_groups import GroupChange, GroupFields
from app.web.forms import Form, Posted
from app.web.page import AsPlanner, InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/staffing/groups")


def _edit(page: TeamPage, group: AddedGroup | None, form: Form) -> Response:
    names = list(tasks.by_name(page.access))
    return page.render("staffing/group.html", group=group, form=form, task_names=names)


@router.get("")
def show(page: InTeam) -> Response:
    ids = {group.name: group.id for group in added_groups.listing(page.access)}
    team = basis.load(page.access)
    return page.render("staffing/groups.html", basis=team, ids=ids, describe=groups.describe)


@router.get("/new")
def new(page: AsPlanner) -> Response:
    return _edit(page, None, Form())


@router.post("/new")
def create(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        group = added_groups.create(page.access, form.parse(GroupFields))
        return page.redirect("staffing/groups", f"Added {group.name}.")
    return _edit(page, None, form)


@router.get("/{group_id}")
def edit(page: AsPlanner, group_id: Id) -> Response:
    group = page.access.get(AddedGroup, group_id)
    shown = {"name": group.name, "wage": group.wage, "version": group.version}
    return _edit(page, group, Form(shown | {"skills": added_groups.skills_of(group)}))


@router.post("/{group_id}")
def change(page: InTeam, group_id: Id, form: Posted) -> Response:
    with form.attempt():
        group = added_groups.change(page.access, group_id, form.parse(GroupChange))
        return page.redirect("staffing/groups", f"Saved {group.name}.")
    return _edit(page, page.access.get(AddedGroup, group_id), form)


@router.post("/{group_id}/delete")
def delete(page: InTeam, group_id: Id) -> Response:
    added_groups.delete(page.access, group_id)
    return page.redirect("staffing/groups", "Deleted.")
