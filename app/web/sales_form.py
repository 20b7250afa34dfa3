"""What the pages of the sales questions share: a form that also takes the money still missing."""

from typing import Any

from app.db.models.runs import Run
from app.services import runs
from app.services.sales import basis, charts, pay, wording
from app.services.sales.options import SalesOptions
from app.services.sales.pay import TaskMoney
from app.web.forms import Form
from app.web.page import TeamPage


def context(
    page: TeamPage, run: Run | None, defaults: SalesOptions, form: Form | None
) -> dict[str, Any]:
    options = runs.options_of(run) if run else defaults
    return {
        "basis": basis.load(page.access),
        "outcome": page.outcome(run),
        "form": form or Form(options.model_dump() | pay.read(page.access).model_dump()),
        "charts": charts,
        "wording": wording,
    }


def start(page: TeamPage, form: Form, options: type[SalesOptions]) -> Run:
    pay.change_tasks(page.access, form.parse(TaskMoney))
    return runs.start(page.access, form.parse(options))
