"""The money behind the sales questions: the wage, and what each task earns and costs to learn."""

from pydantic import Field

from app.db.models.staffing import Pay
from app.problems.base import Amount, Document, Positive
from app.services import editing, tasks
from app.services.access import Access
from app.services.editing import Version


class PayFields(Document):
    wage: Positive | None = Field(default=None, description="What one person costs per hour.")
    premium: float = Field(
        default=0, strict=True, ge=0, le=10, description="The share added per further skill."
    )


class PayChange(PayFields):
    version: Version


class TaskMoney(Document):
    """By task name. A task that is left out keeps what it has."""

    revenue: dict[str, Amount] = {}
    training_cost: dict[str, Amount] = {}


def read(access: Access) -> PayChange:
    row = access.db.scalar(access.rows(Pay))
    if row is None:
        return PayChange(version=0)
    return PayChange(wage=row.wage, premium=row.premium, version=row.version)


def change(access: Access, fields: PayChange) -> PayChange:
    access.begin_change()
    row = access.db.scalar(access.rows(Pay))
    editing.require_version(row, fields.version)
    row = row or Pay(team_id=access.team.id, premium=0)
    editing.assign(row, fields)
    access.db.add(row)
    access.db.flush()
    return read(access)


def change_tasks(access: Access, money: TaskMoney) -> None:
    access.begin_change()
    known = tasks.by_name(access)
    for field, amounts in money:
        for name, amount in amounts.items():
            setattr(tasks.find(known, name, field, name), field, amount)
    access.db.flush()
