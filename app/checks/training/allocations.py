"""Where paces differ: a linear programme for each mix and each choice of people away."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import block_array, csr_array, identity, kron

from app.checks.chance import Floats
from app.problems.base import CheckFailed

PRECISION = 1e-7
"""Of a mix's hours: the LP solver's."""
_VARIABLES_AT_ONCE = 5_000


def undone(paces: Floats, hours: Floats, work: Floats) -> Floats:
    """Per row of people's hours and of tasks' work, the least that is left undone."""
    person, task = np.nonzero(paces)
    if not len(person):
        return np.asarray(work.sum(axis=1))
    skill, scale = np.arange(len(person)), work.sum(axis=1, keepdims=True) / len(paces) + 1e-300
    time_taken = csr_array((1 / paces[person, task], (person, skill)), (len(paces), len(skill)))
    work_done = csr_array((np.ones(len(skill)), (task, skill)), (paces.shape[1], len(skill)))
    one_case = block_array([[time_taken], [work_done]])
    limits, done = np.minimum(np.c_[hours, work] / scale, 1e15), []
    for part in np.array_split(
        limits, min(len(limits) * len(skill) // _VARIABLES_AT_ONCE + 1, len(limits))
    ):
        cases = kron(identity(len(part)), one_case, "csr")
        answer = linprog(-np.ones(cases.shape[1]), A_ub=cases, b_ub=part.ravel())
        if not answer.success:
            raise CheckFailed(f"The work could not be allocated: {answer.message}")
        done.append(answer.x.reshape(len(part), -1).sum(axis=1))
    return np.asarray(np.maximum(work.sum(axis=1) - np.concatenate(done) * scale[:, 0], 0))


def worst_undone(
    paces: Floats, hours: Floats, absences: int, work: Floats, variables: int
) -> tuple[Floats, int]:
    """Per mix, the most undone over the absences tried; and for how many of the mixes, from the
    first on, all were tried. The programmes have about so many variables in all."""
    most = max(variables // max(int(np.count_nonzero(paces)), 1), 1)
    rates = paces * hours[:, None]
    choices = list(
        islice(_absent(rates, absences, np.argsort(-rates.sum(axis=1)).tolist()), most + 1)
    )
    tried_all = len(choices) <= most
    if not tried_all:
        choices = choices[: max(most // len(work), 1)]
    present = np.array([np.isin(np.arange(len(hours)), away, invert=True) for away in choices])
    mixes, worst = work[: most // len(choices)], np.zeros(len(work))
    short = undone(paces, np.tile(present * hours, (len(mixes), 1)), mixes.repeat(len(present), 0))
    worst[: len(mixes)] = short.reshape(len(mixes), -1).max(axis=1)
    return worst, len(mixes) if tried_all else 0


def _absent(rates: Floats, count: int, people: list[int]) -> Iterator[list[int]]:
    """Nobody is away while someone is at work who does as much of every task: that is no worse."""
    if not count:
        yield []
        return
    while len(people) >= count:
        first, *people = people
        yield from ([first, *others] for others in _absent(rates, count - 1, people))
        people = [person for person in people if (rates[person] > rates[first]).any()]
