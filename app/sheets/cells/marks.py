"""From the marks in a skill matrix to the levels 0 to 4."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from app.sheets.cells import words
from app.sheets.cells.dates import written
from app.sheets.cells.grid import Cell, Row, text_of
from app.sheets.cells.names import is_error, same_name
from app.sheets.cells.numbers import any_number, is_nothing
from app.sheets.choices import Choices
from app.sheets.layout import Layout, Unreadable, quoted, some

ABLE = 3
"""The level of a bare tick."""
ANY_DATE = "any date"
"""One mark for all dates, in matrices that record when someone was trained."""
MOST_MARKS = 40

TICKS = frozenset("✓✔☑✅√🗸þ+")
_CROSSES = frozenset("x×х☒")
_BALLOT_CROSSES = frozenset("✗✘✕✖❌")
_RINGS = frozenset("○◯〇⚪")
_SIGNS = {
    **{str(level): level for level in range(5)},
    "i": 1,
    "l": 2,
    "u": 3,
    "o": 4,
    "◔": 1,
    "◑": 2,
    "◐": 2,
    "◒": 2,
    "◓": 2,
    "◕": 3,
    "●": 4,
    "⬤": 4,
    "⚫": 4,
    "☐": 0,
    **dict.fromkeys(_RINGS | _BALLOT_CROSSES, 0),
    **dict.fromkeys(TICKS | _CROSSES | {"•"}, ABLE),
}
_LEVEL_WORDS = words.numbered("levels")
_LEVEL = r"(?:level|lvl|l|stufe|niveau|nivel) ?"
_NUMBERED = re.compile(rf"{_LEVEL}([0-4])|(?:{_LEVEL})?([0-4]) ?[-–=:(] ?([^\W\d].*)")
_WORDS_FIRST = re.compile(r"([^\W\d][^()\[\]]{2,40}?) ?(?:[(\[](\d)[)\]]|[-–=:/] ?(\d)| (\d))")
_LEGEND_ENTRY = re.compile(
    r"(?<![^\s,;:(|])(\S{1,2}?) ?(?:[=:]|[-–] |(?<=[○◔◐◑◕●✓✔]) )"
    r" ?([^\W\d][^,;=|\d○◔◐◑◕●✓✔]{0,60})"
)


@lru_cache(maxsize=20_000)
def mark_of(cell: Cell) -> str:
    """One spelling for each mark: `X` is `x`, and `3,0` is `3`."""
    if written(cell):
        return ANY_DATE
    number = any_number(cell)
    return same_name(text_of(cell)) if number is None else f"{number + 0:g}"


@lru_cache(maxsize=20_000)
def usual_level(mark: str) -> int | None:
    """What a mark means when nothing else in the sheet speaks against it."""
    if mark in _SIGNS:
        return _SIGNS[mark]
    if is_error(mark.upper()):
        return None
    if numbered := _NUMBERED.fullmatch(mark):
        level = int(numbered[1] or numbered[2])
        return (
            level
            if abs(_LEVEL_WORDS.get(words.key(numbered[3] or ""), level) - level) < 2
            else None
        )
    if (worded := numbered_level(mark)) and (meant := usual_level(worded[0])) is not None:
        return worded[1] if worded[1] < 5 and abs(meant - worded[1]) < 2 else None
    if re.search(r"[?(]", mark):
        return None
    if is_nothing(mark) or words.is_word(mark, "no"):
        return 0
    return ABLE if words.is_word(mark, "yes") else _LEVEL_WORDS.get(words.key(mark))


def numbered_level(cell: Cell) -> tuple[str, int] | None:
    """The two parts of `Good (2)`. Whether it is a mark, and not `Press (2)`, the table tells."""
    found = _WORDS_FIRST.fullmatch(mark_of(cell))
    return (found[1], int(found[found.lastindex or 0])) if found else None


def _own_scale(marks: Iterable[str]) -> dict[str, int]:
    """The marks that give their level after a word of the firm's, which has no other number."""
    parts = {mark: found for mark in marks if (found := numbered_level(mark))}
    pairs = set(parts.values())
    if len(dict(pairs)) < len(pairs) or any(level > 4 for _, level in pairs):
        return {}
    return {mark: level for mark, (word, level) in parts.items() if usual_level(word) is None}


def is_mark(cell: Cell) -> bool:
    return cell != "" and usual_level(mark_of(cell)) is not None


def is_tick(cell: Cell) -> bool:
    return mark_of(cell) == "x" or mark_of(cell) in TICKS


def legend_in(rows: Iterable[Row]) -> dict[str, str]:
    """What the sheet says about its marks, as `1 = learning` or in two cells side by side."""
    legend: dict[str, str] = {}
    for row in rows:
        texts = [text_of(cell)[:500] for cell in row[:100] if cell != ""]
        for text, following in zip(texts, [*texts[1:], ""], strict=False):
            legend |= {mark_of(m): meaning.strip() for m, meaning in _LEGEND_ENTRY.findall(text)}
            if len(text) <= 2 and words.key(following) in _LEVEL_WORDS:
                legend[mark_of(text)] = following
    return legend


