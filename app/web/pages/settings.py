"""A team's settings and history."""

from fastapi import APIRouter, Response

from app.db.models.matrix import Worker
from app.forecast import public_holidays
from app.http.dependencies import OptionalId, Paging
from app.problems.dates import timezones
from app.services import history, teams
from app.services.amendments import absence_rate
from app.services.demand import intervals
from app.web.forms import Form, Posted
from app.web.page import AsOwner, InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/settings")


def _show(page: TeamPage, form: Form, country: str | None) -> Response:
    countries = public_holidays.countries()
    regions = public_holidays.regions(country) if country and country in countries else {}
    return page.render(
        "settings/team.html",
        form=form,
        timezones=timezones(),
        recorded=absence_rate.recorded(page.access),
        has_queues=intervals.queues(page.access),
        countries=countries,
        region=form if country == page.team.country or form.sent is not None else Form(),
        regions=sorted(regions.items(), key=lambda region: region[1]),
    )


@router.get("")
def show(page: InTeam, country: str | None = None) -> Response:
    """With a `country`, the form asks for that one's regions."""
    return _show(page, Form(page.team), page.team.country if country is None else country)


@router.post("")
def change(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        teams.change(page.access, form.parse(teams.TeamChange))
        return page.redirect("settings", "Saved.")
    return _show(page, form, form.value("country"))


@router.get("/history")
def show_history(page: InTeam, window: Paging, worker_id: OptionalId = None) -> Response:
    return page.render(
        "settings/history.html",
        changes=history.listing(page.access, window, worker_id),
        person=worker_id and page.access.get(Worker, worker_id),
    )


@router.get("/delete")
def confirm_delete(page: AsOwner) -> Response:
    return page.confirm_delete(page.team, "settings")


@router.post("/delete")
def delete(page: AsOwner) -> Response:
    teams.delete(page.access)
    return page.redirect("/teams", "The team has been deleted.")
