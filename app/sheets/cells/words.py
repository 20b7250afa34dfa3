"""Recognising the words that people put in headings and cells. The words are in words.toml."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from pathlib import Path

from app.sheets.cells.grid import Cell

_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_NOT_A_WORD = re.compile(r"[\W_]+")
_CLIPPED = re.compile(r"\b[ld]['’]|['’]s\b")
_NUMBER_SIGN = re.compile(r"#(?![^\W\d])|\bn[°º]|№")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_PLAIN_LETTERS = str.maketrans({"ł": "l", "ø": "o", "ı": "i", "đ": "d"})


@lru_cache(maxsize=20_000)
def key(cell: Cell) -> str:
    """Lower-case words without accents or punctuation: `Employé_ID` is `employe id`."""
    if isinstance(cell, float):
        return ""
    lower = _CAMEL_HUMP.sub(" ", cell[:300]).casefold()
    letters = unicodedata.normalize("NFKD", _NUMBER_SIGN.sub(" number ", _CLIPPED.sub("", lower)))
    bare = "".join(sign for sign in letters if not unicodedata.combining(sign))
    return _NOT_A_WORD.sub(" ", bare.translate(_PLAIN_LETTERS)).strip()


def _entries(listed: str) -> list[str]:
    return [key(entry) for entry in re.split("[,\n]", listed) if entry.strip()]


_TOML = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
_GROUPS = {group: frozenset(_entries(listed)) for group, listed in _TOML["words"].items()}
KNOWN = frozenset().union(*_GROUPS.values())


def numbered(table: str) -> dict[str, int]:
    """Each word of a table whose keys are numbers, such as the months, with its number."""
    return {word: int(n) for n, listed in _TOML[table].items() for word in _entries(listed)}


@lru_cache(maxsize=20_000)
def is_word(cell: Cell, *groups: str) -> bool:
    """Whether the cell is an entry of a group, give or take brackets and filler such as `of`."""
    if isinstance(cell, float) or len(cell) > 80:
        return False
    whole, outside = key(cell), key(_BRACKETS.sub(" ", cell))
    core = " ".join(word for word in outside.split() if word not in _GROUPS["filler"])
    return any(not _GROUPS[group].isdisjoint((whole, outside, core)) for group in groups)


@lru_cache(maxsize=20_000)
def has_word(cell: Cell, *groups: str) -> bool:
    """Whether an entry of a group stands anywhere in the cell."""
    words = key(cell).split()
    phrases = {" ".join(words[at : at + n]) for at in range(len(words)) for n in (1, 2, 3)}
    return any(not _GROUPS[group].isdisjoint(phrases) for group in groups)


@lru_cache(maxsize=20_000)
def mentions(cell: Cell, *groups: str) -> bool:
    """As `has_word`, and also at either end of a compound: `Anrufvolumen`, `callsoffered`."""
    ends = {
        end
        for word in key(cell).split()
        for length in range(5, len(word) - 3)
        for end in (word[:length], word[-length:])
    }
    return has_word(cell, *groups) or any(not _GROUPS[group].isdisjoint(ends) for group in groups)


def starts_with(cell: Cell, *groups: str) -> bool:
    words = key(cell).split()
    phrases = {" ".join(words[:n]) for n in (1, 2, 3)}
    return any(not _GROUPS[group].isdisjoint(phrases) for group in groups)


def made_of(cell: Cell, group: str, *others: str) -> bool:
    """Whether the cell has a word of `group` and nothing outside these groups: `Staff name`."""
    if isinstance(cell, float):
        return False
    words = key(_BRACKETS.sub(" ", cell[:300])).split()
    allowed = [_GROUPS[name] for name in (group, "filler", *others)]
    return is_word(cell, group) or (
        not _GROUPS[group].isdisjoint(words)
        and all(any(word in entries for entries in allowed) for word in words)
    )
