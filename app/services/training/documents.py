"""A stored team as a Cover or Training problem."""

from typing import Any, TypeVar

from app.db.models.matrix import Worker as StoredWorker
from app.errors import Invalid
from app.problems.base import Worker
from app.problems.training.documents import CoverProblem, LeveledBlocks, Product, Trainee
from app.services import matrix
from app.services.access import Access
from app.services.matrix import Matrix
from app.services.training.options import LimitOptions, ReadinessOptions
from app.services.training.readiness import Work, work_of

P = TypeVar("P", bound=CoverProblem)


def problem(access: Access, options: ReadinessOptions, kind: type[P], **more: Any) -> P:
    if options.on is not None and options.on < access.team.today:
        raise Invalid("Choose today or a later day.", "on")
    return state(matrix.load(access, options.on), work_of(access), options, kind, **more)


def state(team: Matrix, work: Work, options: ReadinessOptions, kind: type[P], **more: Any) -> P:
    team.require_people_and_tasks()
    work.require_known(options.shares)
    shares = work.shares | options.shares
    products = [
        Product(name=name, hours=hours, max_share=shares[name])
        for name, hours in work.hours().items()
    ]
    if not products:
        raise Invalid("No product has any hours. Give them some on the Products page.")
    leveled = LeveledBlocks(min_blocks=options.min_blocks, max_block_share=options.max_block_share)
    limits = options if isinstance(options, LimitOptions) else LimitOptions(kind=options.kind)
    stated = zip(team.workers, team.problem_workers(cover_only=True), strict=True)
    return kind(
        tasks=team.problem_tasks(),
        workers=[_trainee(team, row, worker, limits.renewal_share) for row, worker in stated],
        products=products,
        absences=team.team.absences if options.absences is None else options.absences,
        workload=options.workload or team.team.workload,
        blocks=leveled if options.blocks == "leveled" else options.blocks,
        max_spread=limits.max_spread,
        pinned=limits.pinned,
        ruled_out=limits.ruled_out,
        **more,
    )


def _trainee(team: Matrix, row: StoredWorker, worker: Worker, renewal_share: float) -> Trainee:
    """A learner pays for the levels still to climb, and a lapsed skill costs a renewal."""
    costs, lapsed, goal, cells = {}, [], team.team.cover_level, team.cells[row.id]
    for task in team.tasks:
        cell = cells.get(task.id)
        if cell is None or team.covers(cell):
            continue
        if cell.level >= goal:
            costs[task.name] = task.training_cost * renewal_share
            lapsed.append(task.name)
        elif not cell.has_expired(team.on):
            costs[task.name] = task.training_cost * (goal - cell.level) / goal
    # Someone already over their cap learns no more; that is no reason to refuse the whole plan.
    cap = None if worker.max_skills is None else max(worker.max_skills, len(worker.skills))
    return Trainee(**vars(worker) | {"max_skills": cap}, training_costs=costs, lapsed=lapsed)
