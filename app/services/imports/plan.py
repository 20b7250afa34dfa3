"""What an import would change, and the steps that change it."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, Protocol, TypeVar

from app import limits, words
from app.db.models.matrix import Task
from app.db.models.rosters import Roster
from app.services import editing, tasks
from app.services.access import Access
from app.sheets.cells.names import same_name

Action = Literal["removed", "changed", "added"]
ACTIONS: dict[Action, str] = {"added": "add", "changed": "change", "removed": "remove"}
MOST_LINES = 100
"""Of each action, in a preview."""
_SAID = {"amount": "volume"}
"""Where a manager's word is not the API's."""
T = TypeVar("T")


class Counted(Protocol):
    """A table's class, or anything else that says what one of it is called."""

    @property
    def noun(self) -> str: ...

    @property
    def plural(self) -> str | None: ...


@dataclass(frozen=True)
class Line:
    action: Action
    subject: str
    name: str
    detail: str

    @property
    def said(self) -> str:
        return _SAID.get(self.subject, self.subject)


class Plan:
    def __init__(self) -> None:
        self.counts: dict[Action, Counter[str]] = {action: Counter() for action in ACTIONS}
        """By action, then by noun."""
        self.warnings: list[str] = []
        self.absent: list[str] = []
        """The people or products that the file does not have, and that are kept."""
        self.steps: list[Callable[[], object]] = []
        self.notes: list[str] = []
        """What the team learns from the file."""
        self.roster: Roster | None = None
        """The draft, once the steps have made one."""
        self._lines: dict[Action, list[Line]] = {"removed": [], "changed": [], "added": []}
        self._plurals: dict[str, str | None] = {}
        self._digest = hashlib.sha256()

    def tell(
        self, action: Action, model: Counted, name: str, detail: str = "", count: int = 1
    ) -> None:
        if count:
            self.counts[action][model.noun] += count
            self._plurals[model.noun] = model.plural
            self._digest.update(repr((action, model.noun, name, detail, count)).encode())
            if len(self._lines[action]) < MOST_LINES:
                self._lines[action].append(Line(action, model.noun, name, detail))

    def vouch_for(self, content: object) -> None:
        """Let the fingerprint cover what no line shows."""
        self._digest.update(repr(content).encode())

    @property
    def lines(self) -> list[Line]:
        """What is lost comes first."""
        return [line for lines in self._lines.values() for line in lines]

    @property
    def is_abridged(self) -> bool:
        return any(len(lines) == MOST_LINES for lines in self._lines.values())

    @property
    def fingerprint(self) -> str:
        return self._digest.hexdigest()[:16]

    def sentence(self, *, done: bool = False) -> str:
        parts = [
            f"{action if done else verb} "
            + words.listed(
                words.counted(n, _SAID.get(noun, noun), self._plurals[noun])
                for noun, n in counts.items()
            )
            for action, verb in ACTIONS.items()
            if (counts := self.counts[action])
        ]
        if not parts:
            return "The team already has all that this file says."
        return f"{'The import' if done else 'Importing will'} {'; '.join(parts)}."


def matched(names: Iterable[str], stored: Mapping[str, T]) -> dict[str, T]:
    """What each of a file's names refers to, whatever its letter case and spacing."""
    wanted = dict.fromkeys(names)
    alike = {same_name(name): row for name, row in stored.items() if name not in wanted}
    found = {name: stored.get(name, alike.get(same_name(name))) for name in wanted}
    return {name: row for name, row in found.items() if row is not None}


def plan_tasks(
    access: Access, plan: Plan, names: Iterable[str], *, warn: bool = True
) -> dict[str, Task]:
    """The task for each name. One that is new has no id until the plan's steps have run."""
    wanted = list(dict.fromkeys(names))
    found = matched(wanted, tasks.by_name(access))
    new: dict[str, Task] = {}
    for name in wanted:
        if name not in found:
            found[name] = new.setdefault(name.lower(), Task(team_id=access.team.id, name=name))
    editing.require_room(access, Task, limits.TASKS, len(new))
    for task in new.values():
        plan.tell("added", Task, task.name)
    if new and editing.count(access, Task) and warn:
        listed = words.listed(task.name for task in new.values())
        plan.warnings.append(f"Not in the skill matrix, so nobody can do them yet: {listed}.")
    plan.steps += [lambda: access.db.add_all(new.values()), access.db.flush]
    return found


def differences(before: Mapping[str, str], after: Mapping[str, str]) -> str:
    """As “hours 160 → 120, primary task none → Sewing”."""
    return ", ".join(
        f"{label} {before.get(label) or 'none'} → {after.get(label) or 'none'}"
        for label in {**before, **after}
        if before.get(label, "") != after.get(label, "")
    )
