"""/teams/{team_id}/runs"""

from fastapi import APIRouter, Response

from app.api.common import Listing, TeamAccess, listing
from app.api.run_views import AnyOptions, RunBrief, RunOut, accepted, show_run
from app.db.models.runs import Run
from app.http.dependencies import Id, Paging
from app.http.downloads import REPORT_RESPONSES, ReportFormat, send_report
from app.services import answers, runs
from app.services.question import Summary

router = APIRouter(prefix="/teams/{team_id}/runs", tags=["runs"])


@router.post("", status_code=202)
def start_run(access: TeamAccess, options: AnyOptions, response: Response) -> RunBrief:
    """Ask a question of the team as it is stored now."""
    return accepted(runs.start(access, options), response)


@router.get("")
def list_team_runs(access: TeamAccess, window: Paging, kind: str = "") -> Listing[RunBrief]:
    return listing(runs.listing(access, window, kind), RunBrief.model_validate)


@router.get("/{run_id}")
def read_team_run(access: TeamAccess, run_id: Id) -> RunOut:
    return show_run(access.db, access.get(Run, run_id))


@router.get("/{run_id}/summary")
def read_summary(access: TeamAccess, run_id: Id) -> Summary:
    """The answer in a sentence and a few figures, as the pages give it."""
    return answers.summary(answers.answered(access, run_id))


@router.get("/{run_id}/report", response_class=Response, responses=REPORT_RESPONSES)
def download_run_report(access: TeamAccess, run_id: Id, wanted: ReportFormat) -> Response:
    return send_report(answers.report(access, run_id), wanted)
