"""/runs: any run that the caller may see, and documents posted on their own."""

from typing import Any

from fastapi import APIRouter, Depends, Request, Response
from fastapi.concurrency import run_in_threadpool

from app.api.common import Caller, Listing, listing
from app.api.run_views import AnyProblem, RunBrief, RunOut, accepted, show_run
from app.http.dependencies import Db, Id, Paging
from app.problems.kinds import read_json
from app.services import runs

ROSTER_STATE = "Skillmix-Roster-State"
router = APIRouter(prefix="/runs", tags=["runs"])


async def _no_repeated_keys(request: Request, _: Caller) -> None:
    await run_in_threadpool(read_json, await request.body())


@router.post("", status_code=202, dependencies=[Depends(_no_repeated_keys)])
def submit_problem(db: Db, caller: Caller, problem: AnyProblem, response: Response) -> RunBrief:
    """Queue a problem document. Only you can see its run."""
    return accepted(runs.submit(db, caller, problem), response)


@router.get("")
def list_runs(db: Db, caller: Caller, window: Paging) -> Listing[RunBrief]:
    return listing(runs.visible(db, caller, window), RunBrief.model_validate)


@router.get("/{run_id}")
def read_run(db: Db, caller: Caller, run_id: Id, response: Response) -> RunOut:
    """A team's roster run has the header `Skillmix-Roster-State: proposal`: it is not published."""
    run = runs.find(db, caller, run_id)
    if run.kind == "roster" and run.team_id is not None:
        response.headers[ROSTER_STATE] = "proposal"
    return show_run(db, run)


@router.get("/{run_id}/problem")
def read_problem(db: Db, caller: Caller, run_id: Id) -> dict[str, Any]:
    """The document that was solved. `skillmix solve` takes it as it is."""
    return runs.find(db, caller, run_id).problem


@router.post("/{run_id}/cancel", status_code=202)
def cancel_run(db: Db, caller: Caller, run_id: Id) -> RunBrief:
    """The run ends as `cancelled`, with the best answer so far as its result."""
    return RunBrief.model_validate(runs.stop(db, caller, run_id))


@router.delete("/{run_id}", status_code=204)
def delete_run(db: Db, caller: Caller, run_id: Id) -> None:
    runs.delete(db, caller, run_id)
