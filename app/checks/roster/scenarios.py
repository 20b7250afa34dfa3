"""Whether scenarios are the document's: those that it lists, or likely draws from its demand."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from app.checks import chance
from app.checks.chance import Floats
from app.problems.base import CheckFailed
from app.problems.demand import Demand, Normal
from app.problems.roster.document import RosterProblem

Listed = Sequence[Mapping[str, Sequence[float]]]
_QUANTILES = np.array([0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98])


def demands(problem: RosterProblem, task: str) -> Sequence[Demand]:
    return (problem.demand or {}).get(task) or [0.0] * problem.intervals


def demand_is_drawn(problem: RosterProblem) -> bool:
    return any(chance.spread(d) for series in (problem.demand or {}).values() for d in series)


def as_array(problem: RosterProblem, listed: Listed) -> Floats:
    """[interval, scenario, task]"""
    none = [0.0] * problem.intervals
    table = [[scenario.get(task, none) for task in problem.task_names] for scenario in listed]
    return np.array(table, dtype=float).transpose(2, 0, 1)


def draw(
    problem: RosterProblem, listed: Listed | None, rng: np.random.Generator, count: int
) -> Floats:
    """[interval, scenario, task]. Listed scenarios take turns."""
    if listed:
        turns = np.resize(rng.permutation(len(listed)), count)
        return as_array(problem, [listed[turn] for turn in turns.tolist()])
    table = [[chance.draw(d, rng, count) for d in demands(problem, t)] for t in problem.task_names]
    return np.array(table).transpose(1, 2, 0)


def check_demand(problem: RosterProblem, listed: Listed | None, demand: Floats) -> None:
    if listed:
        given, used = _counted(as_array(problem, listed)), _counted(demand)
        turns = demand.shape[1] // len(listed)
        if used != {scenario: turns * count for scenario, count in given.items()}:
            raise CheckFailed("The figures do not rest on the given scenarios, counted equally.")
        return
    rng = np.random.default_rng(0)
    for index, task in enumerate(problem.task_names):
        ranks = [
            _ranks(given, demand[interval, :, index], rng, task)
            for interval, given in enumerate(demands(problem, task))
        ]
        drawn = np.array([each for each in ranks if each is not None])
        if drawn.size and not _are_uniform(drawn):
            raise CheckFailed(f"The scenarios of {task} are not likely draws from its demand.")


def _counted(demand: Floats) -> Counter[bytes]:
    return Counter((scenario + 0.0).tobytes() for scenario in demand.transpose(1, 0, 2))


def _ranks(given: Demand, drawn: Floats, rng: np.random.Generator, task: str) -> Floats | None:
    """Where in its distribution each draw lies: uniform from 0 to 1, for honest draws."""
    if isinstance(given, int | float) or not chance.spread(given):
        if (drawn == chance.stated_mean(given)).all():
            return None
    elif isinstance(given, Normal):
        if (drawn >= 0).all():
            return chance.at_most(given, drawn)
    elif (drawn == drawn.round().clip(0)).all():
        values, which = np.unique(drawn, return_inverse=True)
        below, up_to = (chance.at_most(given, values - less)[which] for less in (1, 0))
        return np.asarray(below + rng.random(len(drawn)) * (up_to - below))
    raise CheckFailed(f"A scenario gives {task} a demand that it cannot have.")


def _are_uniform(ranks: Floats) -> bool:
    """[interval, scenario], in each interval and in all.

    A stratified sample may use the same slices in every interval, and so be one draw off in all.
    """
    count = ranks.shape[1]
    for share in _QUANTILES:
        off = (ranks < share).mean(axis=1) - share
        if abs(off).max() > chance.share_slack(share, count):
            return False
        if abs(off.mean()) > chance.share_slack(share, ranks.size) + 1 / count:
            return False
    return True


def check_absence(
    problem: RosterProblem, comes: NDArray[np.bool_], worker: NDArray[np.int64]
) -> None:
    """`comes` is [scenario, shift worked], and `worker` says whose each shift is.

    A person's shifts may share one draw, and a stratified sample may be one scenario off for each.
    """
    if comes.size:
        rate, absent, shifts = problem.absence_rate, 1 - comes.mean(), np.bincount(worker)
        draws = len(comes) * int(shifts.sum() / shifts.max())
        slack = chance.share_slack(rate, draws) + 1 / len(comes) if rate else 0
        if abs(absent - rate) > slack:
            raise CheckFailed(f"The scenarios have {absent:.1%} absent, not {rate:.1%}.")
