"""What stands for a day in a roster's margin: `2027-03-01`, `1 Mar`, `01/03`, `Mon 1` or `Mon`."""

import datetime as dt
import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from app.sheets.cells import words
from app.sheets.cells.dates import MONTHS, WEEKDAYS, pieces_of, written
from app.sheets.cells.grid import Cell, text_of

ANY_WEEKDAY = frozenset(range(7))
LONGEST_GAP = 7
_MONTH_AND_YEAR = re.compile(r"[^\W\d]+[-'’ ]+2[0-7]")
"""`Mar-27` before the 1st is no day, as no month ends so soon."""
_PAIR = re.compile(r"\d\d? ?[./月-] ?\d\d?")


class Label(NamedTuple):
    shape: Literal["date", "pair", "number", "weekday"]
    numbers: tuple[int, ...] = ()
    """The day of the month; or the day and the month, in either order."""
    month: int | None = None
    year: int | None = None
    weekdays: frozenset[int] = ANY_WEEKDAY

    def fits(self, date: dt.date, *, month_first: bool) -> bool:
        own = (
            (date.month, date.day)
            if month_first and self.shape == "pair"
            else (date.day, date.month)
        )
        return (
            self.numbers == own[: len(self.numbers)]
            and self.month in (None, date.month)
            and self.year in (None, date.year)
            and date.weekday() in self.weekdays
        )


@lru_cache(maxsize=1_000)
def weekdays_of(word: str) -> frozenset[int]:
    """`T` may be Tuesday or Thursday."""
    if word in WEEKDAYS and len(word) > 2:
        return frozenset([WEEKDAYS[word]])
    return frozenset(day for name, day in WEEKDAYS.items() if word and name.startswith(word))


@lru_cache(maxsize=20_000)
def label_of(cell: Cell) -> Label | None:
    text = text_of(cell)
    if stamp := written(cell, serial=True):
        return None if stamp.time not in (None, dt.time()) else Label("date")
    if len(text) > 30 or ":" in text:
        return None
    digits, names = pieces_of(text)
    numbers = tuple(int(number) for number in digits)
    if not numbers:
        known = len(names) == 1 and names[0] in WEEKDAYS
        return Label("weekday", weekdays=weekdays_of(names[0])) if known else None
    month = next((name for name in reversed(names) if name in MONTHS), None)
    if month:
        names.remove(month)
    weekdays = weekdays_of(names[0]) if names else ANY_WEEKDAY
    if len(names) > 1 or not weekdays or not all(0 < number < 32 for number in numbers):
        return None
    if len(numbers) == 1:
        return Label("number", numbers, MONTHS[month] if month else None, weekdays=weekdays)
    is_pair = len(numbers) == 2 and not month and isinstance(cell, str) and _PAIR.search(text)
    return Label("pair", numbers, weekdays=weekdays) if is_pair else None


def labels_in(cells: Sequence[Cell]) -> dict[int, Label]:
    """By position: those of the commonest shape, which leaves out a date in the corner."""
    found = {at: label for at, cell in enumerate(cells) if cell != "" and (label := label_of(cell))}
    shapes = [label.shape for label in found.values()]
    shape = max(dict.fromkeys(shapes), key=shapes.count, default=None)
    found = {at: label for at, label in found.items() if label.shape == shape}
    first, *others = list(found)[:2] or [0]
    is_first_day = others and found[others[0]] == Label("number", (1,))
    if is_first_day and _MONTH_AND_YEAR.fullmatch(text_of(cells[first])):
        del found[first]
    if any(label.month is None and label.weekdays != ANY_WEEKDAY for label in found.values()):
        # Between `lun 1` and `mer 3`, `mar 2` is a Tuesday and not in March.
        for at, label in found.items():
            if label.weekdays == ANY_WEEKDAY and "mar" in words.key(cells[at]).split():
                found[at] = label._replace(month=None, weekdays=weekdays_of("mar"))
    return found


def initials_in(cells: Sequence[Cell]) -> dict[int, Label]:
    """`M T W T F S S`: a letter is a weekday only in a whole week of them."""
    letters = {at: c for at, c in enumerate(cells) if isinstance(c, str) and len(c) == 1}
    for first in range(7) if len(letters) >= 7 else ():
        days = {at: (first + step) % 7 for step, at in enumerate(letters)}
        if all(day in weekdays_of(words.key(letters[at])) for at, day in days.items()):
            return {at: Label("weekday", weekdays=frozenset([day])) for at, day in days.items()}
    return {}


def is_run(cells: Sequence[Cell], labels: dict[int, Label]) -> bool:
    """Whether these are days in order, most of them one after the other."""
    if not labels:
        return False
    shape = next(iter(labels.values())).shape
    ways: list[list[int]] = []
    if shape == "date":
        stamps = [stamp.days for at in labels if (stamp := written(cells[at], serial=True))]
        for order in set.intersection(*map(set, stamps)):
            ways.append([(b[order] - a[order]).days for a, b in pairwise(stamps)])
    elif shape == "weekday":
        known = [label.weekdays for label in labels.values()]
        ways = [[min((y - x) % 7 for x in a for y in b) for a, b in pairwise(known)]]
    else:
        for numbers in zip(*(label.numbers for label in labels.values()), strict=True):
            ways.append([b - a if b >= a else b + max(28 - a, 0) for a, b in pairwise(numbers)])
    fewest = 1 if shape == "date" else 2
    return any(
        steps.count(1) >= max(fewest, (len(steps) - steps.count(0)) / 2)
        and all(0 <= step <= LONGEST_GAP for step in steps)
        for steps in ways
    )


def weekday_line(cells: Sequence[Cell]) -> list[frozenset[int]] | None:
    """The weekdays that each cell may be, if the cells name weekdays in their order."""
    keys = [words.key(cell) for cell in cells]
    found = [weekdays_of(key) if key else ANY_WEEKDAY for key in keys]
    named = [key for key in keys if key]
    if not named or not all(found):
        return None
    spelt_out = all(key in WEEKDAYS for key in named)
    in_order = any(
        all((first + at) % week in days for at, days in enumerate(found))
        for week in (7, 5)
        for first in range(week)
    )
    return found if spelt_out or (in_order and len(set(named)) > 2) else None
