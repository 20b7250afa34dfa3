"""Tables with names down the side and across the top, and values where they cross."""

import re
from collections import Counter
from collections.abc import Collection, Iterable

from app.sheets.cells import words
from app.sheets.cells.grid import bad_cell, letter, text_of
from app.sheets.cells.names import same_name
from app.sheets.cells.numbers import any_number
from app.sheets.choices import Orientation
from app.sheets.layout import Answer, NoTable, Unreadable, quoted
from app.sheets.tables.body import is_total
from app.sheets.tables.table import Column, Table
from app.sheets.tables.values import is_full_name, is_text

_ACTIVITY = re.compile(r"\w{3}(ing|ung|tion|age|ment|cion|ado|aggio|agem|anie|eren)\b")
_ALSO_SURNAMES = ("ado", "age", "ung", "anie", "eren")
_ASKED = re.compile(r"(\S+(?: \S+){2,}) \[([^\[\]]+)\]")
"""How a form heads the lines of one question: `Rate your skill [Welding]`."""
_CORNER_SIGN = re.compile(r"[/\\|]")


def first_text_column(table: Table) -> Column | None:
    """Of the text columns at the left, the one that tells the most rows apart."""
    leading = []
    for column in table.free:
        if table.share(column, is_text) > 0.6:
            leading.append(column)
        elif leading:
            break
    return max(leading, key=lambda column: len(set(table.sample(column))), default=None)


def corner_says(heading: str, groups: Iterable[str]) -> bool:
    """Whether a corner cell names the rows this way. In `Name / Skill` the rows come first."""
    first = _CORNER_SIGN.split(heading)[0]
    return any(words.made_of(first, group, "name", "id") for group in groups)


def task_likeness(labels: Collection[str], known_tasks: Collection[str]) -> float:
    """From -1 for names of people to 1 for names of tasks."""
    known = set(map(same_name, known_tasks))

    def likeness(label: str) -> float:
        if same_name(label) in known:
            return 1
        if words.has_word(label, "given_name", "person"):
            return -1
        ending = _ACTIVITY.search(words.key(label))
        if words.has_word(label, "work", "task") or (ending and not is_full_name(label)):
            return 1
        if ending and ending[1] not in _ALSO_SURNAMES:
            return 0.5
        return -0.5 if is_full_name(label) and not label.isupper() else 0

    return sum(map(likeness, labels)) / max(len(labels), 1)


def orientation_of(
    table: Table, side: Column, noun: str, groups: Iterable[str], known_tasks: Collection[str]
) -> Orientation:
    """Whether each person or product, the `noun`, has a row or a column."""
    if table.choices.orientation or table.exact:
        return table.choices.orientation or "rows"
    down = [text_of(cell) for cell in table.sample(side)]
    across = [column.heading for column in table.having("values")]
    tasks_across = task_likeness(across, known_tasks) - task_likeness(down, known_tasks)
    says_rows = corner_says(side.heading, groups) or side.chosen
    says_columns = corner_says(side.heading, ("task", "tasks", "maybe_task"))
    if says_columns and not says_rows:
        if tasks_across < 1.2:
            return "columns"
    elif says_rows and side.role != "task":
        if tasks_across > -1.2:
            return "rows"
    elif abs(tasks_across) >= 0.4:
        way: Orientation = "rows" if tasks_across > 0 else "columns"
        table.layout.note(f"Judging by the names, each {noun} has one of the {way}.")
        return way
    if not down or not across:
        return "rows"
    refusal = Unreadable if says_rows or says_columns else NoTable
    raise refusal(
        f"Which is a {noun}: {quoted(down[0])} or {quoted(across[0])}? Choose the orientation.",
        answers=[
            Answer("orientation", "rows", f"{quoted(down[0])}: a row for each {noun}"),
            Answer("orientation", "columns", f"{quoted(across[0])}: a column for each {noun}"),
        ],
    )


def value_names(table: Table, *facets: str) -> dict[Column, str]:
    """The name over each column of values. Below `Cutting`, a heading `Level` names Cutting."""
    columns = table.having("values")
    counts = Counter(same_name(column.heading) for column in columns)
    sharing = Counter(column.group for column in columns)
    names = {}
    by_group = table.layout.orientation == "columns" and _groups_are_people(columns)
    for column in columns:
        name = column.heading
        if by_group or (
            column.group and sharing[column.group] == 1 and words.is_word(name, *facets)
        ):
            name = column.group
        elif column.group and counts[same_name(name)] > 1:
            name = f"{column.group} {name}"
        names[column] = table.as_name(name, table.header.last, column)
    asked = [_ASKED.fullmatch(name) for name in names.values()]
    if not table.exact and len(asked) > 1 and len({found and found[1] for found in asked}) == 1:
        return {c: found[2] if found else names[c] for c, found in zip(names, asked, strict=True)}
    return names


def _groups_are_people(columns: list[Column]) -> bool:
    """Whether the header's upper row has the names, and its lower one the jobs or shifts."""
    groups, headings = [c.group for c in columns], [c.heading for c in columns]
    if len(set(groups)) < len(groups) or not all(map(is_full_name, groups)):
        return False
    upper, lower = (sum(words.has_word(t, "given_name") for t in row) for row in (groups, headings))
    return upper > lower


def ignore_sums(table: Table) -> None:
    """Leave out columns of totals: by their heading, or as the sum of the others in every row."""
    for column in table.having("values"):
        if not column.chosen and (is_total(column.heading) or is_total(column.group)):
            column.role = "ignore"
    if len(table.having("values")) < 4 or len(table.rows) < 3:
        return
    *parts, last = table.having("values")
    for row in table.rows[:200]:
        total = any_number(table.grid.cell(row, last.index))
        cells = (table.grid.cell(row, part.index) for part in parts)
        if total is None or abs(total - sum(any_number(cell) or 0 for cell in cells)) > 1e-6:
            return
    if not last.chosen and any(map(any_number, table.sample(last))):
        last.role = "ignore"
        table.layout.note(f"{last.label} is the sum of the other columns.")


def refuse_unheaded(table: Table, after: Column) -> None:
    """Values under no heading belong to a lost heading, or were pushed aside by a stray comma."""
    for left, column in zip(table.columns, table.columns[1:], strict=False):
        adjoins = left.role not in (None, "ignore") and column.index > after.index
        if column.role is None and not column.heading and adjoins:
            for cell, row, index in table.cells(column):
                if cell != "" and not is_text(cell):
                    raise bad_cell(
                        row,
                        index,
                        f"{quoted(text_of(cell))} has no heading above it. Add one, put quotation "
                        "marks around cells that hold the separator, or ignore column "
                        f"{letter(index)}.",
                    )
