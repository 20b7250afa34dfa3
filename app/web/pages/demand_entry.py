"""The Demand page's forms: the usual week and special dates."""

from fastapi import APIRouter, Response

from app.db.models.matrix import Task
from app.http.dependencies import Id, OptionalId
from app.problems.dates import WEEKDAYS, Day
from app.services import tasks
from app.services.demand import overrides, shifts, typed
from app.web.demand_forms import VARIATIONS, FillForm, WeekForm
from app.web.forms import Form, Posted
from app.web.page import InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/demand")


@router.get("/typed")
def show_typed(page: InTeam, task: OptionalId = None) -> Response:
    return _typed(page, task)


def _typed(page: TeamPage, task_id: int | None, **refused: Form) -> Response:
    known, worked = tasks.listing(page.access), shifts.list_shifts(page.access)
    task = page.access.get(Task, task_id) if task_id else next(iter(known), None)
    week = WeekForm.of(typed.read_week(page.access, task.id), worked) if task else None
    names = [shift.name for shift in worked]
    start = {"tasks": [task.name] if task else [], "weekdays": range(7), "shifts": names}
    return page.render(
        "demand/typed.html",
        tasks=known,
        task=task,
        shifts=worked,
        rows=week.rows if week else [],
        WEEKDAYS=WEEKDAYS,
        VARIATIONS=VARIATIONS,
        fill=refused.get("fill") or Form(start),
        form=refused.get("form") or Form(week),
    )


@router.post("/typed")
def fill(page: InTeam, form: Posted, task: OptionalId = None) -> Response:
    with form.attempt():
        wanted = form.parse(FillForm).fill()
        typed.fill(page.access, wanted)
        first = tasks.by_name(page.access)[wanted.tasks[0]]
        return page.redirect("demand/typed", "Filled in and saved.", task=first.id)
    return _typed(page, task, fill=form)


@router.post("/typed/{task_id}")
def save_week(page: InTeam, task_id: Id, form: Posted) -> Response:
    with form.attempt():
        typed.save_week(page.access, task_id, form.parse(WeekForm).week())
        return page.redirect("demand/typed", "Saved the week.", task=task_id)
    return _typed(page, task_id, form=form)


@router.get("/dates")
def show_dates(page: InTeam, date: Day | None = None) -> Response:
    return _dates(page, Form({"date": date or page.team.today}))


def _dates(page: TeamPage, form: Form) -> Response:
    return page.render(
        "demand/dates.html",
        form=form,
        overrides=overrides.listing(page.access),
        tasks=tasks.listing(page.access),
        shifts=shifts.list_shifts(page.access),
    )


@router.post("/dates")
def save_date(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        overrides.save(page.access, form.parse(overrides.OverrideFields))
        return page.redirect("demand/dates", "Saved the date.")
    return _dates(page, form)


@router.post("/dates/{override_id}/delete")
def delete_date(page: InTeam, override_id: Id) -> Response:
    overrides.delete(page.access, override_id)
    return page.redirect("demand/dates", "That date has its usual demand again.")
