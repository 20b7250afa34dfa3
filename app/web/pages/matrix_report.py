"""The Skills page's downloads."""

from fastapi import APIRouter, Response

from app.http.downloads import ReportFormat, send_report
from app.services import matrix_report
from app.web.page import InTeam

router = APIRouter()


@router.get("/teams/{team_id}/skills/report")
def download(page: InTeam, wanted: ReportFormat) -> Response:
    return send_report(matrix_report.report(page.access), wanted)
