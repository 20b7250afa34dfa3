"""What a training costs. Every page takes its price from here."""

from app.db.models.matrix import Task, Worker
from app.services.matrix import Cell, Matrix
from app.services.training.aim import RENEWAL_SHARE as RENEWAL_SHARE


def effort(team: Matrix, cell: Cell, renewal_share: float = RENEWAL_SHARE) -> float:
    """The part of a full training: the levels still to climb, or else a renewal."""
    goal = team.trained_level
    if cell.level >= goal:
        return renewal_share
    return 1 if cell.has_expired(team.on) else (goal - cell.level) / goal


def price(team: Matrix, task: Task, cell: Cell, renewal_share: float = RENEWAL_SHARE) -> float:
    """Rounded, or two thirds of 1,200 would not be 800."""
    return round(task.training_cost * effort(team, cell, renewal_share), 9)


def own_prices(team: Matrix, worker: Worker, renewal_share: float) -> dict[str, float]:
    """By name, for the tasks of which this person has, or had, something."""
    cells = team.cells[worker.id]
    return {
        task.name: price(team, task, cell, renewal_share)
        for task in team.tasks
        if (cell := cells.get(task.id))
        and (cell.level >= team.trained_level or not cell.has_expired(team.on))
    }
