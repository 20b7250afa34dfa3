"""An import's options on its preview page: in the address, and in the form that corrects them."""

import re
from typing import Any

from starlette.datastructures import ImmutableMultiDict

from app.services.imports.options import ImportOptions
from app.sheets.choices import ROLES, Kind, Role
from app.sheets.layout import Answer, Layout
from app.web.forms import Form

_ROLE_NAMES: dict[Role, str] = {
    "ignore": "Not read",
    "person": "Person's name",
    "first_name": "First name",
    "task": "Task's name",
    "level": "Level",
    "productivity": "Productivity",
    "expires": "Expiry date",
    "primary": "Primary task",
    "crew": "Crew",
    "hours": "Hours per planning period",
    "contract_hours": "Contract hours a week",
    "fte": "Share of full time (FTE)",
    "max_skills": "Most skills",
    "cannot_learn": "Cannot learn",
    "product": "Product's name",
    "duration": "Time per unit",
    "unit": "Unit of time",
    "max_share": "Largest share",
    "date": "Date",
    "time": "Time of day",
    "year": "Year",
    "month": "Month",
    "day": "Day of the month",
    "amount": "Amount",
    "first_day": "First day",
    "last_day": "Last day",
    "note": "Note",
}
_VALUES: dict[Kind, str] = {
    "matrix": "Skill levels",
    "products": "Times per unit",
    "demand": "Amounts for its heading",
    "leave": "Marks for its date",
}
_PAIRS = ("columns", "marks")
_ROWS = ("skip_rows", "keep_rows")


def role_names(kind: Kind) -> dict[Role, str]:
    roles: list[Role] = ["ignore", *ROLES[kind]]
    return {role: _VALUES[kind] if role == "values" else _ROLE_NAMES[role] for role in roles}


def options_in(sent: ImmutableMultiDict[str, Any]) -> ImportOptions:
    """From a query, or from a form, which has `marks.0` and several rows in one input."""
    given: dict[str, Any] = {}
    for key, value in sent.multi_items():
        name = key.partition(".")[0]
        if name not in ImportOptions.model_fields or not isinstance(value, str) or not value:
            continue
        if name in _PAIRS + _ROWS:
            given.setdefault(name, []).extend(
                re.findall(r"[^\s,;]+", value) if name in _ROWS else [value]
            )
        else:
            given[name] = value
    return ImportOptions.parse(given)


def as_query(options: ImportOptions, answer: Answer | None = None) -> dict[str, Any]:
    """The options that were given, and perhaps the answer to a question."""
    query = options.model_dump(exclude_defaults=True, exclude={"hours", "fingerprint"})
    for name in query.keys() & _PAIRS:
        query[name] = [f"{key}={value}" for key, value in query[name].items()]
    if answer and answer.option in _PAIRS + _ROWS:
        query[answer.option] = [*query.get(answer.option, ()), answer.value]
    elif answer:
        query[answer.option] = answer.value
    return query


def shown_marks(options: ImportOptions, layout: Layout) -> dict[str, int | None]:
    """Chosen marks stay in the form when the reading stops before it comes to them."""
    return dict(options.marks) | layout.marks


def correction_form(options: ImportOptions, layout: Layout) -> Form:
    values: dict[str, Any] = options.model_dump()
    values |= {name: ", ".join(map(str, values[name])) for name in _ROWS}
    for index, column in enumerate(layout.columns):
        role = options.columns.get(column.letter)
        values[f"columns.{index}"] = role and f"{column.letter}={role}"
    for index, mark in enumerate(shown_marks(options, layout)):
        level = options.marks.get(mark)
        values[f"marks.{index}"] = None if level is None else f"{mark}={level}"
    return Form(values)
