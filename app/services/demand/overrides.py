"""Special dates: a manager's word on one date, in place of the usual demand."""

from typing import Annotated, Self, cast

from pydantic import Field, model_validator

from app.db.models.demand import DemandOverride
from app.errors import Invalid
from app.forecast.sources import Override, OverrideKey, OverrideUnit
from app.problems.base import Amount, Document, Name
from app.problems.dates import Day
from app.services import editing, tasks
from app.services.access import Access
from app.services.demand import shifts

MOST_OVERRIDES = 10_000
_MOST_PERCENT = 10_000


class OverrideFields(Document):
    date: Day
    task: Annotated[str | None, Field(description="Null for every task.")] = None
    shift: Annotated[str | None, Field(description="Null for the whole day.")] = None
    unit: OverrideUnit = Field(
        default="percent",
        description="Percent of the usual demand, people on each shift, or volume in all.",
    )
    amount: Amount
    note: Name | None = None

    @model_validator(mode="after")
    def _fits_its_unit(self) -> Self:
        if self.unit != "percent" and self.task is None:
            raise Invalid("Choose a task, or give a percentage for all tasks.", "task")
        if self.unit == "percent" and self.amount > _MOST_PERCENT:
            raise Invalid(f"Enter {_MOST_PERCENT:,} percent or less.", "amount")
        return self


def listing(access: Access) -> list[DemandOverride]:
    query = access.rows(DemandOverride).order_by(DemandOverride.date, DemandOverride.id)
    return list(access.db.scalars(query))


def fields_of(row: DemandOverride) -> OverrideFields:
    return OverrideFields(
        date=row.date,
        task=row.task.name if row.task else None,
        shift=row.shift.name if row.shift else None,
        unit=cast(OverrideUnit, row.unit),
        amount=row.amount,
        note=row.note or None,
    )


def by_key(access: Access) -> dict[OverrideKey, Override]:
    return {
        OverrideKey(one.date, one.task, one.shift): Override(one.unit, one.amount)
        for one in map(fields_of, listing(access))
    }


def require_handling_time(task: str, minutes: float | None, *place: str | int) -> float:
    if minutes is None:
        raise Invalid(f"“{task}” has no handling time yet, so give it in people.", *place)
    return minutes


def save(access: Access, fields: OverrideFields, *, restoring: bool = False) -> DemandOverride:
    """It replaces one for the same date, task and shift.

    An export may hold a volume whose handling time was cleared later: `restoring` lets it in.
    """
    access.begin_change()
    task = shift = None
    if fields.task is not None:
        task = tasks.find(tasks.by_name(access), fields.task, "task")
        if fields.unit == "volume" and not restoring:
            require_handling_time(task.name, task.handling_minutes, "unit")
    if fields.shift is not None:
        shift = shifts.find(shifts.stored(access), fields.shift, "shift")
    key = {"date": fields.date, "task": task, "shift": shift}
    row = access.db.scalar(access.rows(DemandOverride).filter_by(**key))
    if row is None:
        editing.require_room(access, DemandOverride, MOST_OVERRIDES)
        row = DemandOverride(team_id=access.team.id, **key)
    row.unit, row.amount, row.note = fields.unit, fields.amount, fields.note or ""
    access.db.add(row)
    access.db.flush()
    return row


def delete(access: Access, override_id: int) -> None:
    access.begin_change()
    access.db.delete(access.get(DemandOverride, override_id))
    access.db.flush()
