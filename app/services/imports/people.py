"""The people of a matrix or a list."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from app import limits
from app.db.models.matrix import Crew, Task, Worker
from app.errors import Invalid
from app.services import contracts, crews, editing, workers
from app.services.access import Access
from app.services.imports.options import ImportOptions
from app.services.imports.plan import Plan, differences, matched, plan_tasks
from app.services.workers import WorkerChange, WorkerFields
from app.sheets.cells.names import same_name
from app.sheets.records import People, Person

_FOLLOWING = (
    "These hours are read as for the weeks that Cover looks at, and contracts will follow them. "
    "If they are for a week, head the column “Contract hours”."
)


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
    crew_names = _plan_crews(access, plan, people)
    new, changes = [], []
    for person in people:
        said = _said(person, tasks, options)
        said |= {"crew": crew_names[person.crew]} if person.crew else {}
        if worker := found.get(person.name):
            before = workers.fields_of(worker)
            if any(tasks[name] is worker.primary_task for name in person.unskilled):
                said.setdefault("primary", None)
            after = before.model_copy(update=said | {"archived": False})
            if "hours" in said and said["hours"] != before.hours:
                after.contract_hours = None  # it follows the hours, which are shown in its place
                if before.contract_hours is not None and _FOLLOWING not in plan.warnings:
                    plan.warnings.append(_FOLLOWING)
            if detail := differences(_shown(before), _shown(after)):
                plan.tell("changed", Worker, worker.name, detail)
                changes.append((worker, said | {"archived": False}))
            continue
        shown = _shown(WorkerFields(name=person.name, **said))
        given = [
            f"{label} {text}"
            for label, text in shown.items()
            if text and (label != "hours" or said.keys() & {"hours", "contract_hours"})
        ]
        plan.tell("added", Worker, person.name, ", ".join(given))
        hours = said.get("hours", options.hours)
        worker = Worker(
            team_id=access.team.id, name=person.name, hours=hours, max_skills=person.max_skills
        )
        found[person.name] = worker
        new.append((worker, person, said.get("contract_hours")))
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
        if any(_contract(person, options) is not None for person in people):
            with_contract = {found[p.name] for p in people if _contract(p, options) is not None}
            leaving = set(absent) if options.missing == "remove" else set()
            staying = {w for w in stored.values() if not w.archived} - leaving
            contracts.settle_period(access, all_weekly=staying <= with_contract)
        made = {name: crews.named(access, name) for name in dict.fromkeys(crew_names.values())}
        for worker, person, contract in new:
            worker.crew = made[crew_names[person.crew]] if person.crew else None
            if contract is not None:
                contracts.set_contract(access, worker, contract)
            elif person.hours is None and options.hours == contracts.USUAL_HOURS:
                worker.hours = contracts.usual_hours(access.team)
            worker.primary_task = tasks[person.primary] if person.primary else None
            access.db.add(worker)
        access.db.flush()
        for worker, change in changes:
            workers.change(access, worker.id, WorkerChange.model_validate(change))

    plan.steps.append(store)
    return found


def _plan_crews(access: Access, plan: Plan, people: Sequence[Person]) -> dict[str, str]:
    """The team's spelling of each crew in the file."""
    written = dict.fromkeys(person.crew for person in people if person.crew)
    found = matched(written, {crew.name: crew.name for crew in crews.listing(access)})
    new: dict[str, str] = {}
    for name in written:
        found[name] = found.get(name) or new.setdefault(same_name(name), name)
    editing.require_room(access, Crew, crews.MOST, len(new))
    for name in new.values():
        plan.tell("added", Crew, name)
    return found


def _contract(person: Person, options: ImportOptions) -> float | None:
    if person.contract_hours is None and person.fte is not None:
        return round(person.fte * options.full_time_hours, 2)
    return person.contract_hours


def _said(person: Person, tasks: Mapping[str, Task], options: ImportOptions) -> dict[str, Any]:
    if (person.max_skills or 0) > limits.TASKS:
        raise Invalid(f"The most skills of “{person.name}” cannot be over {limits.TASKS}.")
    barred, contract = person.cannot_learn, _contract(person, options)
    fields = {
        "hours": person.hours if contract is None else None,
        "contract_hours": contract,
        "max_skills": person.max_skills,
        "primary": person.primary and tasks[person.primary].name,
        "cannot_learn": barred and list(dict.fromkeys(tasks[name].name for name in barred)),
    }
    return {name: value for name, value in fields.items() if value is not None}


def _shown(fields: WorkerFields) -> dict[str, str]:
    contract = fields.contract_hours
    return {
        "hours": f"{fields.hours:.12g}" if contract is None else f"{contract:.12g} a week",
        "crew": fields.crew or "",
        "most skills": "" if fields.max_skills is None else str(fields.max_skills),
        "primary task": fields.primary or "",
        "cannot learn": "; ".join(sorted(fields.cannot_learn)),
        "archived": "yes" if fields.archived else "",
    }
