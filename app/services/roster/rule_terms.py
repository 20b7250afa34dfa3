"""The shifts that a rule's terms mention, between ids and names."""

from collections.abc import Callable, Collection
from typing import Any

from app.db.base import Json
from app.db.models.roster_rules import RosterRule
from app.services import history
from app.services.access import Access

_SHIFT_LISTS = ("shifts", "after", "not", "pattern")


def translated(terms: Json, shift_for: Callable[[Any, str], Any]) -> Json | None:
    """Each shift is put through `shift_for`, with its field. One that gives None is dropped, or is
    a day off in a pattern. The result is None where that leaves a list with no shift."""
    result = dict(terms)
    for field in filter(terms.__contains__, _SHIFT_LISTS):
        shifts = [None if shift is None else shift_for(shift, field) for shift in terms[field]]
        if not any(shifts):
            return None
        result[field] = shifts if field == "pattern" else list(dict.fromkeys(filter(None, shifts)))
    return result


def forget_shifts(access: Access, ids: Collection[int]) -> None:
    """Before these shifts are deleted. A rule that is about nothing else goes with them."""
    for row in access.db.scalars(access.rows(RosterRule)).all() if ids else ():
        terms = translated(row.terms, lambda shift, _: None if shift in ids else shift)
        if terms is None:
            history.record(access, "deleted", row.noun, "about a deleted shift", topic="rules")
            access.db.delete(row)
        elif terms != row.terms:
            row.terms = terms
