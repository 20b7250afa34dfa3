"""The problem documents in tests/cases, and their independently computed answers."""

import json
from pathlib import Path

from app.problems.kinds import parse_problem
from app.solvers.dispatch import solve

CASES = Path(__file__).parent / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())


def case(name, **changes):
    return json.loads((CASES / f"{name}.json").read_text()) | changes


def solved(document):
    return solve(parse_problem(document))
