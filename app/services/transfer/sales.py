"""The wage and the added groups in a whole team's export."""

from pydantic import Field

from app.problems.base import Document
from app.services.access import Access
from app.services.sales import added_groups, pay
from app.services.sales.added_groups import MOST_ADDED_GROUPS, GroupFields
from app.services.sales.pay import PayChange, PayFields


class StaffingData(Document):
    pay: PayFields = PayFields()
    groups: list[GroupFields] = Field(default=[], max_length=MOST_ADDED_GROUPS)


def dump(access: Access) -> StaffingData:
    paid = pay.read(access)
    groups = [
        GroupFields(name=group.name, skills=skills, wage=group.wage)
        for group in added_groups.listing(access)
        if (skills := added_groups.skills_of(group))
    ]
    return StaffingData(pay=PayFields(wage=paid.wage, premium=paid.premium), groups=groups)


def load(access: Access, data: StaffingData) -> None:
    if data.pay != PayFields():
        pay.change(access, PayChange(**data.pay.model_dump(), version=None))
    for fields in data.groups:
        added_groups.create(access, fields)
