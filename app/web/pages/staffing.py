"""The Staffing page: the best team, and the expected sales of one shift."""

from fastapi import APIRouter, Response

from app.db.models.runs import Run
from app.http.dependencies import OptionalId
from app.reports import sales_schedule
from app.services import runs
from app.services.sales import pay
from app.services.sales.basis import Basis
from app.services.sales.options import ExpectedSalesOptions, StaffingOptions
from app.services.sales.pay import PayChange
from app.web import sales_form
from app.web.forms import Form, Posted
from app.web.page import InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/staffing")


def _defaults(team: Basis) -> StaffingOptions:
    return StaffingOptions(goal=team.usual_goal, min_served=team.usual_min_served)


def _best_team(page: TeamPage, run: Run | None, form: Form | None = None) -> Response:
    context = sales_form.context(page, run, _defaults, form)
    return page.render("staffing/best_team.html", layout=sales_schedule, **context)


def _one_shift(page: TeamPage, run: Run | None, form: Form | None = None) -> Response:
    context = sales_form.context(page, run, lambda _: ExpectedSalesOptions(), form)
    return page.render("staffing/expected_sales.html", **context)


@router.get("")
def show(page: InTeam, run: OptionalId = None) -> Response:
    return _best_team(page, runs.shown(page.access, "staffing", run))


@router.post("")
def find_team(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        pay.change(page.access, form.parse(PayChange))
        run = sales_form.start(page, form, StaffingOptions, lambda team: team.usual_goal)
        return page.show_run(run)
    return _best_team(page, runs.latest(page.access, "staffing"), form)


@router.get("/expected-sales")
def show_expected_sales(page: InTeam, run: OptionalId = None) -> Response:
    return _one_shift(page, runs.shown(page.access, "expected-sales", run))


@router.post("/expected-sales")
def work_out_sales(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        return page.show_run(sales_form.start(page, form, ExpectedSalesOptions))
    return _one_shift(page, runs.latest(page.access, "expected-sales"), form)
