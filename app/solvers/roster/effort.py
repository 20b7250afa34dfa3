"""A budget of counted work. Unlike the clock, it ends every repeat of a solve at the same point."""

from app.solvers.stop import Stop


class Effort:
    """The unit is about a second on one ordinary core."""

    def __init__(self, budget: float, stop: Stop, whole: "Effort | None" = None) -> None:
        self.stop = stop
        self.spent = 0.0
        self._budget = budget
        self._whole = whole

    def spend(self, amount: float) -> None:
        self.spent += amount
        if self._whole:
            self._whole.spend(amount)

    @property
    def left(self) -> float:
        return 0.0 if self.stop.due else max(0.0, self._budget - self.spent)

    def part(self, share: float) -> "Effort":
        return Effort(share * self.left, self.stop, self)
