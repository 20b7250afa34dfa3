"""The roster that a team works now, as a draft, with the people, shifts and leave that it needs."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Mapping

from app import words
from app.db.models.demand import TeamShift
from app.errors import Invalid
from app.services import editing, tasks, workers
from app.services.access import Access
from app.services.demand import shifts
from app.services.demand.shifts import ShiftChange, Shifts
from app.services.imports import memory
from app.services.imports.leave import add_leave
from app.services.imports.matrix import plan_matrix
from app.services.imports.options import ImportOptions
from app.services.imports.plan import Plan, matched
from app.services.imports.roster_codes import CodeReading, require_meanings
from app.services.questions.roster import usual_goal
from app.services.roster import documents, drafts, leave, published
from app.services.roster.frame import Frame
from app.sheets import records
from app.sheets.cells import words as cell_words
from app.sheets.schedules.leave import spells

FIRST_TASK = "General duties"
"""For a team without tasks: a roster and Today need one."""


class _Draft:
    noun = "draft roster"
    plural = None


def plan_roster(
    access: Access,
    plan: Plan,
    roster: records.Roster,
    codes: list[CodeReading],
    options: ImportOptions,
) -> None:
    require_meanings(codes)
    meaning = {code.code: code for code in codes}
    if not any(code.shift for code in codes):
        raise Invalid("Nobody works a shift in this file. For absences alone, import it as leave.")
    names = _plan_people(access, plan, roster, options)
    _plan_shifts(access, plan, codes)
    worked: dict[str, set[tuple[int, str]]] = {name: set() for name in names.values()}
    away: dict[str, set[dt.date]] = defaultdict(set)
    for duty in roster.days:
        if shift := meaning[duty.label].shift:
            worked[names[duty.worker]].add(((duty.date - roster.first_day).days, shift))
        elif meaning[duty.label].kind == "leave":
            away[names[duty.worker]].add(duty.date)
    _plan_leave(access, plan, away)
    dates = f"{words.short_day(roster.first_day)} to {words.day(roster.last_day)}"
    count = words.counted(sum(map(len, worked.values())), "shift")
    plan.tell("added", _Draft, dates, f"{count} to check and publish")
    plan.vouch_for(sorted((name, sorted(own)) for name, own in worked.items()))
    if published.in_force(access, roster.first_day, roster.last_day):
        plan.warnings.append("Once published, it replaces the published roster on these days.")

    def store() -> None:
        stored = shifts.stored(access)
        memory.remember_codes(
            access, {c.code: stored[c.shift] if c.shift else str(c.kind) for c in codes}
        )
        daily, days = shifts.list_shifts(access), (roster.last_day - roster.first_day).days + 1
        position = {shift.name: at for at, shift in enumerate(daily)}
        on_duty = {
            name: sorted(day * len(daily) + position[shift] for day, shift in own)
            for name, own in worked.items()
        }
        goal, interval = usual_goal(access), access.team.interval
        frame = Frame.of_days(roster.first_day, days, daily, goal, 0, interval)
        documents.state(access, frame)  # refuses a roster that could not be shown
        plan.roster = drafts.create(access, frame, on_duty)

    plan.steps.append(store)


def _plan_people(
    access: Access, plan: Plan, roster: records.Roster, options: ImportOptions
) -> dict[str, str]:
    """The team's spelling of each name in the file: `Lee, Ann` and `Ann Lee (RN)` are Ann Lee."""
    written = list(dict.fromkeys(duty.worker for duty in roster.days))
    stored = {worker.name: worker.name for worker in workers.listing(access, archived=None)}
    names = matched(written, stored)
    others = [name for name in stored if name not in set(names.values())]
    alike = Counter(map(_name_parts, others))
    alike += Counter(_name_parts(name) for name in written if name not in names)
    turned = {_name_parts(name): name for name in others if alike[_name_parts(name)] == 2}
    for name in written:
        names[name] = names.get(name) or turned.pop(_name_parts(name), name)
    new = [name for name in names.values() if name not in stored]
    has_tasks = bool(tasks.by_name(access))
    levels = {} if has_tasks else {FIRST_TASK: max(access.team.cover_level, 3)}
    people = [records.Person(names[name], dict(levels)) for name in written]
    kept = options.model_copy(update={"missing": "keep"})
    plan_matrix(access, plan, records.Matrix(list(levels), people), kept)
    if not has_tasks:
        plan.warnings.append(
            f"The team has no tasks yet, so everyone gets the task “{FIRST_TASK}”. Delete it once "
            "you have imported your skill matrix."
        )
    elif new:
        plan.warnings.append(
            f"Not in the team, and added without skills: {words.listed(new)}. If the team spells "
            "a name otherwise, mend the file first."
        )
    if plan.absent:
        plan.warnings.append(f"Not in the file, so without shifts: {words.listed(plan.absent)}.")
        plan.absent = []
    return names


def _name_parts(name: str) -> tuple[str, ...]:
    return tuple(sorted(cell_words.key(name.partition(" (")[0]).split())) or (name,)


def _plan_shifts(access: Access, plan: Plan, codes: list[CodeReading]) -> None:
    new = {
        code.shift: ShiftChange(name=code.shift, start=code.start, end=code.end)
        for code in codes
        if code.is_new and code.shift and code.start is not None and code.end is not None
    }
    editing.require_room(access, TeamShift, shifts.MOST_SHIFTS, len(new))
    for shift in new.values():
        plan.tell("added", TeamShift, shift.name, f"{shift.start:%H:%M} to {shift.end:%H:%M}")
    plan.warnings += [f"{c.note} It is read as “{c.shift}”, as before." for c in codes if c.note]
    if new and any(worker.contract_hours for worker in workers.listing(access)):
        plan.warnings.append(
            "New shifts count in full towards the contracts. Before you publish, enter any unpaid "
            "break under Demand, Shifts."
        )
    if new:
        kept = shifts.list_shifts(access) if shifts.rows(access) else []
        wanted = [*(ShiftChange(**vars(shift)) for shift in kept), *new.values()]
        plan.steps.append(lambda: shifts.replace(access, Shifts(shifts=wanted, version=None)))


def _plan_leave(access: Access, plan: Plan, away: Mapping[str, set[dt.date]]) -> None:
    """A roster shows only a part of a long absence, so stored leave stays as it is."""
    for row in leave.listing(access):
        if row.worker.name in away and not (row.start or row.end):
            away[row.worker.name].difference_update(
                [day for day in away[row.worker.name] if row.first <= day <= row.last]
            )
    add_leave(access, plan, [spell for name, days in away.items() for spell in spells(name, days)])
