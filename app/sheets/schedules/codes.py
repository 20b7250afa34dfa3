"""What the codes of a roster mean, as far as they or the sheet's legend say."""

import datetime as dt
import re
from collections.abc import Collection, Iterable

from app.sheets.cells import words
from app.sheets.cells.dates import time_of_day, written
from app.sheets.cells.grid import Cell, Row, text_of
from app.sheets.cells.numbers import is_nothing
from app.sheets.records import Hours, Meaning

_TIME = r"(\d{3,4}|\d\d?(?:[:.h]\d\d(?::00)?)?) ?(?:([ap])(?:\.?m\.?)?|h|uhr)?(?![^\W\d])"
_RANGE = re.compile(
    rf"(?<![\d:.]){_TIME} ?(?:[-–—~]| to | bis | à | a | ) ?{_TIME}(?![\d:])(?: ?\(?\+1\)?)?", re.I
)
_PARTING = re.compile(r"[;|\n]|,(?= ?\S{1,12}(?: ?[=:]| [-–] | \d)| ?[A-Z/]{1,4} [^\W\d])")


def hours_in(text: str) -> tuple[Hours, str] | None:
    """The one range in `07:00-15:00`, `Early 7am-3pm` or `0700-1500`, and the text around it."""
    ranges = [
        found for found in _RANGE.finditer(text[:200]) if not re.fullmatch(r"\d\d? \d.*", found[0])
    ]
    if len(ranges) != 1 or written(text):
        return None
    first, first_half, last, last_half = ranges[0].groups()
    end = _time(last, last_half)
    start = _time(first, first_half)
    if start is None or end is None:
        return None
    is_24_hour = first.startswith("0") or (len(first) == 4 and first.isdecimal())
    if not first_half and 0 < start.hour <= 12 and not is_24_hour:
        afternoon = start.replace(hour=start.hour % 12 + 12)
        if last_half:
            start = afternoon if (end.hour - afternoon.hour - 1) % 24 < 12 else start
        elif 0 < end.hour <= 12 and not last.startswith("0") and not 6 <= start.hour < end.hour:
            # 9-5 is an office day, but 11-7 and 3-11 may as well be nights and evenings.
            if not (6 <= start.hour <= 10 and end.hour < start.hour):
                return None
            end = end.replace(hour=end.hour + 12)
    rest = text[: ranges[0].start()] + " " + text[ranges[0].end() :]
    return (start, end), " ".join(re.sub(r"[()\[\]]", " ", rest).split()).strip(" ,:=-–")


def _time(digits: str, half: str | None) -> dt.time | None:
    time = dt.time() if re.fullmatch(r"24([:.h]?00)*", digits) else time_of_day(digits)
    if time is None or not half or time.hour > 12:
        return time
    return time.replace(hour=time.hour % 12 + 12 * (half.lower() == "p"))


def from_to(start: Cell, end: Cell) -> str | None:
    """Two cells of times as one code."""
    times = [dt.time() if text_of(c).startswith("24:00") else time_of_day(c) for c in (start, end)]
    if times[0] is None or times[1] is None:
        return None
    as_typed = f"{text_of(start)}-{text_of(end)}"
    found = hours_in(as_typed) if len(as_typed) < 12 else None
    first, last = found[0] if found else (times[0], times[1])
    return f"{first:%H:%M}-{last:%H:%M}"


def is_code(cell: Cell) -> bool:
    """By itself, in any roster."""
    text = text_of(cell)
    return words.made_of(text, "shift_name", "shift", "id") or meaning_of(text) != Meaning(
        name=text
    )


def meaning_of(code: str, legend: str = "") -> Meaning:
    for text in filter(None, (legend, code)):
        if (found := hours_in(text)) and not _lacks_pm(*found[0]):
            return Meaning("shift", found[1] or (code if text is legend else ""), found[0])
        if words.is_word(text, "off") or (is_nothing(text) and text != "—") or text in ("/", "0"):
            return Meaning("off")
        if words.is_word(text, "away") or (len(text) > 3 and words.mentions(text, "leave")):
            return Meaning("leave")
        if text is legend:
            break
    return Meaning(name=legend if 0 < len(legend) <= 30 else code)


def _lacks_pm(start: dt.time, end: dt.time) -> bool:
    """A spreadsheet stores a typed 5:00 as 05:00, which makes 20 hours of an office day."""
    return end < start <= dt.time(12) and start.hour - end.hour > 1


def legend_of(codes: Collection[str], rows: Iterable[Row]) -> dict[str, str]:
    """From `E = Early 7-15, DO day off`, `Early (E)`, or a code and the cells after it."""
    legend: dict[str, str] = {}
    for row in rows:
        texts = [
            cell if isinstance(cell, str) else text_of(cell) for cell in row[:100] if cell != ""
        ]
        for at, text in enumerate(texts):
            if text in codes and not _is_data(texts, codes):
                following = texts[at + 1 : at + 4]
                stop = next((n for n, other in enumerate(following) if other in codes), 3)
                legend.setdefault(text, _joined(following[:stop]))
            elif len(text) > 3:
                legend |= _entries(text[:1_000], codes)
    return legend


def _is_data(texts: list[str], codes: Collection[str]) -> bool:
    """As a row is that counts the people on a shift."""
    return sum(text.isdecimal() and text not in codes for text in texts) > 2


def _joined(texts: list[str]) -> str:
    clocks = [
        at
        for at, text in enumerate(texts)
        if ":" in text and not hours_in(text) and time_of_day(text)
    ]
    if len(clocks) > 1:
        return " ".join([*texts[: clocks[0]], from_to(*(texts[at] for at in clocks[:2])) or ""])
    timed = next((at for at, text in enumerate(texts) if hours_in(text)), 0)
    return " ".join(texts[: timed + 1]).strip("=: ")


def _entries(text: str, codes: Collection[str]) -> dict[str, str]:
    present = sorted((code for code in codes if code in text and len(code) <= 20), key=len)
    if not present:
        return {}
    code = "|".join(map(re.escape, reversed(present)))
    opening = re.compile(
        rf"(?:^|(?<=[\s,;|]))({code})(?: ?=|:(?!\d\d\b)| [-–] |(?= \(?\d\d?[:.hap-]))"
    )
    worded = re.compile(rf"(?:([^:]{{1,20}}): ?)?({code}) ([^\W\d].*)")
    found, bare, is_key = {}, {}, False
    for part in _PARTING.split(re.sub(rf",(?= ?(?:{code}) [^\W\d])", ";", text)):
        starts = list(opening.finditer(part))
        for start, end in zip(starts, [*(s.start() for s in starts[1:]), None], strict=False):
            found[start[1]] = part[start.end() : end].strip(" ,.)" if "(" not in part else " ,.")
        if not starts and (named := re.fullmatch(rf"(.+?) ?\(({code})\)(.*)", part.strip())):
            found[named[2]] = named[1] + named[3]
        elif not starts and (entry := worded.fullmatch(part.strip(" ,."))):
            bare[entry[2]] = entry[3]
            is_key = is_key or words.is_word(entry[1] or "", "legend")
    # By itself, `A new rota starts in May` says nothing of the code A.
    return bare | found if is_key or len(bare | found) > 1 else found
