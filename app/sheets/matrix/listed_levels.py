"""Skills listed with their levels: `Weld (4)`, `Weld: expert`, `Weld 4; Paint 2`."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable

from app.sheets.cells import words
from app.sheets.cells.marks import is_mark
from app.sheets.cells.names import same_name
from app.sheets.cells.numbers import any_number
from app.sheets.layout import question, quoted
from app.sheets.tables.table import Table

_SET_OFF = re.compile(r"(.{1,300}?) ?(?:[(\[]([^()\[\]]+)[)\]]|[:=] ?(.+)| [-–] (.+))")
_TRAILING = re.compile(
    r"(.{1,300}?)[ _-]+((?:level |lvl ?|l|stufe |niveau |nivel )?\d+|[◔◑◐◕●])", re.I
)
_RATED = re.compile(r"(.{1,300}?) ?([*★☆]{1,5}|(?<= )\d ?/ ?[3-5])")
_LEADING = re.compile(r"([0-5])(?: ?[-–:=] ?| )([^\W\d].{0,300})")


def levels_in(
    table: Table, lists: Iterable[list[str]], known_tasks: Collection[str]
) -> dict[str, tuple[str, str]]:
    """The task and the mark of each entry that has one. `lists` has the entries of each cell."""
    found: dict[str, tuple[str, str]] = {}
    bare: dict[str, tuple[str, str]] = {}
    cells = list(lists)
    entries = {entry for cell in cells for entry in cell}
    known = set(map(same_name, known_tasks))
    for entry in sorted(entry for entry in entries if same_name(entry) not in known):
        if parts := _SET_OFF.fullmatch(entry):
            mark = parts[parts.lastindex or 0].strip()
            if is_mark(mark) or any_number(mark) is not None or words.is_word(mark, "not_held"):
                found[entry] = parts[1], mark
        elif parts := _RATED.fullmatch(entry):
            if parts[2] != "*" or any("**" in other for other in entries):
                found[entry] = parts[1], re.sub(r" ?/ ?4$", "", parts[2])
        elif parts := _TRAILING.fullmatch(entry):
            (bare if parts[2].isdecimal() else found)[entry] = parts[1], parts[2]
        elif parts := _LEADING.fullmatch(entry):
            bare[entry] = parts[2], parts[1]
    found |= _worded(entries - found.keys() - bare.keys(), known)
    if bare and _are_levels(table, bare, cells, entries - found.keys() - bare.keys(), known):
        table.layout.note(f"Numbers as in {quoted(min(bare))} were read as levels.")
        found |= bare
    return found


def _worded(entries: set[str], known: set[str]) -> dict[str, tuple[str, str]]:
    """`Weld expert` has a level if the others have too. `Fire training` alone is a name."""
    parts = {
        entry: entry.rpartition(" ")[::2] for entry in entries if same_name(entry) not in known
    }
    worded = {e: (task, word) for e, (task, word) in parts.items() if task and len(word) > 3}
    worded = {entry: pair for entry, pair in worded.items() if is_mark(pair[1])}
    several = len({same_name(word) for _, word in worded.values()}) > 1
    return worded if several and 3 * len(worded) >= 2 * len(parts) else {}


def _are_levels(
    table: Table,
    numbered: dict[str, tuple[str, str]],
    cells: list[list[str]],
    plain: set[str],
    known: set[str],
) -> bool:
    """Nobody has two levels in one task, but many can run both `Press 1` and `Press 2`."""
    if table.choices.listed_numbers:
        return table.choices.listed_numbers == "levels"
    numbers = defaultdict(set)
    for task, number in numbered.values():
        numbers[same_name(task)].add(int(number))
    stems = ([same_name(numbered[e][0]) for e in set(cell) if e in numbered] for cell in cells)
    twice = any(len(set(own)) < len(own) for own in stems)
    units = all(words.is_word(stem, "task", "series", "section") for stem in numbers)
    if twice or units or max(map(max, numbers.values())) > 5:
        return False
    if known.issuperset(numbers) or (not plain and len(numbers) > 1):
        return True
    if plain and all(len(own) == 1 for own in numbers.values()) and len(numbers) < len(plain):
        return False
    entry = min(numbered)
    task, number = numbered[entry]
    raise question(
        f"Is {quoted(entry)} the name of a task, or {quoted(task)} at level {number}? Choose what "
        "such numbers are.",
        "listed_numbers",
        {"levels": "They are levels", "names": "They are part of the names"},
    )
