"""Every kind of problem, and the reading of a document of any of them."""

import json
from collections import Counter
from typing import Any

from pydantic import ValidationError

from app.errors import Invalid
from app.problems import allocation, roster, sales, schedule, training
from app.problems.base import Kind, Problem, Result

KINDS: dict[str, Kind[Any, Any]] = {
    kind.name: kind
    for family in (training, allocation, roster, sales, schedule)
    for kind in family.KINDS
}


def read_json(text: str | bytes) -> Any:
    """Parse JSON, refusing a repeated key rather than silently keeping its last value."""
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except Invalid:
        raise
    except json.JSONDecodeError as error:
        raise Invalid(
            f"This is not JSON: {error.msg} at line {error.lineno}, column {error.colno}."
        ) from error
    except (ValueError, RecursionError) as error:
        raise Invalid("This is not JSON text that can be read.") from error


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise Invalid(f"{json.dumps(key)} stands twice in one object.")
    return fields


def parse_problem(document: object) -> Problem:
    try:
        problem: Problem = _kind_of(document, "A problem document").problem.model_validate(document)
    except ValidationError as error:
        raise Invalid.of(error) from error
    return problem


def parse_result(document: object) -> Result:
    try:
        result: Result = _kind_of(document, "A result").result.model_validate(document)
    except ValidationError as error:
        raise Invalid.of(error) from error
    return result


def _kind_of(document: object, noun: str) -> Kind[Any, Any]:
    if not isinstance(document, dict):
        raise Invalid(f"{noun} is a JSON object with a “kind”.")
    name = document.get("kind")
    if not isinstance(name, str) or name not in KINDS:
        raise Invalid(f"Choose one of: {', '.join(KINDS)}.", "kind")
    return KINDS[name]
