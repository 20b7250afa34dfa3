"""/teams/{team_id}/skills/report"""

from typing import Annotated

from fastapi import APIRouter, Depends, Response

from app.api.common import TeamAccess
from app.http.downloads import REPORT_RESPONSES, ReportFormat, send_report
from app.services import matrix_report
from app.services.matrix_report import ReportOptions

router = APIRouter(prefix="/teams/{team_id}/skills/report", tags=["skills"])


@router.get("", response_class=Response, responses=REPORT_RESPONSES)
def download_matrix_report(
    access: TeamAccess, wanted: ReportFormat, options: Annotated[ReportOptions, Depends()]
) -> Response:
    """The skill matrix with its cover verdict. The CSV and the workbook import back unchanged."""
    return send_report(matrix_report.report(access, options), wanted)
