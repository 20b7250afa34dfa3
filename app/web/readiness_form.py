"""The form that Cover and both Training views share: what the team must be ready for."""

from functools import partial
from typing import Any

from app.db.models.runs import Run
from app.services import crew_shifts, matrix, runs
from app.services.training import (
    aim,
    dates,
    difference,
    evidence,
    guess,
    moves,
    past,
    readiness,
    wording,
)
from app.services.training.options import ReadinessOptions
from app.services.training.readiness import Readiness
from app.web.forms import Form
from app.web.page import TeamPage

_KEPT: dict[str, Any] = {"workload": None, "shares": {}}


def context(
    page: TeamPage, run: Run | None, defaults: ReadinessOptions, form: Form | None
) -> dict[str, Any]:
    """The form starts from the run's options, and from the team's readiness as it is now."""
    access, query = page.access, page.request.query_params
    team, work, chosen = matrix.without_cells(access), readiness.work_of(access), aim.read(access)
    hours = sorted((worker.hours for worker in team.workers), reverse=True)
    options = runs.options_of(run) if run else defaults
    values, guessed = dict(options) | dict(readiness.read(access, work)) | dict(chosen), None
    values |= {
        "ready_for": "shares"
        if "guess" in query
        else readiness.ready_for(work, chosen, team.tasks),
        "growth": chosen.growth or None,
        "min_holders": chosen.min_holders or None,
        "on": query.get("on", options.on),
        "replay": getattr(options, "replay", True) or options.ready_for not in ("days", "weeks"),
    }
    if not work.is_stated or "guess" in query:
        guessed = guess.guess(access, work, hours)
        values |= {"workload": guessed.workload, "shares": guessed.shares}
    return {
        "form": form or Form(values),
        "options": options,
        "work": work,
        "task_names": [task.name for task in team.tasks],
        "guessed": guessed and guessed.basis,
        "can_use_demand": guess.can_use_demand(access, work),
        "has_history": past.is_given(access) or chosen.ready_for in ("days", "weeks"),
        "history_share": chosen.history_share,
        "team_hours": sum(hours),
        "has_crews": bool(team.crews),
        "crew_notes": crew_shifts.notes(access, team),
        "outcome": page.outcome(run),
        "has_matrix": bool(hours and team.tasks),
        "cover_words": wording,
        "evidence": evidence,
        "moves_offered": moves.in_words,
        "day_of": dates.day_of,
        "has_lapsed_since": partial(dates.has_lapsed_since, access),
        "why_different": partial(difference.why, access),
    }


def start(page: TeamPage, form: Form, options: type[ReadinessOptions], **given: Any) -> Run:
    """Keep the readiness for the team, so that every page goes by the same, and ask."""
    if (sent := form.sent) is None or "absences" not in sent:  # a button that asks again
        return runs.start(page.access, form.parse(options, **_KEPT, **given))
    emptied = {
        name.removeprefix("%"): 0
        for name in ("min_holders", "%growth")
        if name in sent and not form.value(name).strip()
    }
    chosen = form.parse(options, absences=None, **_KEPT, **given)
    aim.change(page.access, form.parse(aim.Aim, **emptied))
    # Hours and shares that are out of sight may be a guess, and are not kept.
    unseen: dict[str, Any] = {"workload": page.team.workload, "shares": {}}
    is_seen = form.value("ready_for") in ("", "shares")
    unseen = ({} if is_seen else unseen) | ({} if chosen.ready_for == "posts" else {"posts": {}})
    readiness.change(page.access, form.parse(Readiness, **unseen))
    if not is_seen:
        chosen.blocks = "continuous"
    return runs.start(page.access, chosen)
