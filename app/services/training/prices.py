"""What a training costs. Every page takes its price from here."""

from app.db.models.matrix import Task, Worker
from app.services.matrix import Cell, Matrix
from app.services.training.aim import RENEWAL_SHARE as RENEWAL_SHARE


def price(team: Matrix, task: Task, cell: Cell, renewal_share: float = RENEWAL_SHARE) -> float:
    """A learner pays for the levels still to climb, and someone who has been there a renewal."""
    goal = team.trained_level
    if cell.level >= goal:
        return task.training_cost * renewal_share
    if cell.has_expired(team.on):
        return task.training_cost
    return task.training_cost * (goal - cell.level) / goal


def own_prices(team: Matrix, worker: Worker, renewal_share: float) -> dict[str, float]:
    """By name, for the tasks of which this person has, or had, something."""
    cells = team.cells[worker.id]
    return {
        task.name: price(team, task, cell, renewal_share)
        for task in team.tasks
        if (cell := cells.get(task.id))
        and (cell.level >= team.trained_level or not cell.has_expired(team.on))
    }
