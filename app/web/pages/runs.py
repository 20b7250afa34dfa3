"""The Runs page, and what any run offers: progress, stopping, its document and its report."""

import json

from fastapi import APIRouter, Response

from app.db.models.runs import Run
from app.http.dependencies import Id, Paging
from app.http.downloads import ReportFormat, send, send_report
from app.reports.download import Download
from app.services import answers, runs
from app.web.page import InTeam

router = APIRouter(prefix="/teams/{team_id}/runs")


@router.get("")
def show(page: InTeam, window: Paging) -> Response:
    return page.render("runs/list.html", runs=runs.listing(page.access, window))


@router.get("/{run_id}/progress")
def progress(page: InTeam, run_id: Id) -> Response:
    run = page.access.get(Run, run_id)
    if run.is_active:
        return page.render("runs/progress.html", run=run)
    return Response(status_code=204, headers={"HX-Trigger": "run-ended"})


@router.post("/{run_id}/stop")
def stop(page: InTeam, run_id: Id) -> Response:
    return page.show_run(runs.stop(page.db, page.user, page.access.get(Run, run_id).id))


@router.post("/{run_id}/delete")
def delete(page: InTeam, run_id: Id) -> Response:
    runs.delete(page.db, page.user, page.access.get(Run, run_id).id)
    return page.redirect("runs", "Deleted.")


@router.get("/{run_id}/problem")
def problem(page: InTeam, run_id: Id) -> Response:
    run = page.access.get(Run, run_id)
    text = json.dumps(run.problem, ensure_ascii=False, indent=1)
    return send(Download(text.encode(), f"{run.kind} {run.id}", "json"))


@router.get("/{run_id}/report")
def report(page: InTeam, run_id: Id, wanted: ReportFormat) -> Response:
    return send_report(answers.report(page.access, run_id), wanted)
