"""The skill matrix as it was recorded at the end of a past day: today's, with history undone."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import func, select, tuple_

from app import words
from app.db.models.matrix import Crew, Skill, Task, Worker
from app.db.models.teams import Change, Team
from app.errors import Invalid
from app.services import matrix, workers
from app.services.access import Access
from app.services.matrix import Cell, Matrix

_UNDETAILED = {
    ("filled", Team.noun): "the team was copied or loaded from a file, without its history",
    ("imported", "skill matrix"): "an import changed too many cells for the history to list them",
}
"""Lines of history that cannot be undone, by action and subject."""


def known_from(access: Access) -> tuple[date, str]:
    """The earliest day that can be shown, and what happened on it."""
    lines = access.rows(Change).where(tuple_(Change.action, Change.subject).in_(_UNDETAILED))
    if line := access.db.scalar(lines.order_by(Change.id.desc()).limit(1)):
        return _day(access, line.at), _UNDETAILED[line.action, line.subject]
    first = access.db.scalar(select(func.min(Change.at)).filter_by(team_id=access.team.id))
    return _day(access, first) if first else access.team.today, "the team's history began"


def load(access: Access, on: date) -> tuple[Matrix, list[str]]:
    """With notes on what it lacks. Its rows are stand-ins that hold only what a report prints."""
    earliest, cause = known_from(access)
    if not earliest <= on <= access.team.today:
        known = f"The matrix is known from {words.day(earliest)}, when {cause}."
        raise Invalid(f"{known} Choose a day from then until today.", "on")
    past = _Past.of(access)
    midnight = datetime.combine(on + timedelta(1), time(), ZoneInfo(access.team.timezone))
    later = access.rows(Change).where(Change.at >= midnight, Change.subject.in_(_UNDO))
    for line in access.db.scalars(
        later.order_by(Change.id.desc()).execution_options(yield_per=500)
    ):
        _UNDO[line.subject](past, line, {name: pair[0] for name, pair in line.fields.items()})
    return past.matrix(on), past.notes()


def _day(access: Access, moment: datetime) -> date:
    return moment.astimezone(ZoneInfo(access.team.timezone)).date()


@dataclass
class _Past:
    """Tasks and crews go by name, as they do in the history."""

    cover_level: int
    people: dict[int, dict[str, Any]]
    tasks: dict[int, str]
    cells: dict[int, dict[int, Cell]]
    gone: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    """By noun, the names of those deleted since: their skills went without a line each."""
    has_erased: bool = False

    @staticmethod
    def of(access: Access) -> "_Past":
        team = matrix.load(access)
        tasks, crews = {t.id: t.name for t in team.tasks}, {c.id: c.name for c in team.crews}
        people = {
            worker.id: {
                "name": worker.name,
                "archived": worker.archived,
                "crew": crews.get(worker.crew_id or 0),
                "primary_task": tasks.get(worker.primary_task_id or 0),
            }
            for worker in workers.listing(access, archived=None)
        }
        return _Past(access.team.cover_level, people, tasks, team.cells)

    def undo_skill(self, line: Change, before: dict[str, Any]) -> None:
        if line.worker_id not in self.people:
            return
        name = line.label.removeprefix(f"{self.people[line.worker_id]['name']}: ")
        if (task := self._task_id(name)) is not None:
            if before.get("expires_on"):
                before["expires_on"] = date.fromisoformat(before["expires_on"])
            cell = self.cells[line.worker_id].pop(task, Cell())._replace(**before)
            if cell.level:
                self.cells[line.worker_id][task] = cell

    def undo_person(self, line: Change, before: dict[str, Any]) -> None:
        if line.action == "erased":
            self.has_erased = True
        elif line.worker_id not in self.people:
            self._undo_gone(line, before)
        elif line.action == "added":
            del self.people[line.worker_id]
        else:
            self.people[line.worker_id] |= before

    def undo_task(self, line: Change, before: dict[str, Any]) -> None:
        task = self._task_id(line.label)
        if task is None or line.action == "deleted":
            self._undo_gone(line, before)
        elif line.action == "added":
            del self.tasks[task]
        elif "name" in before:
            self.tasks[task] = before["name"]
            self._rename("primary_task", line.label, before["name"])

    def undo_crew(self, line: Change, before: dict[str, Any]) -> None:
        if line.action == "changed" and "name" in before:
            self._rename("crew", line.label, before["name"])

    def undo_team(self, _: Change, before: dict[str, Any]) -> None:
        self.cover_level = before.get("cover_level") or self.cover_level

    def _task_id(self, name: str | None) -> int | None:
        return next((task for task, own in self.tasks.items() if own == name), None)

    def _rename(self, column: str, new: str, old: str) -> None:
        for person in self.people.values():
            if person[column] == new:
                person[column] = old

    def _undo_gone(self, line: Change, before: dict[str, Any]) -> None:
        self.gone[line.subject].discard(line.label)
        if line.action != "added":
            self.gone[line.subject].add(before.get("name", line.label))

    def matrix(self, on: date) -> Matrix:
        present = {key: one for key, one in self.people.items() if not one["archived"]}
        names = dict.fromkeys(one["crew"] for one in present.values() if one["crew"])
        crew_ids = {name: number for number, name in enumerate(names, 1)}
        people = [
            Worker(
                id=key,
                name=one["name"],
                crew_id=crew_ids.get(one["crew"]),
                primary_task_id=self._task_id(one["primary_task"]),
            )
            for key, one in present.items()
        ]
        return Matrix(
            team=Team(cover_level=self.cover_level),
            on=on,
            workers=people,
            tasks=[Task(id=key, name=name) for key, name in self.tasks.items()],
            cells={
                key: {task: cell for task, cell in self.cells[key].items() if task in self.tasks}
                for key in present
            },
            barred={},
            crews=[Crew(id=number, name=name) for name, number in crew_ids.items()],
        )

    def notes(self) -> list[str]:
        gone = {noun: words.listed(sorted(names), 20) for noun, names in self.gone.items() if names}
        notes = [f"Not shown, as the {noun} has since been deleted: {gone[noun]}." for noun in gone]
        erased = "Someone has been erased since, and is not shown even if they were in the team."
        return notes + [erased] * self.has_erased


_UNDO = {
    Skill.noun: _Past.undo_skill,
    Worker.noun: _Past.undo_person,
    Task.noun: _Past.undo_task,
    Crew.noun: _Past.undo_crew,
    Team.noun: _Past.undo_team,
}
