"""Groups that the team does not have yet, but could hire or train people into."""

from typing import Annotated

from pydantic import AfterValidator, Field
from sqlalchemy.orm import subqueryload

from app.db.models.staffing import AddedGroup, GroupSkill
from app.errors import Invalid
from app.problems.base import Document, Fraction, Positive
from app.services import editing, tasks
from app.services.access import Access
from app.services.editing import KeptName, TrimmedName, Version

MOST_ADDED_GROUPS = 30


def _knows_something(skills: dict[str, float]) -> dict[str, float]:
    if not skills:
        raise Invalid("Give the productivity in at least one task.")
    return skills


Skills = Annotated[dict[str, Fraction], AfterValidator(_knows_something)]


class GroupFields(Document):
    name: TrimmedName
    skills: Skills = Field(description="Productivity per task name.")
    wage: Positive | None = Field(
        default=None, description="Per hour, before the premium; null for the team's."
    )


class GroupChange(GroupFields):
    name: KeptName
    skills: Skills = Field(default_factory=dict)
    version: Version


def listing(access: Access) -> list[AddedGroup]:
    skills = subqueryload(AddedGroup.skills).joinedload(GroupSkill.task)
    return list(access.db.scalars(access.rows(AddedGroup).order_by(AddedGroup.id).options(skills)))


def skills_of(group: AddedGroup) -> dict[str, float]:
    """Empty once all its tasks have been deleted."""
    return {skill.task.name: skill.productivity for skill in group.skills.values()}


def create(access: Access, fields: GroupFields) -> AddedGroup:
    access.begin_change()
    editing.require_room(access, AddedGroup, MOST_ADDED_GROUPS)
    return _save(access, AddedGroup(team_id=access.team.id), fields)


def change(access: Access, group_id: int, fields: GroupChange) -> AddedGroup:
    access.begin_change()
    group = access.get(AddedGroup, group_id)
    editing.require_version(group, fields.version)
    return _save(access, group, fields)


def delete(access: Access, group_id: int) -> None:
    access.begin_change()
    access.db.delete(access.get(AddedGroup, group_id))
    access.db.flush()


def _save(access: Access, group: AddedGroup, fields: GroupFields) -> AddedGroup:
    if fields.name:
        editing.require_free_name(access, AddedGroup, fields.name, group.id)
    known = tasks.by_name(access)
    wanted = {tasks.find(known, name, "skills", name): rate for name, rate in fields.skills.items()}
    is_changed = wanted and fields.skills != skills_of(group)
    editing.assign(group, fields, skip=("skills",))
    if is_changed:
        for skill in group.skills.values():
            if skill.task in wanted:
                skill.productivity = wanted.pop(skill.task)
            else:
                access.db.delete(skill)
        for task, rate in wanted.items():
            group.skills[task.id] = GroupSkill(
                team_id=access.team.id, task_id=task.id, task=task, productivity=rate
            )
        group.touch()
    access.db.add(group)
    access.db.flush()
    access.db.expire(group, ["skills"])
    return group
