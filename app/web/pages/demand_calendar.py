"""The Demand page's holidays and events."""

from fastapi import APIRouter, Response

from app.db.models.demand import TeamEvent
from app.forecast import public_holidays
from app.forecast.calendar import REPEATS
from app.http.dependencies import Id
from app.services.demand import planning, team_calendar
from app.services.demand.week_ahead import marked_ahead
from app.web.forms import Form, Posted
from app.web.page import InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/demand/events")


@router.get("")
def show(page: InTeam) -> Response:
    return _show(page, Form({"days": 1, "repeat": "year"}))


def _show(page: TeamPage, form: Form) -> Response:
    return page.render(
        "demand/events.html",
        form=form,
        place=public_holidays.place_name(page.team.country, page.team.region),
        coming=marked_ahead(planning.load(page.access)),
        events=team_calendar.events(page.access),
        REPEATS=REPEATS,
    )


@router.post("")
def save(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        team_calendar.save_event(page.access, form.parse(team_calendar.EventFields))
        return page.redirect("demand/events", "Saved the event.")
    return _show(page, form)


@router.post("/{event_id}/delete")
def delete(page: InTeam, event_id: Id) -> Response:
    team_calendar.delete(page.access, TeamEvent, event_id)
    return page.redirect("demand/events", "Removed the event.")
