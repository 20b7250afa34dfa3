"""The sets of tasks known to matter, with the hours that each must have."""

from collections.abc import Iterable

import numpy as np

from app.solvers.training.arrays import Flags, Floats, Whole, overlaps
from app.solvers.training.cover import Cover
from app.solvers.training.team import Units

_LISTABLE_TASKS = 12


class Needs:
    """A growing list of Hall's conditions, the single tasks first."""

    def __init__(self, cover: Cover) -> None:
        self.cover, self.tolerance = cover, cover.mixes.tolerance
        tasks = cover.mixes.split.shape[1]
        finest = max(cover.mixes.tolerance, cover.hours.max() * 1e-11) / (4 * len(cover.hours))
        self.hours = Units.of(cover.hours, finest)
        self.sets: Flags = np.zeros((0, tasks), dtype=bool if cover.paces is None else float)
        """Weights, where people have paces."""
        self.peaks: Floats = np.zeros(0)
        self.heads: Whole = np.zeros(0, dtype=np.int64)
        """The holders that each must have, whatever their hours."""
        self._rows: dict[bytes, int] = {}
        self.add(np.eye(tasks, dtype=bool))
        self.add([np.ones(tasks, dtype=bool)])

    def carried_to(self, cover: Cover) -> "Needs":
        """The same sets, for the same mixes with other people or rules."""
        needs = Needs(cover)
        if needs.sets.dtype != self.sets.dtype:
            needs.add(self.sets)
            return needs
        needs.sets, needs.peaks, needs._rows = self.sets, self.peaks.copy(), dict(self._rows)
        heads, needs.heads = needs.heads, np.zeros(len(self.sets), dtype=np.int64)
        needs.heads[: len(heads)] = heads
        if cover.posts:
            needs.heads = np.array([cover.heads(tasks) for tasks in self.sets])
        return needs

    def add(self, sets: Iterable[Flags]) -> int:
        """Note these sets, and say how many were new or are now known to need more."""
        new: list[Flags] = []
        peaks, raised = [], 0
        for given in sets:
            tasks = given.astype(self.sets.dtype)
            peak = self.cover.mixes.peak(tasks, quick=True).hours
            row = self._rows.setdefault(tasks.tobytes(), len(self._rows))
            if row == len(self.peaks) + len(new):
                new.append(tasks)
                peaks.append(peak)
            elif row < len(self.peaks) and peak > self.peaks[row]:
                self.peaks[row] = peak
                raised += 1
        if new:
            self.sets, self.peaks = np.concatenate([self.sets, new]), np.r_[self.peaks, peaks]
            self.heads = np.r_[self.heads, [self.cover.heads(tasks) for tasks in new]]
        return len(new) + raised

    def complete(self, allowance: float) -> None:
        """Where the tasks are few, note every set that needs more than each of its subsets."""
        tasks = self.sets.shape[1]
        if tasks > _LISTABLE_TASKS:
            return
        numbers, bits = np.arange(2**tasks), 1 << np.arange(tasks)
        sets = numbers[:, None] & bits > 0
        peaks = np.array([self.cover.mixes.peak(tasks, quick=True).hours for tasks in sets])
        units = self._in_units(peaks - allowance)
        of_subsets = (units[numbers[:, None] & ~bits] * sets).max(axis=1)
        self.add(sets[units > of_subsets])

    def required(self, allowance: float) -> Whole:
        """Whole units of hours per set, when it may be short by the allowance."""
        return self._in_units(self.peaks - allowance)

    def _in_units(self, hours: Floats) -> Whole:
        hours = hours - 0.75 * self.tolerance
        beyond_anyone = self.hours.counts.sum() + 1
        return np.clip(np.ceil(hours / self.hours.size), 0, beyond_anyone).astype(np.int64)

    def shortfalls(self, plan: Flags) -> Floats:
        return self.peaks - self.cover.available(plan, self.sets)

    def unmet(self, plan: Flags, allowance: float) -> Whole:
        is_unmet = self.shortfalls(plan) > allowance + self.tolerance
        if self.heads.any():
            is_unmet |= (overlaps(self.sets > 0, plan) > 0).sum(axis=1) < self.heads
        return np.flatnonzero(is_unmet)

    def rows_of(self, sets: Iterable[Flags]) -> set[int]:
        sets = list(sets)
        self.add(sets)
        return {self._rows[tasks.astype(self.sets.dtype).tobytes()] for tasks in sets}
