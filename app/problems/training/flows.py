"""Maximum flows from tasks to people, which clear most tasks of being in any short set."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from app.problems.training.arrays import Flags, Floats
from app.problems.training.findings import Findings

_WIDEST = 2**30 - 1  # SciPy's capacities have 32 bits


class Network:
    """Source, tasks, people, sink. People with the same skills are one node."""

    def __init__(self, skills: Flags, hours: Floats) -> None:
        self.knows, profile = np.unique(skills, axis=0, return_inverse=True)
        self.hours = np.bincount(profile.ravel(), hours)
        people, tasks = self.knows.shape
        self.task, self.person = np.nonzero(self.knows.T)
        self.sink = 1 + tasks + people
        self._tails = np.r_[np.zeros(tasks), 1 + self.task, 1 + tasks + np.arange(people)]
        heads = np.r_[1 + np.arange(tasks), 1 + tasks + self.person, np.full(people, self.sink)]
        self._heads = heads.astype(np.int32)
        self._starts = np.searchsorted(self._tails, np.arange(self.sink + 2)).astype(np.int32)

    def assign(self, work: Floats) -> tuple[Floats, Floats]:
        """Do as much of the work as can be done: hours per skill, and hours undone per task.

        Rounding is in the team's favour, by under 2e-9 of the work for each node.
        """
        hours = np.minimum(self.hours, work.sum())
        scale = 2.0 ** np.floor(np.log2(_WIDEST / max(work.max(), hours.max(), 1e-200)))
        wanted, hours = np.floor(work * scale), np.ceil(hours * scale)
        capacities = np.r_[wanted, np.full(len(self.task), _WIDEST), hours].astype(np.int32)
        graph = csr_array((capacities, self._heads, self._starts), shape=(self.sink + 1,) * 2)
        flow = maximum_flow(graph, 0, self.sink).flow
        first, last = flow.indptr[1], flow.indptr[1 + len(work)]
        given = flow.data[first:last][flow.indices[first:last] > 0].astype(float)
        undone = wanted - np.bincount(self.task, given, len(work))
        return given / scale, undone / scale

    def bottleneck(self, given: Floats, undone: Floats) -> Flags:
        """The tasks that compete with the undone ones for people: the minimum cut."""
        tasks, busy = len(undone), given > 0
        short = np.flatnonzero(undone > 0)
        tails = np.r_[np.zeros_like(short), 1 + self.task, 1 + tasks + self.person[busy]]
        heads = np.r_[1 + short, 1 + tasks + self.person, 1 + self.task[busy]]
        graph = csr_array((np.ones(len(tails)), (tails, heads)), shape=(self.sink,) * 2)
        reached = np.zeros(self.sink, dtype=bool)
        reached[breadth_first_order(graph, 0, return_predecessors=False)] = True
        return reached[1 : 1 + tasks]


def suspect_tasks(findings: Findings, network: Network, work: Floats) -> Flags:
    """The tasks that may be in a set short by more than the bar, given this work per task.

    A set is short by at most the work undone, plus what absences take, less its holders' idle
    hours. So a task whose holders are idle enough is cleared, which frees the hours spent on it
    and clears more. A flow with extra work on one task draws the idle hours to its holders.
    """
    cover, skills = findings.cover, findings.skills
    suspect, tried = work > 0, np.zeros(len(work), dtype=bool)
    holder_hours = network.hours @ network.knows
    while (suspect & ~tried).any():
        findings.check_time()
        most_lost = cover.most_lost(skills[:, suspect].any(axis=1))
        task = int(np.argmax(np.where(suspect & ~tried, holder_hours - work, -np.inf)))
        tried[task] = True
        asked = work * suspect
        asked[task] += most_lost
        given, undone = network.assign(asked)
        if undone.sum() > findings.bar:
            findings.offer(network.bottleneck(given, undone)[None])
        suspect[task] = undone.sum() > findings.bar
        while suspect.any():
            busy = np.bincount(network.person, given * suspect[network.task], len(network.hours))
            idle = np.bincount(network.task, (network.hours - busy)[network.person], len(work))
            cleared = suspect & (undone @ suspect + most_lost - idle <= findings.bar)
            if not cleared.any():
                break
            suspect &= ~cleared
    return suspect
