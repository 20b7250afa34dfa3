"""/teams/{team_id}/skills/report"""

from fastapi import APIRouter, Response

from app.api.common import TeamAccess
from app.http.downloads import REPORT_RESPONSES, ReportFormat, send_report
from app.services import matrix_report

router = APIRouter(prefix="/teams/{team_id}/skills/report", tags=["skills"])


@router.get("", response_class=Response, responses=REPORT_RESPONSES)
def download_matrix_report(access: TeamAccess, wanted: ReportFormat) -> Response:
    """The skill matrix with its cover verdict. The CSV and the workbook import back unchanged."""
    return send_report(matrix_report.report(access), wanted)