def read_marks(
    places: Mapping[Cell, str],
    choices: Choices,
    layout: Layout,
    *,
    legend: Mapping[str, str],
    exact: bool = False,
) -> dict[Cell, int]:
    """The level of each distinct cell. `places` has the first place where each stands."""
    first = {mark_of(cell): where for cell, where in reversed(list(places.items())) if cell != ""}
    chosen = {mark_of(mark.strip()): level for mark, level in choices.marks.items()}
    levels = {mark: usual_level(mark) for mark in sorted(first)} | _own_scale(first)
    doubts: dict[str, str] = {}
    if not exact:
        if "1" in levels and all(level == 0 for mark, level in levels.items() if mark != "1"):
            levels["1"] = ABLE
        doubts = _doubts(levels, has_gaps="" in places) | _against(legend, levels)
    doubts |= {mark: _unknown(mark) for mark, level in levels.items() if level is None}
    doubts = {mark: cause for mark, cause in doubts.items() if mark not in chosen}
    levels |= dict.fromkeys(doubts) | {mark: chosen[mark] for mark in levels if mark in chosen}
    layout.marks = dict(list(levels.items())[:MOST_MARKS])
    if doubts:
        mark = next(mark for mark in map(mark_of, places) if mark in doubts)
        if is_error(mark.upper()):
            raise Unreadable(f"Cell {first[mark]}: a formula gives {mark.upper()}.", option="marks")
        raise Unreadable(
            f"Cell {first[mark]}: {doubts[mark]} Choose the level of "
            f"{some(map(quoted, sorted(doubts)))}, or leave out the column.",
            option="marks",
        )
    if meant := [f"{quoted(m)} as {level}" for m, level in levels.items() if m != str(level)]:
        layout.note(f"Marks were read as levels: {some(meant, 12)}.")
    return {cell: levels.get(mark_of(cell)) or 0 for cell in places}


def _unknown(mark: str) -> str:
    if any_number(mark) is not None:
        return f"{quoted(mark)} is not on the scale of 0, 1, 2, 3 and 4."
    return f"{quoted(mark)} is not a mark with a known level."


def _doubts(levels: Mapping[str, int | None], *, has_gaps: bool) -> dict[str, str]:
    """Marks whose meaning depends on a custom that the sheet does not reveal."""
    marks = set(levels)
    skilled = {mark for mark, level in levels.items() if level != 0}
    crosses = marks & _CROSSES
    doubts: dict[str, str] = {}

    def doubt(doubted: Iterable[str], cause: str) -> None:
        doubts.update({mark: f"{quoted(mark)} {cause}" for mark in doubted})

    if crosses and (rounds := marks & (_RINGS | {"o"})):
        doubt(crosses | rounds, "could mean “can” or “cannot”, as the sheet has crosses and rings.")
    elif "o" in marks and not marks & set("ilu"):
        doubt(["o"], "could be the top of I, L, U, O, a tick or a zero.")
    elif crosses and marks & TICKS and not has_gaps:
        doubt(crosses, "stands beside ticks, so it could mean “cannot”.")
    if not skilled and has_gaps:
        doubt(marks & (_RINGS | _BALLOT_CROSSES), "is the only mark, so it could mean “can do”.")
    if "1" in marks and len(skilled) > 1 and all(levels[m] == ABLE for m in skilled - {"1"}):
        doubt(["1"] * ("3" not in marks), "stands beside ticks: it could be a tick or level 1.")
    if marks & set("lui") and skilled - set("iluo") - _CROSSES - TICKS:
        doubt(marks & set("iluo"), "stands beside marks that are not I, L, U or O.")
    return doubts


def _against(legend: Mapping[str, str], levels: Mapping[str, int | None]) -> dict[str, str]:
    """Marks to which the sheet's own legend gives another meaning than the usual one."""
    if {"3", "4", "5"} <= legend.keys():
        cause = "is on a scale that goes up to 5, says the legend."
        return {m: f"{quoted(m)} {cause}" for m in levels if m.isdecimal() and m != "0"}
    # Words differ by a step from firm to firm, but on a scale up to 3 that step is meant.
    leeway = 0 if "3" in legend and "4" not in {*legend, *levels} else 1
    doubts = {}
    for mark, level in levels.items():
        meaning = words.key(legend.get(mark, "")).split()
        phrases = (" ".join(meaning[:length]) for length in (3, 2, 1))
        told = next((_LEVEL_WORDS[phrase] for phrase in phrases if phrase in _LEVEL_WORDS), None)
        if told is None and (is_nothing(legend.get(mark, "?")) or meaning[:1] in (["no"], ["not"])):
            told = 0
        if level is None or told is None:
            continue
        if told - level > leeway or level - told > 1 or told == 0 < level:
            doubts[mark] = f"the legend gives {quoted(mark)} as {quoted(legend[mark])}."
    return doubts
