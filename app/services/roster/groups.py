"""Named groups of people, for rules that apply to some of the team."""

from pydantic import Field
from sqlalchemy.orm import selectinload

from app import limits
from app.db.models.roster_rules import GroupMember, WorkerGroup
from app.problems.base import Document, Name, require_known
from app.services import editing, workers
from app.services.access import Access
from app.services.editing import TrimmedName, Version
from app.services.roster import rotations

MOST_GROUPS = 200


class GroupFields(Document):
    name: TrimmedName
    workers: list[Name] = Field(default=[], max_length=limits.WORKERS)


class GroupChange(GroupFields):
    version: Version


def listing(access: Access) -> list[WorkerGroup]:
    query = access.rows(WorkerGroup).options(selectinload(WorkerGroup.members))
    return list(access.db.scalars(query.order_by(WorkerGroup.id)))


def fields_of(group: WorkerGroup) -> GroupFields:
    return GroupFields(name=group.name, workers=[m.worker.name for m in group.members.values()])


def create(access: Access, fields: GroupFields) -> WorkerGroup:
    access.begin_change()
    editing.require_room(access, WorkerGroup, MOST_GROUPS)
    return _save(access, WorkerGroup(team_id=access.team.id), fields)


def change(access: Access, group_id: int, fields: GroupChange) -> WorkerGroup:
    access.begin_change()
    group = access.get(WorkerGroup, group_id)
    editing.require_version(group, fields.version)
    group.touch()
    return _save(access, group, fields)


def delete(access: Access, group_id: int) -> None:
    """Its rules go with it."""
    access.begin_change()
    access.db.delete(access.get(WorkerGroup, group_id))
    access.db.flush()


def _save(access: Access, group: WorkerGroup, fields: GroupFields) -> WorkerGroup:
    editing.require_free_name(access, WorkerGroup, fields.name, group.id)
    known = {worker.name: worker for worker in workers.listing(access, archived=None)}
    require_known(fields.workers, known, "person", "workers")
    wanted = {known[name].id: known[name] for name in fields.workers}
    group.name = fields.name
    access.db.add(group)
    for member in list(group.members.values()):
        if not wanted.pop(member.worker_id, None):
            access.db.delete(member)
    for key, worker in wanted.items():
        group.members[key] = GroupMember(team_id=group.team_id, worker_id=key, worker=worker)
    access.db.flush()
    access.db.expire(group, ["members"])
    rotations.follow_group(access, group.id)
    return group
