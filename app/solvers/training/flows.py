"""Maximum flows from tasks to people, which clear most tasks of being in any short set."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from app.solvers.training.arrays import Flags, Floats, overlaps
from app.solvers.training.findings import Findings

_WIDEST = 2**30 - 1  # SciPy's capacities have 32 bits
_EDGES_AT_ONCE = 60_000


class Network:
    """Source, tasks, people, sink. People with the same skills are one node.

    Each row of work gets a copy of the tasks and people, so that one call routes many rows.
    """

    def __init__(self, skills: Flags, hours: Floats) -> None:
        self.knows, profile = np.unique(skills, axis=0, return_inverse=True)
        self.hours = np.bincount(profile.ravel(), hours)
        self.task, self.person = np.nonzero(self.knows.T)
        self.rows_at_once = max(1, _EDGES_AT_ONCE // (len(self.task) + len(self.hours)))

    def assign(self, work: Floats) -> "Assignment":
        """Do as much of each row of work as can be done.

        Rounding is in the team's favour, by under 2e-9 of the row's work for each node.
        """
        hours = np.minimum(self.hours, work.sum(axis=1, keepdims=True))
        largest = np.maximum(np.c_[work, hours].max(axis=1, keepdims=True), 1e-200)
        scale = 2.0 ** np.floor(np.log2(_WIDEST / largest))
        wanted = np.floor(work * scale)
        row, skill = np.nonzero(wanted[:, self.task])
        task = row * work.shape[1] + self.task[skill]
        person = row * len(self.hours) + self.person[skill]

        first_person, sink = 1 + work.size, 1 + work.size + hours.size
        tails = np.r_[np.zeros(work.size, dtype=int), 1 + task, np.arange(first_person, sink)]
        heads = np.r_[np.arange(1, first_person), first_person + person, np.full(hours.size, sink)]
        limits = np.r_[wanted.ravel(), np.full(len(task), _WIDEST), np.ceil(hours * scale).ravel()]
        starts = np.r_[0, np.bincount(tails, minlength=sink + 1).cumsum()]
        parts = (part.astype(np.int32) for part in (limits, heads, starts))
        flow = maximum_flow(csr_array(tuple(parts), shape=(sink + 1, sink + 1)), 0, sink).flow
        from_tasks = slice(flow.indptr[1], flow.indptr[first_person])
        given = flow.data[from_tasks][flow.indices[from_tasks] > 0]
        undone = wanted - np.bincount(task, given, work.size).reshape(work.shape)
        return Assignment(self, task, person, given / scale[row, 0], undone / scale)


class Assignment:
    """The hours that each person gives each task, and the work that is left undone."""

    def __init__(
        self, network: Network, task: np.ndarray, person: np.ndarray, given: Floats, undone: Floats
    ) -> None:
        self.network, self.task, self.person = network, task, person
        self.given, self.undone = given, undone
        self._people = len(undone) * len(network.hours)

    def idle(self, tasks: Flags) -> Floats:
        """Per task, the hours that its holders do not spend on these tasks."""
        busy = np.bincount(self.person, self.given * tasks.ravel()[self.task], self._people)
        idle: Floats = (self.network.hours - busy.reshape(len(tasks), -1)) @ self.network.knows
        return idle

    def bottlenecks(self) -> Flags:
        """Per row, the tasks that compete for people with the undone ones: the minimum cut."""
        busy, short = self.given > 0, np.flatnonzero(self.undone > 0)
        task, person = 1 + self.task, 1 + self.undone.size + self.person
        edges = (
            np.r_[np.zeros_like(short), task, person[busy]],
            np.r_[1 + short, person, task[busy]],
        )
        nodes = 1 + self.undone.size + self._people
        graph = csr_array((np.ones(len(edges[0])), edges), shape=(nodes, nodes))
        reached = np.zeros(nodes, dtype=bool)
        reached[breadth_first_order(graph, 0, return_predecessors=False)] = True
        return reached[1 : 1 + self.undone.size].reshape(self.undone.shape)


def suspect_tasks(findings: Findings, network: Network, work: Floats) -> Flags:
    """Per row of work, the tasks that may be in a set short by more than the bar.

    A set is short by at most the work undone, plus what absences take, less its holders' idle
    hours. So a task whose holders are idle enough is cleared, which frees the hours spent on it
    and clears more. A flow with extra work on a few tasks draws the idle hours to their holders.
    """
    cover = findings.cover
    suspects = work > 0
    untried, alone = suspects.copy(), np.zeros(len(work), dtype=bool)
    while len(rows := np.flatnonzero((suspects & untried).any(axis=1))):
        findings.check_time()
        suspect, asked = suspects[rows], (work * suspects)[rows]
        holders = overlaps(suspect, findings.skills) > 0
        hours_left = cover.hours_left(holders)
        most_lost = (holders @ cover.hours - hours_left)[:, None]
        room = (hours_left - asked.sum(axis=1))[:, None] / np.maximum(most_lost, 1e-200)
        rank = np.argsort(np.argsort(-asked * untried[rows], axis=1), axis=1)
        pressed = suspect & untried[rows] & (rank <= np.maximum(room / 2, 0) * ~alone[rows, None])

        assignment = network.assign(asked + pressed * most_lost)
        undone = assignment.undone.sum(axis=1)
        if (undone > findings.bar).any():
            findings.offer(assignment.bottlenecks()[undone > findings.bar])
        stuck = undone > findings.bar
        suspect &= ~pressed | stuck[:, None]
        untried[rows] &= ~pressed | (pressed.sum(axis=1) > 1)[:, None]
        alone[rows] |= stuck
        while True:
            undone = (assignment.undone * suspect).sum(axis=1, keepdims=True)
            cleared = suspect & (undone + most_lost - assignment.idle(suspect) <= findings.bar)
            if not cleared.any():
                break
            suspect &= ~cleared
        suspects[rows] = suspect
    return suspects
