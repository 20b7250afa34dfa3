"""The Roster page: planning, and the roster that a run proposes."""

from fastapi import APIRouter, Response

from app.db.models.matrix import Task, Worker
from app.http.dependencies import Id, OptionalId
from app.services import editing, runs
from app.services.paging import Window
from app.services.questions.roster import RosterOptions, next_start, sheet_of
from app.services.roster import documents, drafts, published
from app.services.roster.drafts import Publication
from app.web.forms import Form, Posted
from app.web.page import InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/roster")


@router.get("")
def show(page: InTeam, run: OptionalId = None) -> Response:
    return _page(page, run)


@router.post("")
def plan(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        return page.show_run(runs.start(page.access, form.parse(RosterOptions, kind="roster")))
    return _page(page, None, form)


@router.post("/runs/{run_id}/draft")
def edit_proposal(page: InTeam, run_id: Id) -> Response:
    return page.redirect(f"roster/saved/{drafts.from_run(page.access, run_id).id}")


@router.post("/runs/{run_id}/publish")
def publish_proposal(page: InTeam, run_id: Id, form: Posted) -> Response:
    with form.attempt():
        draft = drafts.from_run(page.access, run_id)
        drafts.publish(page.access, draft.id, Publication(version=None))
        return page.redirect(f"roster/saved/{draft.id}", "Published.")
    draft = drafts.from_run(page.access, run_id)
    notice = "Kept as a draft and not published: it breaks a rule as things stand now."
    return page.redirect(f"roster/saved/{draft.id}", notice)


def _page(page: TeamPage, run_id: int | None, form: Form | None = None) -> Response:
    access = page.access
    found = runs.shown(access, "roster", run_id)
    options = runs.options_of(found) if found else RosterOptions(kind="roster")
    saved = drafts.listing(access, Window(limit=20)).items
    kept = next((roster for roster in saved if found and roster.run_id == found.id), None)
    if kept or options.replan or options.start is None:
        options = options.model_copy(update={"start": next_start(access)})
    outcome = page.outcome(found)
    sheet = sheet_of(outcome.answer) if outcome and outcome.answer else None
    first = sheet.timetable.days[0] if sheet else options.start or page.team.today
    return page.render(
        "roster/plan.html",
        form=form or Form(options),
        outcome=outcome,
        sheet=sheet,
        demand_notes=documents.demand_notes(access, first),
        kept=kept,
        in_force=published.in_force(access, page.team.today),
        has_matrix=editing.count(access, Worker) and editing.count(access, Task),
    )
