"""Names of people, tasks and products."""

import re
import unicodedata

from app.sheets.cells.grid import Cell, text_of
from app.sheets.cells.words import is_word
from app.sheets.layout import Unreadable, quoted

_GUARDED = re.compile(r"^'(?=[=+\-@'])")
"""Exports put an apostrophe before text that a spreadsheet would take for a formula."""
_ERROR = re.compile(r"#(N/A|NV|REF!|BEZUG!|VALUE!|WERT!|DIV/0!|NAME\?|NUM!|NULL!|NOT-CALCULATED)")
_LIST_SIGN = re.compile(r"(?:[,;|\n]| / )(?![^()]{0,40}\))")


def same_name(name: str) -> str:
    """Equal for names that differ only in letter case, spacing or the kind of apostrophe."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("’", "'").split())


def is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and _ERROR.fullmatch(cell) is not None


def unguarded(text: str) -> str:
    return _GUARDED.sub("", text)


def listed(cell: Cell) -> list[str]:
    """The entries of a cell such as `Cutting, Sewing (2)`."""
    text = cell if isinstance(cell, str) else text_of(cell)
    if text.startswith("[") and text.endswith("]"):
        text = text[1:-1].replace("'", "").replace('"', "")
    entries = (text_of(entry).strip(" •") for entry in _LIST_SIGN.split(text))
    return [entry for entry in entries if entry.strip("-–—") and not is_word(entry, "nothing")]


class Names:
    """Distinct names in their first spelling, up to a limit."""

    def __init__(self, plural: str, most: int, *, exact: bool = False) -> None:
        self._plural, self._most, self._exact = plural, most, exact
        self._first: dict[str, tuple[str, str]] = {}

    def add(self, name: str, where: str = "") -> str:
        key = name if self._exact else same_name(name)
        if key not in self._first and len(self._first) == self._most:
            raise Unreadable(f"The file has more than {self._most:,} {self._plural}, the limit.")
        return self._first.setdefault(key, (name, where))[0]

    def add_once(self, name: str, where: str) -> str:
        if earlier := self._first.get(name if self._exact else same_name(name)):
            raise Unreadable(
                f"{quoted(name)} is there twice, in cells {earlier[1]} and {where}. Remove one, or "
                "give them different names."
            )
        return self.add(name, where)

    @property
    def all(self) -> list[str]:
        return [name for name, _ in self._first.values()]
