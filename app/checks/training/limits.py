"""The manager's limits on a plan, as they are and as a way out would change them."""

from collections.abc import Sequence
from typing import Any

from app.checks.training.crews import by_crew, paces_of
from app.checks.verdict import require
from app.problems.base import Training
from app.problems.training.documents import CoverProblem, TrainingProblem
from app.problems.training.results import Limit, MissingHolders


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
    for name, task in ((training.worker, training.task) for training in train):
        for first in [] if task in workers[name].lapsed else problem.prerequisites.get(task, []):
            require(first in known[name], f"{name} must know {first} to learn {task}.")
    for pin in problem.pinned:
        require(pin.task in known[pin.worker], f"{pin.task} is pinned for {pin.worker}.")
    for name, worker in workers.items():
        within_cap = worker.max_skills is None or len(known[name]) <= worker.max_skills
        require(within_cap, f"{name} has too many skills.")
    if problem.max_spread is not None:
        counts = [len(tasks) for tasks in known.values()]
        require(max(counts) - min(counts) <= problem.max_spread, "The spread is too wide.")
    return cost


def missing_holders(problem: CoverProblem, train: Sequence[Training]) -> list[MissingHolders]:
    missing = []
    for name, crew in by_crew(problem).items():
        known = paces_of(crew, train).values()
        for task in problem.task_names:
            holders, least = sum(task in each for each in known), crew.min_holders.get(task, 0)
            if holders < least:
                missing.append(
                    MissingHolders(task=task, holders=holders, min_holders=least, crew=name)
                )
    return missing


def relaxed(problem: TrainingProblem, changes: Sequence[Limit]) -> TrainingProblem:
    changed = problem.model_copy(deep=True)
    workers = {worker.name: worker for worker in changed.workers}
    crews = {crew.name: crew for crew in changed.crews}
    for limit in changes:
        if limit.field == "mixes":
            changed.set_aside_beyond_hours = True
            continue
        require(limit.crew is None or limit.crew in crews, f"There is no crew {limit.crew}.")
        owner: Any = crews.get(limit.crew or "", changed)
        if limit.field in ("max_skills", "cannot_learn"):
            require(limit.worker in workers, f"There is no {limit.worker}.")
            owner = workers[limit.worker or ""]
        value = getattr(owner, limit.field)
        if limit.field == "cannot_learn":
            value = [task for task in value if task != limit.task]
        elif limit.field in ("ruled_out", "pinned"):
            value = [t for t in value if (t.worker, t.task) != (limit.worker, limit.task)]
        elif limit.field == "min_holders":
            value = value | {limit.task: int(limit.relaxed_to or 0)}
        elif limit.field == "posts":
            value = []
        elif limit.field == "absences":
            value = int(limit.relaxed_to or 0)
        else:
            value = limit.relaxed_to
        setattr(owner, limit.field, value)
    return changed
