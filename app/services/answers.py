"""Reading a run's answer: as typed documents, in brief, or as a report."""

from typing import Any

from app import words
from app.db.models.runs import Run
from app.db.models.teams import Team
from app.errors import Conflict, NotFound
from app.problems.kinds import KINDS
from app.reports.model import Report
from app.services.access import Access
from app.services.question import Solved, Summary, questions


def solved(team: Team, run: Run | None) -> Solved[Any, Any] | None:
    """None until there is a result. The result may still be one without an answer."""
    if run is None or run.is_active or run.result is None:
        return None
    kind = KINDS[run.kind]
    problem, result = (
        kind.problem.model_validate(run.problem),
        kind.result.model_validate(run.result),
    )
    return Solved(team, run, problem, result)


def answered(access: Access, run_id: int, kind: str | None = None) -> Solved[Any, Any]:
    """A run of this team that has an answer, or a refusal."""
    run = access.get(Run, run_id)
    if kind not in (None, run.kind):
        raise NotFound("That run answers another question.")
    found = solved(access.team, run)
    if found is None or not found.result.has_answer:
        raise Conflict("This run has no answer.")
    return found


def summary(found: Solved[Any, Any]) -> Summary:
    if not found.result.has_answer:
        return Summary(words.redated(found.result.reason), good=False)
    return questions()[found.run.kind].summarise(found)


def report(access: Access, run_id: int) -> Report:
    found = answered(access, run_id)
    build = questions()[found.run.kind].report
    if build is None:
        raise NotFound("This kind of run has no report.")
    return build(found)
