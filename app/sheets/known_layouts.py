"""The choices made for one file, in a form that carries over to the next with the same headings."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from app.sheets.cells.grid import letter
from app.sheets.cells.names import same_name
from app.sheets.choices import SEVERAL, Choices
from app.sheets.layout import Layout
from app.sheets.schedules.day_labels import label_of

LASTING = (
    *("header_row", "orientation", "columns", "marks", "date_order", "decimal", "unit"),
    *("repeats", "listed_numbers"),
)
"""Not the sheet, task, product, first day or rows: those differ from file to file."""
_LEAST_OVERLAP = 0.75


@dataclass(frozen=True)
class KnownLayout:
    headings: list[str]
    """Without those of days."""
    choices: dict[str, Any]
    """Of `LASTING`. A column goes by its heading, or by its letter if it has none of its own."""

    @classmethod
    def of(cls, layout: Layout, choices: Choices) -> "KnownLayout":
        headings = {column.letter: column.heading for column in layout.columns}
        keys = list(map(same_name, headings.values()))
        lasting = choices.model_dump(include=set(LASTING), exclude_defaults=True)
        columns = {}
        for label, role in lasting.pop("columns", {}).items():
            heading = headings.get(label, label)
            if not label_of(heading):
                columns[heading if heading and keys.count(same_name(heading)) == 1 else label] = (
                    role
                )
        return cls(_lasting(headings.values()), lasting | ({"columns": columns} if columns else {}))

    def fits(self, headings: Iterable[str]) -> bool:
        """A few columns may have come or gone, as tasks and people do."""
        ours, theirs = (set(map(same_name, _lasting(own))) for own in (self.headings, headings))
        return len(ours & theirs) >= _LEAST_OVERLAP * len(ours | theirs)

    def applied(self, headings: Sequence[str], given: Choices) -> Choices:
        """What is `given` now comes first."""
        letters = {same_name(heading): letter(at) for at, heading in enumerate(headings)}
        letters |= {letter(at): letter(at) for at in range(len(headings) + 1)}
        ours = set(map(same_name, self.headings))
        now = given.model_dump(include=set(Choices.model_fields), exclude_defaults=True)
        taken = {letters.get(label) or letters.get(same_name(label)) for label in given.columns}
        columns = {
            at: role
            for label, role in self.choices.get("columns", {}).items()
            if (at := letters.get(same_name(label) if same_name(label) in ours else label))
            and at not in taken
            and (role in SEVERAL or role not in given.columns.values())
        }
        marks = self.choices.get("marks", {}) | given.marks
        return Choices(**self.choices | now | {"columns": columns | given.columns, "marks": marks})


def _lasting(headings: Iterable[str]) -> list[str]:
    return [heading for heading in headings if heading and not label_of(heading)]
