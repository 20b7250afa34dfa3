"""The sets of tasks that a search has found short."""

from collections.abc import Callable

import numpy as np

from app.solvers.training.arrays import Flags, Floats
from app.solvers.training.cover import Cover
from app.solvers.training.mixes import Peak

_STRIDES_AFTER_A_FIND = 80


class SearchOver(Exception):
    """Time is up, or enough short sets are in hand."""


class Findings:
    """Collects sets short by more than `allowance` hours.

    With `enough`, the search ends at that many. Without, it is after the worst one, and each find
    raises the bar.
    """

    def __init__(
        self,
        cover: Cover,
        skills: Flags,
        is_due: Callable[[], bool] = lambda: False,
        allowance: float = 0.0,
        enough: int | None = None,
    ) -> None:
        self.cover, self.skills, self.is_due, self.enough = cover, skills, is_due, enough
        self.bar = allowance + cover.mixes.tolerance
        self.short: dict[bytes, Flags] = {}
        self.worst: Flags | None = None
        self.shortfall = 0.0
        self.doubt = 0.0
        """The largest shortfall that the search could neither reach nor exclude."""
        self.cap = cover.mixes.workload
        """No shortfall above the bar exceeds this."""
        self.complete = False
        self._strides_left = _STRIDES_AFTER_A_FIND

    @property
    def proven(self) -> bool:
        """No set is short by more than the bar, other than those collected."""
        return self.complete and self.doubt <= self.bar

    def offer(self, sets: Flags, available: Floats | None = None) -> None:
        if available is None:
            available = self.cover.available(self.skills, sets)
        at_most = self.cover.mixes.ceiling(sets) - available
        suspects = np.flatnonzero(at_most > self.bar)
        for index in suspects[np.argsort(-at_most[suspects], kind="stable")]:
            if at_most[index] > self.bar:
                self._weigh(sets[index], float(available[index]))
                if self.is_due():
                    raise SearchOver

    def _peak(self, tasks: Flags, available: float) -> Peak:
        """A hard knapsack is settled only where that makes a difference."""
        mixes = self.cover.mixes
        peak = mixes.peak(tasks, quick=True)
        is_plainly_short = self.enough is not None and peak.hours - available > self.bar
        if peak.bound - available > self.bar and not is_plainly_short:
            peak = mixes.peak(tasks)
            if peak.bound > peak.hours + mixes.tolerance:
                self.doubt = max(self.doubt, peak.bound - available)
        return peak

    def _weigh(self, tasks: Flags, available: float) -> None:
        peak = self._peak(tasks, available)
        shortfall = peak.hours - available
        if shortfall <= self.bar:
            return
        # Without the tasks that its mix leaves idle, the set has as much work and no more holders.
        busy = tasks * (peak.mix @ self.cover.mixes.split > 0)
        available = float(self.cover.available(self.skills, busy[None])[0])
        if (of_busy := self._peak(busy, available).hours - available) > self.bar:
            tasks, shortfall = busy, of_busy
        self.short[tasks.tobytes()] = tasks.copy()
        if shortfall > self.shortfall:
            self.worst, self.shortfall = tasks, shortfall
        if self.enough is None:
            self.bar = shortfall + self.cover.mixes.tolerance
        elif len(self.short) >= self.enough:
            raise SearchOver

    def check_time(self) -> None:
        """Called between the strides of a search. One that has found something soon gives up."""
        self._strides_left -= bool(self.enough and self.short)
        if self._strides_left < 0 or self.is_due():
            raise SearchOver
