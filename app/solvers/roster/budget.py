"""Counted steps. Unlike the clock, they end every repeat of a solve at the same point."""

from app.solvers.stop import Stop

STEPS_PER_SECOND = 3.5e8
"""A step is about one arc or one cell visited. `benchmarks.roster` prints the rate it finds."""
CALL = 14_000
"""The steps that count for going from Python into a compiled loop and back."""


class Budget:
    def __init__(self, steps: float, stop: Stop, whole: "Budget | None" = None) -> None:
        self.stop = stop
        self.spent = 0.0
        self._steps = steps
        self._whole = whole

    def spend(self, steps: float) -> None:
        self.spent += steps
        if self._whole:
            self._whole.spend(steps)

    @property
    def left(self) -> float:
        return 0.0 if self.stop.due else max(0.0, self._steps - self.spent)

    def part(self, share: float) -> "Budget":
        return Budget(share * self.left, self.stop, self)

    def at_most(self, steps: float) -> "Budget":
        return Budget(min(steps, self.left), self.stop, self)

    def at_least(self, steps: float) -> "Budget":
        return Budget(max(steps, self.left), self.stop, self)
