"""Changing one figure of a result, to see a checker catch it."""

from copy import deepcopy

from app.checks import check
from app.problems.kinds import parse_problem, parse_result


def forged(result, path, change):
    """A copy, with a new value or a function of the old at a path like "outlook.short.Desk.0"."""
    result = owner = deepcopy(result)
    *steps, last = (int(s) if s.lstrip("-").isdigit() else s for s in path.split("."))
    for step in steps:
        owner = owner[step if isinstance(owner, list) else str(step)]
    last = last if isinstance(owner, list) else str(last)
    new = change(owner[last]) if callable(change) else change
    assert new != owner[last], f"{path} is {new} already"
    owner[last] = new
    return result


def more(value):
    return value + 1 if isinstance(value, int) else 1.5 * value + 0.5


def less(value):
    return value - 1 if isinstance(value, int) else value / 2


def verdict_on(document, result):
    """As the command has it: from JSON alone."""
    return check(parse_problem(document), parse_result(result))
