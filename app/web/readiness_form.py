"""The form that Cover and both Training views share: what the team must be ready for."""

from typing import Any

from app.db.models.matrix import Task
from app.db.models.runs import Run
from app.services import editing, runs, workers
from app.services.training import guess, readiness
from app.services.training.options import ReadinessOptions
from app.services.training.readiness import Readiness
from app.web.forms import Form
from app.web.page import TeamPage


def context(
    page: TeamPage, run: Run | None, defaults: ReadinessOptions, form: Form | None
) -> dict[str, Any]:
    """The form starts from the run's options, and from the team's readiness as it is now."""
    work, hours = readiness.work_of(page.access), workers.hours(page.access)
    options = runs.options_of(run) if run else defaults
    values, guessed = dict(options) | dict(readiness.read(page.access, work)), None
    if not work.is_stated or "guess" in page.request.query_params:
        guessed = guess.guess(page.access, work, hours)
        values |= {"workload": guessed.workload, "shares": guessed.shares}
    return {
        "form": form or Form(values),
        "options": options,
        "work": work,
        "guessed": guessed and guessed.basis,
        "can_use_demand": guess.can_use_demand(page.access, work),
        "team_hours": sum(hours),
        "outcome": page.outcome(run),
        "has_matrix": bool(hours and editing.count(page.access, Task)),
    }


def start(page: TeamPage, form: Form, options: type[ReadinessOptions], **given: Any) -> Run:
    """Keep the readiness for the team, so that every page goes by the same, and ask."""
    chosen = form.parse(options, absences=None, workload=None, shares={}, **given)
    if form.sent and "absences" in form.sent:
        readiness.change(page.access, form.parse(Readiness))
    return runs.start(page.access, chosen)
