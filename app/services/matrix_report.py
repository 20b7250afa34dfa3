"""A stored team's skill-matrix report."""

from collections import defaultdict
from dataclasses import replace
from zoneinfo import ZoneInfo

from pydantic import BaseModel, Field

from app import words
from app.db.models.matrix import Crew, Worker
from app.problems.base import require_known
from app.problems.dates import Day
from app.reports.matrix import Expiry, PersonSkills, SkillMatrix, TaskHolders, matrix_report
from app.reports.model import Report
from app.reports.training_record import OpenTraining, SignOff
from app.services import answers, matrix, past_matrix, runs, standing
from app.services.access import Access
from app.services.matrix import NO_CREW, Matrix
from app.services.needs import Needs
from app.services.skills import CAN_TEACH, LEVEL_NAMES
from app.services.training import plans, records, wording


class ReportOptions(BaseModel):
    crew: str | None = Field(default=None, description="Only this crew, by name.")
    evidence: bool = Field(default=False, description="Add who signed each skill off, and when.")
    on: Day | None = Field(default=None, description="As it was recorded at the end of that day.")


def report(access: Access, options: ReportOptions | None = None) -> Report:
    options = options or ReportOptions()
    is_past = options.on not in (None, access.team.today)
    whole, notes = (
        past_matrix.load(access, options.on)
        if options.on and is_past
        else (matrix.load(access), [])
    )
    parts = [(crew, part) for crew, part in whole.by_crew() if part.workers or not whole.crews]
    if options.crew:
        require_known([options.crew], [_name(crew) for crew, _ in whole.by_crew()], "crew", "crew")
        parts = [(crew, part) for crew, part in whole.by_crew() if _name(crew) == options.crew]
    team = replace(whole, workers=[worker for _, part in parts for worker in part.workers])
    needs = Needs(whole, None) if is_past else Needs.of(access, whole)
    task_names = {task.id: task.name for task in team.tasks}
    return matrix_report(
        SkillMatrix(
            team=", ".join(filter(None, [access.team.name, options.crew])),
            date=team.on,
            people=[
                _person(team, worker, crew, task_names)
                for crew, part in parts
                for worker in part.workers
            ],
            level_names=LEVEL_NAMES,
            cover_level=team.team.cover_level,
            tasks=[row for crew, part in parts for row in _tasks(part, crew, needs)],
            expiries=[
                Expiry(worker.name, task.name, cell.expires_on, cell.has_expired(team.on))
                for worker, task, cell in team.filled()
                if cell.expires_on and (cell.has_expired(team.on) or cell.expires_soon(team.on))
            ],
            trainings=[] if is_past else _planned_trainings(access, team),
            verdict="" if is_past else _verdict(access, of_more=bool(options.crew)),
            evidence=_evidence(access, team) if options.evidence else None,
            printed_on=access.team.today,
            gaps=notes,
        )
    )


def _name(crew: Crew | None) -> str:
    return crew.name if crew else NO_CREW


def _person(
    team: Matrix, worker: Worker, crew: Crew | None, task_names: dict[int, str]
) -> PersonSkills:
    cells = [(task_names[task_id], cell) for task_id, cell in team.cells[worker.id].items()]
    return PersonSkills(
        worker.name,
        levels={task: cell.level for task, cell in cells},
        primary=task_names.get(worker.primary_task_id or 0),
        productivities={task: cell.productivity for task, cell in cells if cell.productivity},
        expiry_dates={task: cell.expires_on for task, cell in cells if cell.expires_on},
        crew=crew.name if crew else None,
    )


def _tasks(team: Matrix, crew: Crew | None, needs: Needs) -> list[TaskHolders]:
    needed, name = needs.by_task_id(crew), _name(crew) if team.crews else None
    alone = bool(crew or not team.crews)
    holders, teachers = defaultdict(list), defaultdict(list)
    for worker, task, cell in team.filled():
        if team.covers(cell):
            holders[task.id].append(worker.name)
            if cell.level == CAN_TEACH:
                teachers[task.id].append(worker.name)
    return [
        TaskHolders(
            task.name, needed.get(task.id), holders[task.id], teachers[task.id], name, alone
        )
        for task in team.tasks
    ]


def _planned_trainings(access: Access, team: Matrix) -> list[OpenTraining]:
    """Those on record, then the rest of the latest plan, for the people and tasks on show."""
    planned = {pair: records.as_open(row) for pair, row in records.open_ones(access).items()}
    plan = answers.solved(access.team, runs.latest(access, "training", answered=True))
    for line in plans.progress(access, plan).left if plan else []:
        planned.setdefault((line.worker, line.task), OpenTraining(line.worker, line.task))
    people, tasks = {worker.name for worker in team.workers}, {task.name for task in team.tasks}
    return [one for one in planned.values() if one.person in people and one.task in tasks]


def _evidence(access: Access, team: Matrix) -> list[SignOff]:
    """For each skill at the level of cover, the latest sign-off that was on record by that day."""
    latest = {
        (row.worker_id, row.task_id): records.as_sign_off(row)
        for row in reversed(records.listing(access))
        if row.signed_on and (row.entered_on or row.signed_on) <= team.on
    }
    found = []
    for worker, task, cell in team.filled():
        if cell.level >= team.team.cover_level:
            held = SignOff(worker.name, task.name, cell.level, cell.expires_on)
            signed = replace(
                latest.get((worker.id, task.id), held), person=worker.name, task=task.name
            )
            if (signed.level, signed.expires_on) != (cell.level, cell.expires_on):
                until = (
                    f"until {words.day(cell.expires_on)}" if cell.expires_on else "without expiry"
                )
                since = f"Since changed, without a sign-off, to level {cell.level} {until}."
                signed = replace(signed, note=" ".join(filter(None, [signed.note, since])))
            if cell.has_expired(team.on):
                signed = replace(signed, note=f"Expired. {signed.note or ''}".strip())
            found.append(signed)
    return found


def _verdict(access: Access, of_more: bool) -> str:
    """Its sentence says so if the check was made for another day."""
    verdict = standing.cover_verdict(access)
    if verdict is None:
        return "Cover has not been checked yet."
    check = answers.answered(access, verdict.run_id)
    day = check.run.created_at.astimezone(ZoneInfo(access.team.timezone)).date()
    if verdict.outdated:
        return f"Cover was last checked on {words.day(day)}, and the team has changed since."
    checked = f"Checked on {words.day(day)}{' for all crews' * of_more}"
    return f"{verdict.sentence} ({checked}, {wording.with_away(check.problem)}.)"
