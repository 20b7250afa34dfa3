"""The roster kind of problem: who works when, given that demand is uncertain."""

from typing import Any

from app.problems.base import Kind, check_answer
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import RosterResult

KINDS: tuple[Kind[Any, Any], ...] = (
    Kind(
        name="roster",
        title="Roster",
        problem=RosterProblem,
        result=RosterResult,
        check=check_answer,
        solver="app.solvers.roster.solve:solve_roster",
    ),
)
