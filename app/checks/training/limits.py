"""The manager's limits on a plan, as they are and as a way out would change them."""

from collections.abc import Sequence
from typing import Any

from app.checks.verdict import require
from app.problems.base import Training
from app.problems.training.documents import CoverProblem, TrainingProblem
from app.problems.training.results import Limit


def check_rules(problem: CoverProblem, train: Sequence[Training]) -> float:
    """Check the manager's limits on a plan, and give its cost."""
    workers = {worker.name: worker for worker in problem.workers}
    task_costs = {task.name: task.training_cost for task in problem.tasks}
    ruled_out = {(training.worker, training.task) for training in problem.ruled_out}
    known = {worker.name: set(worker.skills) for worker in problem.workers}
    cost = 0.0
    for name, task in ((training.worker, training.task) for training in train):
        require(name in workers and task in task_costs, f"There is no {name} or no {task}.")
        require(task not in known[name], f"{name} knows {task} already.")
        require(task not in workers[name].cannot_learn, f"{name} cannot learn {task}.")
        require((name, task) not in ruled_out, f"{task} is ruled out for {name}.")
        known[name].add(task)
        cost += workers[name].training_costs.get(task, task_costs[task])
    for pin in problem.pinned:
        require(pin.task in known[pin.worker], f"{pin.task} is pinned for {pin.worker}.")
    for name, worker in workers.items():
        within_cap = worker.max_skills is None or len(known[name]) <= worker.max_skills
        require(within_cap, f"{name} has too many skills.")
    if problem.max_spread is not None:
        counts = [len(tasks) for tasks in known.values()]
        require(max(counts) - min(counts) <= problem.max_spread, "The spread is too wide.")
    return cost


def relaxed(problem: TrainingProblem, changes: Sequence[Limit]) -> TrainingProblem:
    changed = problem.model_copy(deep=True)
    workers = {worker.name: worker for worker in changed.workers}
    for limit in changes:
        owner: Any = changed
        if limit.field in ("max_skills", "cannot_learn"):
            require(limit.worker in workers, f"There is no {limit.worker}.")
            owner = workers[limit.worker or ""]
        value = getattr(owner, limit.field)
        if limit.field == "cannot_learn":
            value = [task for task in value if task != limit.task]
        elif limit.field in ("ruled_out", "pinned"):
            value = [t for t in value if (t.worker, t.task) != (limit.worker, limit.task)]
        elif limit.field == "absences":
            value = int(limit.relaxed_to or 0)
        else:
            value = limit.relaxed_to
        setattr(owner, limit.field, value)
    return changed
