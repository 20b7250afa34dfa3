"""Remembered layouts and roster codes in a whole team's export."""

from typing import Any, Literal

from pydantic import Field, field_validator

from app.db.models.imports import ImportLayout
from app.problems.base import Document
from app.services.access import Access
from app.services.demand import shifts
from app.services.imports import memory
from app.sheets.choices import Choices, Kind
from app.sheets.known_layouts import LASTING


class LayoutFields(Document):
    kind: Kind
    headings: list[str]
    choices: dict[str, Any]

    @field_validator("choices")
    @classmethod
    def _are_lasting(cls, choices: dict[str, Any]) -> dict[str, Any]:
        return Choices.parse(choices).model_dump(include=set(LASTING), exclude_defaults=True)


class CodeFields(Document):
    kind: Literal["shift", "leave", "off"]
    shift: str | None = None


class ImportsData(Document):
    layouts: list[LayoutFields] = Field(
        default=[], max_length=memory.MOST_LAYOUTS, description="The oldest first."
    )
    roster_codes: dict[str, CodeFields] = Field(default={}, max_length=memory.MOST_CODES)


def dump(access: Access) -> ImportsData:
    rows = reversed(memory.layout_rows(access))
    codes = {
        code: {"kind": row.kind, "shift": row.shift and row.shift.name}
        for code, row in memory.codes(access).items()
    }
    layouts = [LayoutFields.model_validate(row, from_attributes=True) for row in rows]
    return ImportsData.model_validate({"layouts": layouts, "roster_codes": codes})


def load(access: Access, data: ImportsData) -> None:
    access.db.add_all(ImportLayout(team_id=access.team.id, **dict(row)) for row in data.layouts)
    known = {row.name: row for row in shifts.rows(access)}
    memory.remember_codes(
        access,
        {
            code: shifts.find(known, fields.shift or "", "roster_codes", code)
            if fields.kind == "shift"
            else fields.kind
            for code, fields in data.roster_codes.items()
        },
    )
