"""The people of a matrix or a list."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from app import limits
from app.db.models.matrix import Task, Worker
from app.errors import Invalid
from app.services import editing, workers
from app.services.access import Access
from app.services.imports.options import ImportOptions
from app.services.imports.plan import Plan, differences, matched, plan_tasks
from app.services.workers import WorkerChange, WorkerFields
from app.sheets.records import People, Person


def plan_people(access: Access, plan: Plan, people: People, options: ImportOptions) -> None:
    tasks = plan_tasks(access, plan, tasks_named(people.workers))
    plan_workers(access, plan, people.workers, tasks, options)


def tasks_named(people: Sequence[Person]) -> Iterator[str]:
    for person in people:
        yield from filter(None, [person.primary, *(person.cannot_learn or ())])


def plan_workers(
    access: Access,
    plan: Plan,
    people: Sequence[Person],
    tasks: Mapping[str, Task],
    options: ImportOptions,
) -> dict[str, Worker]:
    """The worker for each name. One who is new has no id until the plan's steps have run."""
    everyone = workers.listing(access, archived=None, for_fields=True)
    stored = {worker.name: worker for worker in everyone}
    found = matched((person.name for person in people), stored)
    editing.require_room(access, Worker, limits.WORKERS, len(people) - len(found))
    kept = set(found.values())
    new, changes = [], []
    for person in people:
        said = _said(person, tasks)
        if worker := found.get(person.name):
            before = workers.fields_of(worker)
            if any(tasks[name] is worker.primary_task for name in person.unskilled):
                said.setdefault("primary", None)
            after = before.model_copy(update=said | {"archived": False})
            if detail := differences(_shown(before), _shown(after)):
                plan.tell("changed", Worker, worker.name, detail)
                changes.append((worker, said | {"archived": False}))
            continue
        shown = _shown(WorkerFields(name=person.name, **said))
        given = [
            f"{label} {text}"
            for label, text in shown.items()
            if text and (label != "hours" or "hours" in said)
        ]
        plan.tell("added", Worker, person.name, ", ".join(given))
        hours = options.hours if person.hours is None else person.hours
        worker = Worker(
            team_id=access.team.id, name=person.name, hours=hours, max_skills=person.max_skills
        )
        found[person.name] = worker
        new.append((worker, person))
        if person.cannot_learn:
            changes.append((worker, {"cannot_learn": said["cannot_learn"]}))

    absent = [worker for worker in stored.values() if worker not in kept and not worker.archived]
    if options.missing == "remove":
        for worker in absent:
            plan.tell("removed", Worker, worker.name, "archived, not deleted")
            changes.append((worker, {"archived": True}))
    else:
        plan.absent = [worker.name for worker in absent]

    def store() -> None:
        for worker, person in new:
            worker.primary_task = tasks[person.primary] if person.primary else None
            access.db.add(worker)
        access.db.flush()
        for worker, change in changes:
            workers.change(access, worker.id, WorkerChange.model_validate(change))

    plan.steps.append(store)
    return found


def _said(person: Person, tasks: Mapping[str, Task]) -> dict[str, Any]:
    if (person.max_skills or 0) > limits.TASKS:
        raise Invalid(f"The most skills of “{person.name}” cannot be over {limits.TASKS}.")
    barred = person.cannot_learn
    fields = {
        "hours": person.hours,
        "max_skills": person.max_skills,
        "primary": person.primary and tasks[person.primary].name,
        "cannot_learn": barred and list(dict.fromkeys(tasks[name].name for name in barred)),
    }
    return {name: value for name, value in fields.items() if value is not None}


def _shown(fields: WorkerFields) -> dict[str, str]:
    return {
        "hours": f"{fields.hours:.12g}",
        "most skills": "" if fields.max_skills is None else str(fields.max_skills),
        "primary task": fields.primary or "",
        "cannot learn": "; ".join(sorted(fields.cannot_learn)),
        "archived": "yes" if fields.archived else "",
    }
