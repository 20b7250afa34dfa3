"""The Skills page: the matrix, and the editing of its cells."""

import re
from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.http.dependencies import Id, Paging
from app.services import crew_shifts, crew_work, crews, matrix, matrix_filter, skills
from app.services.editing import Overtaken
from app.services.needs import Needs
from app.services.paging import slice_of
from app.services.skills import SkillChange
from app.web.forms import Form, Posted
from app.web.matrix_cells import row_markup
from app.web.page import AsPlanner, InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/skills")


@router.get("")
def show(
    page: InTeam, window: Paging, wanted: Annotated[matrix_filter.Filter, Query()]
) -> Response:
    whole = matrix.load(page.access)
    needs = Needs.of(page.access, whole)
    groups, tasks = matrix_filter.grouped(needs, wanted)
    rows = [(group, person) for group in groups for person in group.people]
    task_ids = [task.id for task in tasks]
    return page.render(
        "skills/matrix.html",
        matrix=whole,
        needs=needs,
        crew_notes=crew_shifts.Notes(list(crew_work.faults(whole)), []),
        key_people=needs.most_missed(),
        rows=slice_of(rows, window),
        tasks=tasks,
        filters=Form(wanted),
        cells=lambda person: row_markup(
            person, whole.cells[person.id], whole.barred[person.id], task_ids, whole.on
        ),
    )


@router.get("/{worker_id}/{task_id}")
def edit(page: AsPlanner, worker_id: Id, task_id: Id) -> Response:
    person, task, cell = skills.cell(page.access, worker_id, task_id)
    form = Form(cell._asdict() | {"primary": person.primary_task_id == task.id})
    return page.render("skills/cell.html", person=person, task=task, form=form)


@router.post("/{worker_id}/{task_id}")
def change(page: InTeam, worker_id: Id, task_id: Id, form: Posted) -> Response:
    with form.attempt():
        skills.change(page.access, worker_id, task_id, form.parse(SkillChange))
        return _saved(page, worker_id, task_id)
    person, task, _ = skills.cell(page.access, worker_id, task_id)
    return page.render("skills/cell.html", person=person, task=task, form=form)


@router.post("/{worker_id}/{task_id}/level")
def set_level(page: InTeam, worker_id: Id, task_id: Id, form: Posted) -> Response:
    try:
        # While its row is held, reading the cell back takes no query.
        _held = skills.change(page.access, worker_id, task_id, form.parse(SkillChange))
    except Overtaken:
        conflict = (
            "Someone else has just changed that cell. It now shows theirs; yours was not saved."
        )
        return _saved(page, worker_id, task_id, conflict)
    return _saved(page, worker_id, task_id)


def _saved(page: TeamPage, worker_id: int, task_id: int, conflict: str = "") -> Response:
    person, task, cell = skills.cell(page.access, worker_id, task_id)
    # Need does not depend on skills, so the page sends back what it shows for the column.
    needed = page.request.headers.get("X-Needed", "")
    count = skills.count_holders(page.access, task, among=person)
    least = int(needed) if re.fullmatch("[0-9]{1,9}", needed) else 0
    stands_alone = person.crew_id or not crews.listing(page.access)
    return page.render(
        "skills/saved.html",
        status=409 if conflict else 200,
        person=person,
        task=task,
        level=cell.level,
        cell=row_markup(person, {task.id: cell}, person.exclusions, [task.id], page.team.today),
        count=count,
        weakness=matrix.weakness(count, least) if stands_alone else None,
        conflict=conflict,
    )
