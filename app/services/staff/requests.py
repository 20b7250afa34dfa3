"""A request in words, as it is shown, and each step of it in the history."""

import datetime as dt
from dataclasses import dataclass, fields
from typing import Annotated

from pydantic import AfterValidator, Field

from app import words
from app.db.base import now
from app.db.models.matrix import Worker
from app.db.models.staff import OPEN, Kind, StaffRequest, State
from app.errors import Conflict
from app.problems.dates import WEEKDAYS, ClockTime
from app.problems.roster.terms import DateRange
from app.services import history
from app.services.access import Access
from app.services.staff.rota import Rota, dated, spell_of

Note = Annotated[str, Field(max_length=500, pattern=r"^[^\x00]*$"), AfterValidator(str.strip)]


@dataclass(frozen=True)
class Asked:
    id: int
    version: int
    kind: Kind
    state: State
    date: dt.date | None
    last: dt.date | None
    start: ClockTime | None
    end: ClockTime | None
    weekday: int | None
    shift: str | None
    return_date: dt.date | None
    return_shift: str | None
    note: str | None
    answer: str | None
    asked_at: dt.datetime
    closed_at: dt.datetime | None
    amendment_id: int | None
    """The change to the published roster that granting it made."""
    worker: str
    colleague: str | None
    summary: str
    overtaken: str | None
    """Why an open request can no longer be granted."""


def shown(row: StaffRequest, rota: Rota, reader: Worker | None = None) -> Asked:
    told = {
        "state": row.standing,
        "worker": row.worker.name,
        "colleague": row.colleague.name if row.colleague else None,
        "summary": summary(row, reader),
        "overtaken": rota.obstacle(row) if row.state in OPEN else None,
    }
    stored = {one.name: getattr(row, one.name) for one in fields(Asked) if one.name not in told}
    return Asked(**stored, **told)  # type: ignore[arg-type]


def summary(row: StaffRequest, reader: Worker | None = None) -> str:
    """From the side of who asks, unless the `reader` is on the other side of a swap."""
    if row.kind == "leave":
        return leave_in_words(spell_of(row))
    if row.kind == "open-shift":
        return f"Take the open shift {dated(row.date, row.shift)}"
    if row.kind != "swap":
        return _wish(row)
    given = dated(row.date, row.shift)
    back = row.return_date and dated(row.return_date, row.return_shift)
    if reader not in (None, row.worker):
        return f"Take {given} from {row.worker.name}" + (f", and give {back}" if back else "")
    taker = row.colleague.name if row.colleague else "anyone"
    return f"Give {given} to {taker}" + (f", and take {back}" if back else "")


def leave_in_words(spell: DateRange) -> str:
    first, last = (
        words.day(day) + (f", {clock:%H:%M}" if clock else "")
        for day, clock in ((spell.first, spell.start), (spell.last, spell.end))
    )
    return f"Leave on {first}" if first == last else f"Leave from {first} to {last}"


def _wish(row: StaffRequest) -> str:
    when = "every day" if row.weekday is None else f"every {WEEKDAYS[row.weekday]}"
    when = f"on {words.day(row.date)}" if row.date else when
    what = "to work" if row.kind == "wish-work" else "not to work"
    return " ".join(filter(None, ("Wish", what, row.shift, when)))


def require_state(row: StaffRequest, *states: State) -> None:
    if row.state not in states:
        stands = {
            "offered": "No colleague has agreed to this swap, or not any more.",
            "waiting": "This is with the manager already.",
            "refused": "The colleague has said no to this.",
        }
        raise Conflict(stands.get(row.state, f"This request has been {row.standing}."))


def step(access: Access, row: StaffRequest, state: State, action: str, about: Worker) -> None:
    """The line of history is `about` the member of staff who acts, so that erasing finds it."""
    label = f"of {row.worker.name}: {summary(row)}"
    row.state, row.closed_at = state, None if state in OPEN else now()
    access.db.add(row)
    history.record(access, action, "the request", label, worker_id=about.id)
    access.db.flush()
