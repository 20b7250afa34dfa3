"""Training's Schedule tab."""

from typing import Any

from fastapi import APIRouter, Response

from app import words
from app.db.models.runs import Run
from app.http.dependencies import Id, OptionalId, Paging
from app.reports.training_schedule import weeks_of_note
from app.services import answers, crews, runs
from app.services.paging import Window, slice_of
from app.services.training import learning, records, schedule_lines, wording
from app.services.training.schedule_document import ScheduleOptions
from app.web.forms import Form, Posted
from app.web.page import InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/training")
_KIND = "training-schedule"


def _render(page: TeamPage, run: Run | None, window: Window, form: Form | None = None) -> Response:
    options = runs.options_of(run) if run else ScheduleOptions()
    again = options.model_dump(mode="json", exclude={"kind", "plan"}, exclude_none=True)
    if options.start and options.start < page.team.today:
        del again["start"]
    outcome = page.outcome(run)
    context: dict[str, Any] = {
        "form": form or Form(again),
        "options": options,
        "again": again,
        "outcome": outcome,
        "plan": runs.latest(page.access, "training", answered=True),
        "ways": learning.by_task(page.access),
        "has_crews": bool(crews.listing(page.access)),
    }
    if outcome and (schedule := outcome.answer):
        lines = schedule_lines.lines(schedule)
        rows = records.listing(page.access)
        on_record = {(r.worker.name, r.task.name, r.planned_start, r.teacher): r for r in rows}
        adopted = {
            (line.worker, line.task): on_record[key]
            for line in lines
            if (key := (line.worker, line.task, line.first, line.teacher)) in on_record
        }
        context |= {
            "lines": slice_of(lines, window),
            "omissions": schedule_lines.omissions(schedule),
            "terms_unknown": schedule_lines.terms_unknown(schedule),
            "still_expired": schedule_lines.still_expired(schedule),
            "has_stand_ins": any(one.stand_in for one in schedule.problem.trainings),
            "is_priced": wording.is_priced(schedule.problem),
            "by_hours": wording.counts_hours(schedule.problem),
            "weeks": weeks_of_note(schedule.result),
            "adopted": adopted,
        }
    return page.render("training/schedule.html", **context)


@router.get("/schedule")
def show(page: InTeam, window: Paging, run: OptionalId = None) -> Response:
    return _render(page, runs.shown(page.access, _KIND, run), window)


@router.post("/schedule")
def schedule(page: InTeam, form: Posted, window: Paging) -> Response:
    with form.attempt():
        return page.show_run(runs.start(page.access, form.parse(ScheduleOptions)))
    return _render(page, runs.latest(page.access, _KIND), window, form)


@router.post("/schedules/{run_id}/adopt")
def adopt(page: InTeam, run_id: Id) -> Response:
    solved = answers.answered(page.access, run_id, _KIND)
    count = schedule_lines.adopt(page.access, solved)
    notice = f"Planned {words.counted(count, 'training')}, with teachers and dates."
    return page.redirect("training/records", notice)
