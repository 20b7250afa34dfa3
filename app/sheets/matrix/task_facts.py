"""Lines of a grid that stand where a person would, and describe the tasks: `Duration (h)`."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import TypeVar

from app.sheets.cells import words
from app.sheets.cells.grid import Cell
from app.sheets.cells.marks import ABLE, mark_of, usual_level
from app.sheets.cells.numbers import any_number, is_nothing
from app.sheets.layout import Answer, Unreadable, quoted
from app.sheets.tables.durations import PER_HOUR, is_duration, unit_word
from app.sheets.tables.evidence import answer
from app.sheets.tables.table import Column, Table
from app.sheets.tables.values import is_full_name, is_money, is_percent

Key = TypeVar("Key", int, Column)
_EDGE = 4
_BRACKETS = re.compile(r" ?[(\[]([^()\[\]]*)[)\]]")
_MEASURES = ("duration", "length", "about_task", "about_times", "target", "money", "rate")


def drop_task_facts(table: Table, side: Column) -> None:
    columns = table.having("values")
    if side.role == "task":
        labels = {column: column.heading for column in columns}
        for column, sure in _facts(labels, {c: table.values(c) for c in columns}):
            if not (sure or column.chosen):
                answers = [
                    answer([column], "ignore", "It describes the tasks: leave it out"),
                    answer([column], "values", "It is a person: keep it"),
                ]
                raise _ask(column.label, answers)
            column.role = column.role if column.chosen else "ignore"
        return
    lines = dict(zip(table.rows, zip(*map(table.values, columns), strict=True), strict=False))
    for row, sure in _facts({row: table.grid.text(row, side.index) for row in lines}, lines):
        if not (sure or row in table.kept):
            answers = [
                Answer("skip_rows", str(row + 1), "It describes the tasks: skip it"),
                Answer("keep_rows", str(row + 1), "It is a person: keep it"),
            ]
            raise _ask(f"Row {row + 1}, {quoted(table.grid.text(row, side.index))},", answers)
        table.skip([row], "as describing the tasks")


def _ask(which: str, answers: list[Answer]) -> Unreadable:
    return Unreadable(f"{which} is unlike the people. Choose whether it is one.", answers=answers)


def _facts(
    labels: Mapping[Key, str], lines: Mapping[Key, Sequence[Cell]]
) -> Iterator[tuple[Key, bool]]:
    """Each that its label or its values set apart, and whether that is beyond doubt."""
    keys = [key for key in labels if labels[key]]
    edge = list(dict.fromkeys(keys[:_EDGE] + keys[-_EDGE:]))
    measures = [key for key in edge if _is_measure(labels[key])]
    unlike = [key for key in keys if not is_full_name(_BRACKETS.sub("", labels[key]))]
    if len(set(unlike) - set(measures)) > min(_EDGE, (len(keys) - len(measures)) / 2):
        suspects, unlike = [key for key in edge if key in unlike], []
    else:
        suspects = unlike
    if len(measures) < len(keys):
        yield from ((key, True) for key in measures)
    if not (suspects := [key for key in suspects if key not in measures]):
        return
    apart = set(measures + unlike)
    usual = Counter(chain.from_iterable(lines[key] for key in keys if key not in apart))
    for key in suspects:
        line = lines[key]
        others = set(usual if key in apart else usual - Counter(line))
        is_full = 5 * sum(not is_nothing(cell) for cell in line) >= 4 * len(line)
        if is_full and _is_off_scale(line, others, few=not unlike and len(keys) < 4):
            yield key, key in unlike
        elif (is_full and key in unlike and key == keys[0] and _is_phrase(labels[key])) or (
            unlike == [key] and key == keys[-1] and len(keys) > 3 and _is_aim(labels[key], line)
        ):
            yield key, False


def _is_aim(label: str, line: Sequence[Cell]) -> bool:
    """One word below all the full names, with a number for every task: `Ideal`."""
    is_word = label.isalpha() and not words.is_word(label, "given_name")
    return is_word and len(line) > 2 and all(map(any_number, line))


def _is_phrase(label: str) -> bool:
    return not label.istitle() and bool(re.fullmatch(r"\D*[ (\[:]\D*", label))


def _is_measure(label: str) -> bool:
    """`Cycle time`, `Kesto (min)`, `Training hours`. `Min Lee` and `Jo (20 h)` are people."""
    bare = _BRACKETS.sub("", label)
    if any(map(unit_word, _BRACKETS.findall(label))) and not is_full_name(bare):
        return True
    said = [word for word in words.key(bare).split() if len(word) > 3]
    told = words.is_word(bare, *_MEASURES) or any(
        words.mentions(word, "duration", "length", "about_task", *PER_HOUR) for word in said
    )
    known = all(word in words.KNOWN for word in said) and not words.has_word(bare, "given_name")
    return bool(said) and told and (known or not is_full_name(bare))


def _is_off_scale(line: Sequence[Cell], others: set[Cell], *, few: bool) -> bool:
    """Figures where the people have levels, or levels where they only have ticks."""
    marks = {mark_of(cell) for cell in others if not is_nothing(cell)}
    if len(line) < 2 or not marks or any(map(_is_figure, others)):
        return False
    if 2 * sum(map(_is_figure, line)) >= len(line):
        return True
    numbers = [any_number(cell) for cell in line if not is_nothing(cell)]
    ticks = all(m == "1" or (usual_level(m) in (0, ABLE) and m != "3") for m in marks)
    no_numbers = all(any_number(mark) is None for mark in marks)
    if few or len(numbers) < 2 or None in numbers:
        return False
    return (ticks or no_numbers) and any(number and number > 1 for number in numbers)


def _is_figure(cell: Cell) -> bool:
    number = any_number(cell)
    if number is None:
        return is_duration(cell) or is_percent(cell) or is_money(cell)
    return number > 5 or not number.is_integer()
