"""/runs/{run_id}/comparison"""

from fastapi import APIRouter

from app.api.common import Caller
from app.http.dependencies import Db, Id
from app.services import comparison

router = APIRouter(tags=["runs"])


@router.get("/runs/{run_id}/comparison/{other_run_id}")
def compare_runs(db: Db, caller: Caller, run_id: Id, other_run_id: Id) -> comparison.Comparison:
    """Two runs of the same kind, from any of your teams."""
    return comparison.compare(db, caller, run_id, other_run_id)
