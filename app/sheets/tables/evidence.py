"""Giving a role to the column that the evidence points to, and asking where it is weak.

A reader weighs each column by its heading and by its values. `SURE` is enough to act on, if no
other column comes within `MARGIN`. Any less, above 0, is a doubt that the user settles.
"""

from collections.abc import Iterable, Mapping, Sequence

from app.sheets.cells.grid import letter, text_of
from app.sheets.choices import Role
from app.sheets.layout import Answer, Unreadable, quoted, some
from app.sheets.tables.table import Column, Table

SURE = 2.0
DOUBT = 1.0
MARGIN = 1.0


def choose(
    table: Table,
    role: Role,
    weights: Mapping[Column, float],
    what: str,
    *,
    otherwise: str | None = None,
    more: Iterable[Answer] = (),
) -> Column | None:
    """`what` words the role. `otherwise` labels the answer that none of the columns has it."""
    for given in table.having(role):
        return given
    best = max(weights.values(), default=0)
    close = [column for column, weight in weights.items() if weight > max(best - MARGIN, 0)]
    if not close:
        return None
    if len(close) == 1 and best >= SURE:
        close[0].role = role
        return close[0]
    answers = [answer([c], role, f"{c.label} holds {what}") for c in close[:8]]
    answers += [answer(close, "ignore", otherwise)] if otherwise else []
    listed = some(shown(table, column) for column in close)
    asked = f"Which of {listed} holds {what}?" if close[1:] else f"Does {listed} hold {what}?"
    raise Unreadable(f"{asked} Choose the columns.", answers=[*answers, *more])


def strongest(weights: Mapping[Column, float]) -> dict[Column, float]:
    """Only the first of the best, if that is sure: for a role that a rival would fill as well."""
    best = max(weights, key=weights.__getitem__, default=None)
    return {best: weights[best]} if best and weights[best] >= SURE else dict(weights)


def answer(columns: Sequence[Column], role: Role, label: str) -> Answer:
    return Answer("columns", f"{','.join(letter(c.index) for c in columns)}={role}", label)


def shown(table: Table, column: Column) -> str:
    """With a value, which says more than a heading that was not understood."""
    cells = table.sample(column)
    return f"{column.label} (such as {quoted(text_of(cells[0]))})" if cells else column.label
