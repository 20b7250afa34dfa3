"""The Skills page's downloads, and their options."""

from fastapi import APIRouter, Response
from starlette.datastructures import FormData

from app.http.downloads import ReportFormat, send_report
from app.services import crews, matrix_report, past_matrix
from app.services.matrix_report import ReportOptions
from app.web.forms import Form, PostedForm
from app.web.page import InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/skills")


def _render(page: TeamPage, form: Form) -> Response:
    return page.render(
        "training/print.html",
        form=form,
        crews=[crew.name for crew in crews.listing(page.access)],
        known_from=past_matrix.known_from(page.access),
    )


@router.get("/print")
def choose(page: InTeam) -> Response:
    return _render(page, Form(dict(page.request.query_params)))


@router.get("/report")
def download(page: InTeam, wanted: ReportFormat) -> Response:
    form = PostedForm(FormData(page.request.query_params), page.db)
    with form.attempt():
        return send_report(matrix_report.report(page.access, form.parse(ReportOptions)), wanted)
    return _render(page, form)
