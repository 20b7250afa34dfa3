"""Two runs side by side."""

from fastapi import APIRouter, Response

from app.db.models.runs import Run
from app.http.dependencies import OptionalId
from app.services import comparison, runs
from app.web.forms import Form
from app.web.page import InTeam

router = APIRouter(prefix="/teams/{team_id}/runs/compare")


@router.get("")
def show(page: InTeam, left: OptionalId = None, right: OptionalId = None) -> Response:
    everything = comparison.choices(page.db, page.user, None)
    own = (run for run, _ in everything if run.team_id == page.team.id)
    first = runs.find(page.db, page.user, left) if left else next(own, None)
    rivals = comparison.choices(page.db, page.user, first.kind) if first else []
    rivals = [(run, team) for run, team in rivals if run is not first]
    second = _second([run for run, _ in rivals], right, first)
    return page.render(
        "runs/compare.html",
        everything=everything,
        rivals=rivals,
        form=Form({"left": first and first.id, "right": second and second.id}),
        compared=first and second and comparison.compare(page.db, page.user, first.id, second.id),
    )


def _second(rivals: list[Run], wanted: int | None, first: Run | None) -> Run | None:
    """The one asked for if it answers the same question, or else the nearest before the first."""
    asked = (run for run in rivals if run.id == wanted)
    earlier = (run for run in rivals if first and run.id < first.id)
    return next(asked, None) or next(earlier, None) or next(iter(rivals), None)
