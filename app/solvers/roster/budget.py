"""Counted steps. Unlike the clock, they end every repeat of a solve at the same point."""

import time

from app.solvers.stop import Stop

STEPS_PER_SECOND = 3.5e8
"""A step is about one arc or one cell visited. One core of the benchmarks' machine takes between
2.5e8, with the other core busy, and 5.5e8."""
CALL = 14_000
"""The steps that count for going from Python into a compiled loop and back."""
_SECONDS_TO_TELL_THE_PACE = 0.3


class Budget:
    def __init__(self, steps: float, stop: Stop, whole: "Budget | None" = None) -> None:
        self.stop = stop
        self.spent = 0.0
        self.was_hurried = False
        """Whether the clock has allowed fewer steps than were left."""
        self._steps, self._whole, self._started = steps, whole, time.monotonic()

    def spend(self, steps: float) -> None:
        self.spent += steps
        if self._whole:
            self._whole.spend(steps)

    @property
    def left(self) -> float:
        """On a slow machine, what there is time for at the pace so far."""
        left = max(0.0, self._steps - self.spent)
        if self._whole:
            return min(left, self._whole.left)
        elapsed = time.monotonic() - self._started
        pace = self.spent / elapsed if elapsed > _SECONDS_TO_TELL_THE_PACE else STEPS_PER_SECOND
        in_time = self.stop.remaining * max(pace, STEPS_PER_SECOND / 10)
        self.was_hurried |= in_time < left
        return min(left, in_time)

    def part(self, share: float) -> "Budget":
        return self.at_most(share * self.left if share else 0)

    def at_most(self, steps: float) -> "Budget":
        return Budget(steps, self.stop, self)
