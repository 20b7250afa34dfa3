"""The Demand page: the week ahead, and what the history teaches."""

from datetime import timedelta

from fastapi import APIRouter, Response

from app.db.models.demand import OddSpell
from app.db.models.matrix import Task
from app.http.dependencies import Id, OptionalId
from app.problems.base import Document
from app.problems.dates import WEEKDAYS, Day
from app.problems.roster.curves import busy_part, day_labels
from app.services.demand import (
    handling,
    hindsight,
    intervals,
    planning,
    recorded,
    team_calendar,
    timings,
    typed,
)
from app.services.demand.review import review
from app.services.demand.week_ahead import calls_expected, week_ahead
from app.web.forms import Form, Posted
from app.web.page import InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/demand")


class _SpellForm(Document):
    """Nested, as the form for deleting history has fields of the same names."""

    spell: team_calendar.SpellFields


@router.get("")
def show(page: InTeam, start: Day | None = None) -> Response:
    demand = planning.load(page.access)
    week = week_ahead(demand, start or page.team.today)
    if demand.without_handling_time and not week.hours and start is None:
        return page.redirect("demand/history")
    curves = week.curves
    return page.render(
        "demand/week.html",
        week=week,
        a_week=timedelta(weeks=1),
        has_queues=any(map(intervals.queue_of, demand.tasks)),
        calls=calls_expected(demand, week),
        times=curves and day_labels(curves.interval),
        shown=curves and busy_part(curves.people),
    )


@router.get("/actual")
def show_actual(page: InTeam, start: Day | None = None) -> Response:
    week = hindsight.compare(page.access, start)
    return page.render("demand/actual.html", week=week, a_week=timedelta(weeks=1))


@router.get("/history")
def show_history(page: InTeam, task: OptionalId = None) -> Response:
    return _history(page, planning.load(page.access), task)


def _history(
    page: TeamPage, demand: planning.TeamDemand, task_id: int | None = None, **refused: Form
) -> Response:
    learned = demand.with_history
    task = page.access.get(Task, task_id) if task_id else demand.busiest_recorded
    hours = handling.likely_weekly_hours(page.access, demand)
    return page.render(
        "demand/history.html",
        demand=demand,
        learned=learned,
        task=task,
        review=review(demand, task) if task else None,
        extents=recorded.extents(page.access),
        typed_ids=typed.weeks(page.access).keys(),
        WEEKDAYS=WEEKDAYS,
        measured=timings.learned(page.access),
        spells=team_calendar.spells(page.access),
        spell=refused.get("spell") or Form(),
        times=refused.get("times") or Form({"minutes": demand.sources.handling_minutes}),
        guess=refused.get("guess") or Form({"weekly_hours": hours}),
        forgetting=refused.get("forgetting") or Form(),
    )


@router.post("/history/handling-times")
def save_handling_times(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        handling.save(page.access, form.parse(handling.HandlingTimes))
        return page.redirect("demand", "Saved the handling times.")
    return _history(page, planning.load(page.access), times=form)


@router.post("/history/estimate")
def estimate_handling_times(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        handling.estimate(page.access, form.parse(handling.WeeklyHours))
        return page.redirect("demand", "Estimated the handling times. Correct them under History.")
    return _history(page, planning.load(page.access), guess=form)


@router.post("/history/measured")
def adopt_timings(page: InTeam) -> Response:
    timings.adopt(page.access)
    return page.redirect("demand/history", "The measured figures count, and follow new imports.")


@router.post("/history/spells")
def leave_out(page: InTeam, form: Posted, task: OptionalId = None) -> Response:
    with form.attempt():
        team_calendar.save_spell(page.access, form.parse(_SpellForm).spell)
        return page.redirect("demand/history", "The forecast leaves those days out.", task=task)
    return _history(page, planning.load(page.access), task, spell=form)


@router.post("/history/spells/{spell_id}/delete")
def use_again(page: InTeam, spell_id: Id) -> Response:
    team_calendar.delete(page.access, OddSpell, spell_id)
    return page.redirect("demand/history", "The forecast learns from those days again.")


@router.post("/history/delete")
def delete_history(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        rows = recorded.forget(page.access, form.parse(recorded.Forgetting))
        return page.redirect("demand/history", f"Rows of history deleted: {rows:,}.")
    return _history(page, planning.load(page.access), forgetting=form)


@router.post("/tasks/{task_id}/source")
def choose_source(page: InTeam, task_id: Id, form: Posted) -> Response:
    typed.choose_source(page.access, task_id, form.parse(typed.SourceChoice))
    return page.redirect("demand", "Changed which demand counts.")
