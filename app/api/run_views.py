"""Runs as the API shows them, and the bodies that start them."""

from collections.abc import Mapping
from datetime import datetime
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING, Annotated, Any

from fastapi import Response
from pydantic import Discriminator, Field, Tag
from sqlalchemy.orm import Session

from app.api.common import Out
from app.api.router import PREFIX
from app.db.models.runs import Run, RunState
from app.problems.base import Problem, Result
from app.problems.kinds import KINDS
from app.problems.progress import Progress
from app.services import runs
from app.services.question import Options, questions


def _kind_of(value: object) -> str:
    kind = value.get("kind") if isinstance(value, dict) else getattr(value, "kind", None)
    return f"<as {kind}>"


def _one_of(models: Mapping[str, type]) -> Any:
    branches = (Annotated[model, Tag(f"<as {kind}>")] for kind, model in models.items())
    chooser = Discriminator(
        _kind_of,
        custom_error_type="kind",
        custom_error_message=f"Give an object whose “kind” is one of: {', '.join(models)}",
    )
    return Annotated[reduce(or_, branches), chooser]


if TYPE_CHECKING:
    AnyProblem = Problem
    AnyResult = Result
    AnyOptions = Options
else:
    AnyProblem = _one_of({name: kind.problem for name, kind in KINDS.items()})
    AnyResult = _one_of({name: kind.result for name, kind in KINDS.items()})
    AnyOptions = _one_of({name: question.options for name, question in questions().items()})


class RunBrief(Out):
    id: int
    team_id: int | None
    kind: str
    state: RunState
    progress: Progress | None
    error: str | None
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None


class RunOut(RunBrief):
    options: dict[str, Any] | None
    result: AnyResult | None
    outdated: bool = Field(default=False, description="The team has changed since.")


def show_run(db: Session, run: Run) -> RunOut:
    shown = RunOut.model_validate(run)
    shown.outdated = run.team_id is not None and runs.is_outdated(db, run)
    return shown


def accepted(run: Run, response: Response) -> RunBrief:
    """The answer to a request that queued a run. The route's status code is 202."""
    response.headers["Location"] = f"{PREFIX}/runs/{run.id}"
    return RunBrief.model_validate(run)
