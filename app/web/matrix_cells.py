"""The skill matrix's cells as markup. Written here: a template is too slow for 20,000 of them."""

from collections.abc import Container
from datetime import date

from markupsafe import Markup

from app import words
from app.db.models.matrix import Worker
from app.services.matrix import EMPTY, Cell

_BLANK = '<td class="l0">0</td>'


def row_markup(
    worker: Worker, cells: dict[int, Cell], barred: Container[int], task_ids: list[int], on: date
) -> Markup:
    """Holds numbers, dates and fixed words only, so nothing in it needs escaping."""
    primary = worker.primary_task_id
    return Markup(
        "".join(
            _cell(cells.get(task_id, EMPTY), on, task_id == primary, task_id in barred)
            if task_id in cells or task_id in barred
            else _BLANK
            for task_id in task_ids
        )
    )


def _cell(cell: Cell, on: date, primary: bool, barred: bool) -> str:
    marks, said = [f"l{cell.level}"], []
    if primary:
        marks.append("primary")
        said.append("Primary task.")
    if barred:
        marks.append("barred")
        said.append("Cannot learn.")
    if cell.productivity is not None:
        said.append(f"Productivity {words.percent(cell.productivity)}.")
    if cell.expires_on is not None:
        expired = cell.has_expired(on)
        marks.append("expired" if expired else "expiring" if cell.expires_soon(on) else "")
        said.append(
            f"{'Expired after' if expired else 'Valid until'} {words.day(cell.expires_on)}."
        )
    title = f' title="{" ".join(said)}"' if said else ""
    return f'<td class="{" ".join(marks)}" data-v="{cell.version}"{title}>{cell.level}</td>'
