"""That a case of absences and work can happen, and is as short as it says."""

from collections.abc import Iterable

import numpy as np

from app.checks.chance import Floats
from app.checks.training import allocations
from app.checks.training.crews import by_crew, paces_of, posts_as_work
from app.checks.training.mixes import asked_for
from app.checks.training.work import Work, table
from app.checks.verdict import require, require_close
from app.problems.base import CheckFailed, Training
from app.problems.training.documents import CoverProblem
from app.problems.training.results import Case


def check_case(problem: CoverProblem, train: Iterable[Training], case: Case | None) -> float:
    """Gives the hours that it leaves undone, or the places that it leaves open."""
    if case is None:
        raise CheckFailed("A shortfall lacks its worst case.")
    if case.mix_index is not None and not case.posts:
        problem = _with_one_mix(asked_for(problem)[0], case.mix_index)
    crews = by_crew(problem)
    require(case.crew in crews, "A case does not name one of the team's crews.")
    crew = crews[case.crew]
    if case.posts:
        crew = _with_one_mix(posts_as_work(crew), case.mix_index)
    absent, short = set(case.absent), set(case.short_tasks)
    require(
        absent <= {worker.name for worker in crew.workers}
        and short <= set(crew.task_names)
        and set(case.mix) <= ({product.name for product in crew.products} or set(crew.task_names)),
        "A case names a person, task or product that does not exist.",
    )
    require(len(absent) <= crew.absences, "Too many people are away.")
    is_short = np.array([task in short for task in crew.task_names])
    work = _work_of(crew, case) * is_short
    hours = np.array([worker.hours * (worker.name not in absent) for worker in crew.workers])
    paces = table(crew, list(paces_of(crew, train).values())) * is_short
    needed, available, slack = float(work.sum()), float(hours[paces.any(axis=1)].sum()), 0.0
    is_slowed = ((paces > 0) & (paces < 1))[hours > 0].any()
    if is_slowed or (crew.count_productivity and case.hours_available < available):
        available = needed - float(allocations.undone(paces, hours[None], work[None])[0])
        slack = allocations.PRECISION * needed
    require(needed > available - slack, "The worst case is not short at all.")
    require_close(case.hours_needed, needed, "The hours that a case needs")
    require_close(case.hours_available, available, "The hours that a case has", slack)
    return case.shortfall if slack else needed - available


def _with_one_mix(problem: CoverProblem, place: int | None) -> CoverProblem:
    require(place in range(len(problem.mixes)), "A case does not say which of the mixes it is.")
    return problem.model_copy(update={"mixes": [problem.mixes[place or 0]]})


def _work_of(crew: CoverProblem, case: Case) -> Floats:
    """Hours per task."""
    if crew.mixes:
        require(case.mix_index is not None, "A case does not say which of the mixes it is.")
        listed, stated = table(crew, [crew.mixes[0], case.mix])
        require(np.allclose(stated, listed, rtol=1e-9), "The mix is not the one that it names.")
        return np.asarray(listed)
    work = Work(crew)
    mix = np.array([case.mix.get(product.name, 0.0) for product in crew.products])
    require(mix.sum() <= work.workload + work.rounding, "The mix exceeds the workload.")
    require(all((mix >= 0) & (mix <= work.caps + work.rounding)), "A product exceeds its share.")
    blocks = mix[work.block > 0] / work.block[work.block > 0]
    require(np.allclose(blocks, blocks.round()), "The mix is not in whole blocks.")
    return np.asarray(mix @ work.parts)
