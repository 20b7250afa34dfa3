"""Small files for the reading tests, and what they are read as."""

import io
import json
from pathlib import Path

import pytest
import xlsxwriter

from app.sheets.choices import PAIRS, Choices
from app.sheets.layout import Unreadable
from app.sheets.reader import read

IMPORTS = Path(__file__).parent.parent / "imports"
EXPECTED = json.loads((IMPORTS / "expected.json").read_text(encoding="utf-8"))


def reading(kind, content, **choices):
    """In a text, ¶ ends a line."""
    data = content.replace("¶", "\n").encode() if isinstance(content, str) else content
    return read(kind, data, Choices(**choices))


def refusal(kind, content, **choices):
    with pytest.raises(Unreadable) as refused:
        print(reading(kind, content, **choices))
    return refused.value


def answered(kind, content, label):
    """The choices after the answer with this in its label."""
    (answer,) = (a for a in refusal(kind, content).answers if label in a.label)
    many = answer.option in (*PAIRS, "skip_rows", "keep_rows")
    choices = Choices.parse({answer.option: [answer.value] if many else answer.value})
    return choices.model_dump(exclude_defaults=True)


def table(headings, *columns):
    return "¶".join([headings, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


def levels(content, **choices):
    return {p.name: p.levels for p in reading("matrix", content, **choices).records.workers}


def hours(content, **choices):
    products = reading("products", content, **choices).records.products
    return {p.name: {task: round(h, 9) for task, h in p.hours.items()} for p in products}


def amounts(content, **choices):
    found = {}
    for date, time, task, amount in reading("demand", content, **choices).records:
        found.setdefault(task, {})[f"{date} {time:%H:%M}" if time else str(date)] = amount
    return found


def codes(content, **choices):
    found = {}
    for duty in reading("roster", content, **choices).records.days:
        found.setdefault(duty.worker, {})[str(duty.date)] = duty.code
    return found


def workbook(prepare=None, **sheets):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
        if prepare:
            prepare(book)
    return stream.getvalue()
