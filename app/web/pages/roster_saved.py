"""Drafts and published rosters: editing cells, publishing, re-planning and reports."""

from dataclasses import replace

from fastapi import APIRouter, Response

from app.db.models.rosters import Roster
from app.http.dependencies import Id, Paging
from app.http.downloads import ReportFormat, send_report
from app.problems.base import Name
from app.problems.dates import Day
from app.services import contracts, runs
from app.services.amendments import on_roster
from app.services.questions.roster import RosterOptions
from app.services.roster import alternatives, drafts, published, requests, sheet
from app.services.roster.drafts import CellChange, Publication
from app.web.forms import Form, Posted
from app.web.page import InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/roster/saved")


@router.get("")
def show_all(page: InTeam, window: Paging) -> Response:
    paged = drafts.listing(page.access, window)
    states = published.standing(page.access, paged.items)
    return page.render("roster/saved.html", paged=paged, states=states)


@router.get("/{roster_id}")
def show(page: InTeam, roster_id: Id) -> Response:
    return _page(page, roster_id, Form())


@router.post("/{roster_id}/cell")
def change_cell(page: InTeam, roster_id: Id, form: Posted) -> Response:
    change = form.parse(CellChange)
    edited = drafts.change_cell(page.access, roster_id, change)
    return page.render(
        "roster/edited.html",
        roster=edited.roster,
        sheet=replace(edited.sheet, only=None),
        broken=edited.sheet.review.broken,
        name=change.worker,
        in_time=edited.in_time,
        more=edited.more_hours_short,
        pins=requests.pins(page.access, edited.roster.first),
    )


@router.get("/{roster_id}/why")
def explain(page: InTeam, roster_id: Id, worker: Name, date: Day) -> Response:
    shown = sheet.of_roster(page.access, page.access.get(Roster, roster_id))
    return page.render("roster/why.html", why=alternatives.explain(shown, worker, date))


@router.post("/{roster_id}/publish")
def publish(page: InTeam, roster_id: Id, form: Posted) -> Response:
    with form.attempt():
        drafts.publish(page.access, roster_id, form.parse(Publication))
        return page.redirect(f"roster/saved/{roster_id}", "Published.")
    return _page(page, roster_id, form)


@router.post("/{roster_id}/copy")
def copy(page: InTeam, roster_id: Id) -> Response:
    return page.redirect(f"roster/saved/{drafts.copy(page.access, roster_id).id}")


@router.post("/{roster_id}/replan")
def replan(page: InTeam, roster_id: Id, form: Posted) -> Response:
    options = form.parse(RosterOptions, kind="roster", replan=roster_id)
    return page.show_run(runs.start(page.access, options))


@router.get("/{roster_id}/report")
def report(page: InTeam, roster_id: Id, wanted: ReportFormat) -> Response:
    return send_report(sheet.report(page.access, roster_id), wanted)


@router.post("/{roster_id}/delete")
def delete(page: InTeam, roster_id: Id) -> Response:
    drafts.delete(page.access, roster_id)
    return page.redirect("roster/saved", "Deleted.")


def _page(page: TeamPage, roster_id: int, form: Form) -> Response:
    roster = page.access.get(Roster, roster_id)
    shown = sheet.of_roster(page.access, roster)
    return page.render(
        "roster/roster.html",
        roster=roster,
        state=published.standing(page.access, [roster])[roster.id],
        sheet=shown,
        amended=on_roster.of(page.access, roster, shown),
        sick_form=Form({"last": page.team.today}),
        pins=requests.pins(page.access, roster.first),
        offer=contracts.offer(page.access),
        form=form,
    )
