"""A stored team's skill-matrix report."""

from collections import defaultdict

from app import words
from app.db.models.matrix import Worker
from app.reports.matrix import Expiry, PersonSkills, SkillMatrix, TaskHolders, matrix_report
from app.reports.model import Report
from app.services import answers, matrix, runs
from app.services.access import Access
from app.services.matrix import Matrix
from app.services.needs import Needs
from app.services.skills import LEVEL_NAMES
from app.services.training import plans, wording

_CAN_TEACH = len(LEVEL_NAMES) - 1


def report(access: Access) -> Report:
    team = matrix.load(access)
    task_names = {task.id: task.name for task in team.tasks}
    expiries = [
        Expiry(worker.name, task.name, cell.expires_on, cell.has_expired(team.on))
        for worker, task, cell in team.filled()
        if cell.expires_on and (cell.has_expired(team.on) or cell.expires_soon(team.on))
    ]
    return matrix_report(
        SkillMatrix(
            team=access.team.name,
            date=team.on,
            people=[_person(team, worker, task_names) for worker in team.workers],
            level_names=LEVEL_NAMES,
            cover_level=access.team.cover_level,
            tasks=_tasks(team, Needs.of(access, team).by_task_id()),
            expiries=expiries,
            trainings=_planned_trainings(access, team),
            verdict=_verdict(access),
        )
    )


def _person(team: Matrix, worker: Worker, task_names: dict[int, str]) -> PersonSkills:
    cells = [(task_names[task_id], cell) for task_id, cell in team.cells[worker.id].items()]
    return PersonSkills(
        worker.name,
        levels={task: cell.level for task, cell in cells},
        primary=task_names.get(worker.primary_task_id or 0),
        productivities={task: cell.productivity for task, cell in cells if cell.productivity},
        expiry_dates={task: cell.expires_on for task, cell in cells if cell.expires_on},
    )


def _tasks(team: Matrix, needed: dict[int, int]) -> list[TaskHolders]:
    holders, teachers = defaultdict(list), defaultdict(list)
    for worker, task, cell in team.filled():
        if team.covers(cell):
            holders[task.id].append(worker.name)
            if cell.level == _CAN_TEACH:
                teachers[task.id].append(worker.name)
    return [
        TaskHolders(task.name, needed.get(task.id), holders[task.id], teachers[task.id])
        for task in team.tasks
    ]


def _planned_trainings(access: Access, team: Matrix) -> list[tuple[str, str]]:
    """What is left of the latest plan, for the people and tasks that are still there."""
    plan = answers.solved(access.team, runs.latest(access, "training", answered=True))
    left = plans.progress(access, plan).left if plan else []
    people, tasks = {worker.name for worker in team.workers}, {task.name for task in team.tasks}
    return [
        (line.worker, line.task) for line in left if line.worker in people and line.task in tasks
    ]


def _verdict(access: Access) -> str:
    check = answers.solved(access.team, runs.latest(access, "stress-test", answered=True))
    if check is None:
        return "Cover has not been checked yet."
    checked = (
        f"Checked on {words.day(check.run.created_at)}, {wording.away(check.problem.absences)}"
    )
    changed = "; the team has changed since" if runs.is_outdated(access.db, check.run) else ""
    return f"{answers.summary(check).sentence} ({checked}{changed}.)"
