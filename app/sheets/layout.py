"""How a file was understood, and the refusal of one that was not."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from app.errors import Invalid
from app.sheets.choices import DateOrder, DecimalMark, Orientation, Role, Separator, Unit


@dataclass(frozen=True)
class ColumnReading:
    letter: str
    heading: str
    role: Role
    examples: list[str]


@dataclass(frozen=True)
class Answer:
    """Giving `value` for the field `option` of `Choices` settles the question this way."""

    option: str
    value: str
    label: str


@dataclass
class Layout:
    """Filled in as the reading goes, so that a refusal can show how far it came."""

    sheets: list[str] = field(default_factory=list)
    sheet: str | None = None
    encoding: str | None = None
    separator: Separator | None = None
    header_row: int | None = None
    orientation: Orientation | None = None
    columns: list[ColumnReading] = field(default_factory=list)
    marks: dict[str, int | None] = field(default_factory=dict)
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    unit: Unit | None = None
    top_rows: list[list[str]] = field(default_factory=list)
    """The sheet's top left corner, as text."""
    notes: list[str] = field(default_factory=list)
    offers: list[Answer] = field(default_factory=list)
    """Other readings that the user may prefer."""
    remembered: bool = False
    """Choices for an earlier file with these headings were applied."""

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


class Unreadable(Invalid):
    """The file is wrong, or can be read in several ways: then `option` names the choice to make."""

    def __init__(
        self, message: str, *, option: str | None = None, answers: Iterable[Answer] = ()
    ) -> None:
        super().__init__(message)
        self.answers = list(answers)
        self.option = option or (self.answers[0].option if self.answers else None)
        self.layout = Layout()


class NoTable(Unreadable):
    """Nothing shows that this sheet holds the kind of table that is wanted."""


def question(message: str, option: str, labels: dict[str, str]) -> Unreadable:
    return Unreadable(message, answers=[Answer(option, *answer) for answer in labels.items()])


def quoted(text: str) -> str:
    return f"“{text if len(text) <= 60 else text[:57] + '…'}”"


def some(things: Iterable[str], most: int = 8) -> str:
    """The first few, and how many more there are."""
    rest = iter(things)
    listed = ", ".join(islice(rest, most))
    more = sum(1 for _ in rest)
    return f"{listed} and {more:,} more" if more else listed
