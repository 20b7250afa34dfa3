"""What the pages of the sales questions share: a form that also takes the money still missing."""

from collections.abc import Callable
from typing import Any

from app.db.models.runs import Run
from app.services import runs
from app.services.sales import basis, charts, pay, wording
from app.services.sales.basis import Basis
from app.services.sales.options import SalesOptions
from app.services.sales.pay import TaskMoney
from app.web.forms import Form
from app.web.page import TeamPage


def context(
    page: TeamPage, run: Run | None, defaults: Callable[[Basis], SalesOptions], form: Form | None
) -> dict[str, Any]:
    """The form shows what the run was asked, or else the defaults for this team."""
    team = basis.load(page.access)
    asked = (runs.options_of(run) if run else defaults(team)).model_dump()
    return {
        "basis": team,
        "outcome": page.outcome(run),
        "form": form or Form(asked | pay.read(page.access).model_dump()),
        "charts": charts,
        "wording": wording,
    }


def start(
    page: TeamPage,
    form: Form,
    options: type[SalesOptions],
    usual_goal: Callable[[Basis], str] | None = None,
) -> Run:
    """Where the form names no goal, it follows from the team with the money just entered."""
    pay.change_tasks(page.access, form.parse(TaskMoney))
    if usual_goal and not form.value("goal"):
        goal = usual_goal(basis.load(page.access))
        return runs.start(page.access, form.parse(options, goal=goal))
    return runs.start(page.access, form.parse(options))
