"""Hall's condition: the people who know any of a set of tasks, less the absent, have its hours."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from app.checks.chance import Floats
from app.checks.training import task_sets
from app.checks.training.task_sets import Flags
from app.checks.training.work import Work
from app.checks.verdict import Verdict
from app.problems.base import PROVEN_GAP, CheckFailed, Training
from app.problems.training.documents import CoverProblem

_TASKS_AT_LEISURE = 26
_CELLS_AT_ONCE = 1_000_000
_MOST_KNAPSACKS = 20_000


@dataclass
class Worst:
    shortfall: float
    """In hours: the largest found, or the least that was looked for."""
    is_proven: bool = True
    """No set is shorter."""
    sets_tried: int = 0


class Team:
    def __init__(
        self, problem: CoverProblem, train: Iterable[Training] = (), thorough: bool = False
    ) -> None:
        self.work, self.absences = Work(problem), problem.absences
        self.most_tasks = _TASKS_AT_LEISURE if thorough else task_sets.TASKS_AT_ONCE
        trained = {(training.worker, training.task) for training in train}
        workers = sorted(problem.workers, key=lambda worker: -worker.hours)
        self.hours: Floats = np.array([worker.hours for worker in workers], dtype=float)
        """The longest-working come first."""
        self.skills: Flags = np.array(
            [
                [task in w.skills or (w.name, task) in trained for task in problem.task_names]
                for w in workers
            ]
        )
        self.rounding = self.work.rounding * 2 * (1 + sum(self.skills.shape))
        """Hours. The solver's flows are whole numbers, which hide this much at the most."""

    def worst(self, above: float) -> Worst:
        found, knapsacks = Worst(above), 0
        for sets in self._sets(found):
            found.sets_tried += len(sets)
            available = self._available(sets)
            at_most = self.work.at_most(sets) - available
            if not self.work.block.any():
                found.shortfall = max(found.shortfall, float(at_most.max()))
                continue
            for index in np.argsort(-at_most):
                if at_most[index] <= found.shortfall:
                    break
                if (knapsacks := knapsacks + 1) > _MOST_KNAPSACKS:
                    found.is_proven = False
                    return found
                enough = available[index] + found.shortfall
                hours, complete = self.work.in_blocks(sets[index], enough)
                found.shortfall += hours - enough
                found.is_proven &= complete
        return found

    def _sets(self, found: Worst) -> Iterator[Flags]:
        batches: Iterable[Flags]
        if self.skills.shape[1] <= self.most_tasks:
            bar = found.shortfall - self.hours[: self.absences].sum() - self.work.rounding
            batches = task_sets.every_set(self.work, self.skills, self.hours, bar)
        elif (sets := task_sets.sets_by_people(self.skills)) is not None:
            batches = [sets]
        else:
            found.is_proven = False
            batches = task_sets.likely_sets(self.work, self.skills, self.hours)
        rows = _CELLS_AT_ONCE // max(*self.skills.shape, len(self.work.caps))
        for batch in batches:
            yield from (batch[first : first + rows] for first in range(0, len(batch), rows))

    def _available(self, sets: Flags) -> Floats:
        """The hours of each set's holders, with the longest-working of them away."""
        holds = sets.astype(np.float32) @ self.skills.T.astype(np.float32) > 0
        return np.asarray((holds & (holds.cumsum(axis=1) > self.absences)) @ self.hours)


def check_cover(
    problem: CoverProblem, train: Iterable[Training], shortfall: float, thorough: bool = False
) -> Verdict:
    """That no absences and no mix leave the trained team shorter than this many hours."""
    team = Team(problem, train, thorough)
    allowed = shortfall * (1 + PROVEN_GAP) + team.rounding
    worst = team.worst(allowed)
    if worst.shortfall > allowed:
        raise CheckFailed(f"The team can be {worst.shortfall:g} hours short.")
    if worst.is_proven:
        return Verdict(["The cover, for every set of tasks, every mix and every absence."])
    tried = f"{worst.sets_tried:,} sets of tasks that are likely to be short"
    return Verdict(
        [f"The cover of {tried}."],
        ["The cover of the other sets of tasks, which are too many to try."],
        notes=[
            "The solver's own search proved this for every mix and absence. For so large a team, "
            f"the separate check tried only {tried}, and found no fault."
        ],
    )
