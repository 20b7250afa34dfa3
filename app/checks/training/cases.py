"""That a case of absences and work can happen, and is as short as it says."""

from collections.abc import Iterable

import numpy as np

from app.checks.training.work import Work
from app.checks.verdict import require, require_close
from app.problems.base import CheckFailed, Training
from app.problems.training.documents import CoverProblem
from app.problems.training.results import Case


def check_case(
    problem: CoverProblem, work: Work, train: Iterable[Training], case: Case | None
) -> float:
    """Gives the hours that it leaves undone."""
    if case is None:
        raise CheckFailed("A shortfall lacks its worst case.")
    absent, short = set(case.absent), set(case.short_tasks)
    require(
        absent <= {worker.name for worker in problem.workers}
        and short <= set(problem.task_names)
        and set(case.mix) <= {product.name for product in problem.products},
        "A case names a person, task or product that does not exist.",
    )
    require(len(absent) <= problem.absences, "Too many people are away.")
    mix = np.array([case.mix.get(product.name, 0.0) for product in problem.products])
    require(mix.sum() <= work.workload + work.rounding, "The mix exceeds the workload.")
    require(all((mix >= 0) & (mix <= work.caps + work.rounding)), "A product exceeds its share.")
    blocks = mix[work.block > 0] / work.block[work.block > 0]
    require(np.allclose(blocks, blocks.round()), "The mix is not in whole blocks.")

    needed = float(mix @ work.parts @ [task in short for task in problem.task_names])
    trained = {training.worker for training in train if training.task in short}
    available = sum(
        worker.hours
        for worker in problem.workers
        if worker.name not in absent and (worker.name in trained or short & set(worker.skills))
    )
    require(needed > available, "The worst case is not short at all.")
    require_close(case.hours_needed, needed, "The hours that a case needs")
    require_close(case.hours_available, available, "The hours that a case has")
    return needed - available
