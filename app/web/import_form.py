"""An import's options on its preview page: in the address, and in the form that corrects them."""

import datetime as dt
import re
from collections.abc import Iterable, Iterator
from typing import Any

from starlette.datastructures import ImmutableMultiDict

from app.db.models.demand import TeamShift
from app.problems.roster.calendar import name_by_hours
from app.services.imports.options import ImportOptions
from app.services.imports.roster_codes import CodeReading
from app.sheets.choices import PAIRS, ROLES, Kind, Role
from app.sheets.layout import Answer, ColumnReading, Layout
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
    "hours": "Hours for Cover and Training, no contract",
    "contract_hours": "Contract hours a week",
    "fte": "Share of full time (FTE)",
    "max_skills": "Most skills",
    "cannot_learn": "Cannot learn",
    "product": "Product's name",
    "duration": "Time per unit",
    "unit": "Unit of time",
    "max_share": "Peak share",
    "date": "Date",
    "time": "Time of day",
    "year": "Year",
    "month": "Month",
    "day": "Day of the month",
    "amount": "Volume",
    "handled": "Number handled",
    "abandoned": "Number abandoned",
    "handling": "Handling time, each",
    "total_handling": "Handling time, in all",
    "wait": "Waiting time, each",
    "total_wait": "Waiting time, in all",
    "abandon_wait": "Wait before hanging up, each",
    "shift": "Shift or code",
    "start": "Start time",
    "end": "End time",
    "on_shift": "People on its shift",
    "first_day": "First day",
    "last_day": "Last day",
    "note": "Note",
}
_VALUES: dict[Kind, str] = {
    "matrix": "Skill levels",
    "products": "Times per unit",
    "demand": "Volumes for its heading",
    "leave": "Marks for its date",
    "roster": "Codes for its heading",
}
_ROWS = ("skip_rows", "keep_rows")


def role_names(kind: Kind) -> dict[Role, str]:
    roles: list[Role] = ["ignore", *ROLES[kind]]
    names = _ROLE_NAMES | {"values": _VALUES.get(kind, "")}
    if kind == "roster":
        names["duration"] = "Length in hours"
    return {role: names[role] for role in roles}


def options_in(sent: ImmutableMultiDict[str, Any]) -> ImportOptions:
    """From a query, or from a form, which has `marks.0` and several rows in one input."""
    given: dict[str, Any] = {}
    for key, value in sent.multi_items():
        name = key.partition(".")[0]
        if name not in ImportOptions.model_fields or not isinstance(value, str) or not value:
            continue
        if name in PAIRS + _ROWS:
            given.setdefault(name, []).extend(
                re.findall(r"[^\s,;]+", value) if name in _ROWS else [value]
            )
        else:
            given[name] = value
    return ImportOptions.parse(given)


def corrected(before: ImportOptions, sent: ImmutableMultiDict[str, Any]) -> ImportOptions:
    """What the form has no input for stays as it was."""
    asked = {key.partition(".")[0] for key in sent} & ImportOptions.model_fields.keys()
    options = options_in(sent)
    if "sheet" in asked and options.sheet != before.sheet:
        # Rows, columns and marks were those of the other sheet.
        return ImportOptions(sheet=options.sheet, missing=options.missing)
    changes = options.model_dump(include=asked)
    if "code.0" in sent:
        changes["codes"] = dict(_codes_in(sent, before.codes))
    return ImportOptions.parse(before.model_dump() | changes)


def _codes_in(
    sent: ImmutableMultiDict[str, Any], before: dict[str, str]
) -> Iterator[tuple[str, str]]:
    """Where a code has both a choice and typed hours, the one that was changed counts."""
    for row in (key.removeprefix("code.") for key in sent if key.startswith("code.")):
        code = str(sent[f"code.{row}"])
        given = [str(sent.get(f"{name}.{row}", "")).strip() for name in ("new_shift", "meaning")]
        if given := [text for text in given if text]:
            yield code, min(given, key=lambda text: text == before.get(code))


def shift_label(name: str, start: dt.time, end: dt.time) -> str:
    hours = name_by_hours(start, end)
    return name if hours in name else f"{name}, {hours}"


def code_meanings(worked: Iterable[TeamShift]) -> list[tuple[str, str]]:
    own = [(shift.name, shift_label(shift.name, shift.start, shift.end)) for shift in worked]
    return [*own, ("leave", "Leave"), ("off", "Day off")]


def code_form(
    options: ImportOptions, codes: list[CodeReading], meanings: list[tuple[str, str]]
) -> Form:
    values = {}
    for index, code in enumerate(codes):
        chosen = options.codes.get(code.code)
        values[f"{'meaning' if chosen in dict(meanings) else 'new_shift'}.{index}"] = chosen
    return Form(values)


def shown_columns(kind: Kind, layout: Layout) -> list[ColumnReading]:
    """The days of a calendar need no role each."""
    days = kind in ("roster", "leave") and layout.orientation != "columns"
    return [column for column in layout.columns if not (days and column.role == "values")][:250]


def as_query(options: ImportOptions, answer: Answer | None = None) -> dict[str, Any]:
    """The options that were given, and perhaps the answer to a question."""
    query = options.model_dump(exclude_defaults=True, exclude={"hours", "fingerprint"})
    for name in query.keys() & PAIRS:
        query[name] = [f"{key}={value}" for key, value in query[name].items()]
    if answer and answer.option in PAIRS + _ROWS:
        query[answer.option] = [*query.get(answer.option, ()), answer.value]
    elif answer:
        query[answer.option] = answer.value
    return query


def shown_marks(options: ImportOptions, layout: Layout) -> dict[str, int | None]:
    """Chosen marks stay in the form when the reading stops before it comes to them."""
    return dict(options.marks) | layout.marks


def correction_form(kind: Kind, options: ImportOptions, layout: Layout) -> Form:
    values: dict[str, Any] = options.model_dump()
    values |= {name: ", ".join(map(str, values[name])) for name in _ROWS}
    for index, column in enumerate(shown_columns(kind, layout)):
        role = options.columns.get(column.letter)
        values[f"columns.{index}"] = role and f"{column.letter}={role}"
    for index, mark in enumerate(shown_marks(options, layout)):
        level = options.marks.get(mark)
        values[f"marks.{index}"] = None if level is None else f"{mark}={level}"
    return Form(values)
