"""The team as groups of people with the same skills, and the groups that it could have."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Literal

from pydantic import BaseModel, Field

from app import limits, words
from app.db.models.staffing import AddedGroup
from app.services.matrix import Matrix
from app.services.sales.added_groups import skills_of

MOST_OPEN_MIXES = 12
"""Of a real team's many mixes of skills, only the commonest are worth hiring more of."""


class TeamGroup(BaseModel):
    name: str
    skills: dict[str, float]
    source: Literal["matrix", "specialist", "added"]
    members: list[str] = []
    wage: float | None = Field(default=None, description="Per hour, where it is not the team's.")
    can_grow: bool = Field(default=True, description="False for a rare mix, unless given a limit.")


def of_team(
    matrix: Matrix, added: Sequence[AddedGroup], busy_tasks: Collection[str]
) -> list[TeamGroup]:
    """The matrix's groups, largest first; specialists for each task with work; the added ones."""
    order = {task.name: index for index, task in enumerate(matrix.tasks)}
    members = defaultdict(list)
    for worker in matrix.problem_workers():
        members[tuple(sorted(worker.skills.items(), key=lambda s: order[s[0]]))].append(worker.name)
    groups = [
        TeamGroup(name="", skills=dict(skills), source="matrix", members=names)
        for skills, names in members.items()
    ]
    groups.sort(
        key=lambda group: (-len(group.members), len(group.skills), -sum(group.skills.values()))
    )
    for mix in [group for group in groups if len(group.skills) > 1][MOST_OPEN_MIXES:]:
        mix.can_grow = False
    groups += [
        TeamGroup(name="", skills={task: 1}, source="specialist")
        for task in order
        if task in busy_tasks and ((task, 1),) not in members
    ]
    taken = {group.name for group in added}
    for group in groups:
        group.name = _free_name(describe(group.skills)[: limits.NAME_LENGTH - 10], taken)
    return groups + [
        TeamGroup(name=group.name, skills=skills_of(group), source="added", wage=group.wage)
        for group in added
    ]


def describe(skills: dict[str, float]) -> str:
    """Cutting + Sewing (60%)"""
    parts = [
        task if rate == 1 else f"{task} ({words.percent(rate)})" for task, rate in skills.items()
    ]
    if len(parts) > 5:
        parts[4:] = [f"{len(parts) - 4} more"]
    return " + ".join(parts) or "No skill yet"


def _free_name(wanted: str, taken: set[str]) -> str:
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted} ({number})"
    taken.add(name)
    return name
