"""/teams/{team_id}/demand"""

from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import Field

from app import limits
from app.api.common import Listing, Out, TeamAccess, listing
from app.db.models.demand import DemandOverride
from app.db.models.matrix import Task
from app.http.dependencies import Id, Paging
from app.problems.base import Document
from app.problems.dates import Day
from app.services.demand import handling, hindsight, overrides, planning, recorded, timings, typed
from app.services.demand.overrides import OverrideFields
from app.services.demand.recorded import Forgetting, HistoryChanges, RowFields
from app.services.demand.review import Review, review
from app.services.demand.week_ahead import WeekAhead, week_ahead
from app.services.paging import slice_of

router = APIRouter(prefix="/teams/{team_id}/demand", tags=["demand"])


class OverrideOut(OverrideFields):
    id: int


class NewHistory(Document):
    rows: list[RowFields] = Field(max_length=limits.DEMAND_ROWS)
    dry_run: bool = False


class NewTimings(Document):
    rows: list[timings.TimingFields] = Field(max_length=limits.DEMAND_ROWS)
    dry_run: bool = False


class Deleted(Out):
    rows: int


def _show_override(row: DemandOverride) -> OverrideOut:
    return OverrideOut(id=row.id, **overrides.fields_of(row).model_dump())


@router.get("")
def read_demand(access: TeamAccess, start: Day | None = None) -> WeekAhead:
    """The people expected to be needed on seven days, from today unless `start` is given."""
    return week_ahead(planning.load(access), start or access.team.today)


@router.get("/actual")
def read_planned_against_actual(
    access: TeamAccess, start: Day | None = None
) -> hindsight.Hindsight:
    """Seven past days: by default the latest with both a published roster and a history."""
    return hindsight.compare(access, start)


@router.get("/tasks/{task_id}/typed")
def read_typed_demand(access: TeamAccess, task_id: Id) -> typed.Week:
    return typed.read_week(access, task_id)


@router.put("/tasks/{task_id}/typed")
def replace_typed_demand(access: TeamAccess, task_id: Id, week: typed.Week) -> typed.Week:
    """People needed per weekday and shift. From now on it counts instead of the history."""
    typed.save_week(access, task_id, week)
    return typed.read_week(access, task_id)


@router.post("/fill", status_code=204)
def fill_typed_demand(access: TeamAccess, wanted: typed.Fill) -> None:
    typed.fill(access, wanted)


@router.put("/tasks/{task_id}/source", status_code=204)
def choose_demand_source(access: TeamAccess, task_id: Id, choice: typed.SourceChoice) -> None:
    """For a task that has both history and a typed-in week."""
    typed.choose_source(access, task_id, choice)


@router.get("/tasks/{task_id}/forecast")
def read_forecast(access: TeamAccess, task_id: Id) -> Review:
    """Recent history, the band for the four weeks after it, and the back-test."""
    return review(planning.load(access), access.get(Task, task_id))


@router.get("/history")
def list_demand_history(access: TeamAccess, window: Paging) -> Listing[RowFields]:
    """Oldest first."""
    return listing(recorded.listing(access, window), RowFields.of)


@router.post("/history")
def store_demand_history(access: TeamAccess, new: NewHistory) -> HistoryChanges:
    """Each task and date in the rows replaces what was stored for it. Repeated rows add up."""
    return recorded.store_history(access, (row.as_row() for row in new.rows), dry_run=new.dry_run)


@router.delete("/history")
def delete_demand_history(access: TeamAccess, which: Annotated[Forgetting, Query()]) -> Deleted:
    """All of it, unless a task or dates are given."""
    return Deleted(rows=recorded.forget(access, which))


@router.patch("/handling-times", status_code=204)
def change_handling_times(access: TeamAccess, times: handling.HandlingTimes) -> None:
    handling.save(access, times)


@router.post("/handling-times/estimate")
def estimate_handling_times(access: TeamAccess, given: handling.WeeklyHours) -> dict[str, float]:
    """Store and return the minutes at which the tasks' usual volume takes the hours given."""
    return handling.estimate(access, given)


@router.get("/timings")
def read_learned_timings(access: TeamAccess) -> list[timings.Learned]:
    """The handling times and patience that the recorded timings give."""
    return list(timings.learned(access).values())


@router.post("/timings")
def store_timings(access: TeamAccess, new: NewTimings) -> list[timings.Learned]:
    """A task's handling time and patience follow these, unless others were typed."""
    return timings.store(access, (row.as_row() for row in new.rows), dry_run=new.dry_run)


@router.post("/timings/adopt", status_code=204)
def adopt_learned_timings(access: TeamAccess) -> None:
    """Put what was learned in place of what was typed."""
    timings.adopt(access)


@router.get("/overrides")
def list_overrides(access: TeamAccess, window: Paging) -> Listing[OverrideOut]:
    return listing(slice_of(overrides.listing(access), window), _show_override)


@router.post("/overrides", status_code=201)
def save_override(access: TeamAccess, fields: OverrideFields) -> OverrideOut:
    """It replaces one for the same date, task and shift."""
    return _show_override(overrides.save(access, fields))


@router.delete("/overrides/{override_id}", status_code=204)
def delete_override(access: TeamAccess, override_id: Id) -> None:
    overrides.delete(access, override_id)
