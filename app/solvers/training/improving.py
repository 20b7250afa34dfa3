"""Annealing on one core and the LP's bound on the other, where CP-SAT alone is too slow."""

from typing import TYPE_CHECKING

from app.solvers.stop import Stop
from app.solvers.training.annealing import Annealing
from app.solvers.training.arrays import Flags
from app.solvers.training.benders import Benders

if TYPE_CHECKING:
    from app.solvers.training.planner import Planner

_FIRST_STRETCHES, _MOST_STRETCHES = 5, 40
_LP_STEPS = 3
"""Beside each stretch of the annealing."""
_FEWEST_SWEEPS, _MOST_SWEEPS = 50, 150
"""Per stretch. Between them, one for each person takes about as long as the LP's steps."""


class Improving:
    def __init__(self, planner: "Planner", start: Flags) -> None:
        team, needs, allowance = planner.team, planner.needs, planner.allowance
        self.planner = planner
        self.annealing = Annealing(team, needs, allowance, start, planner.rng)
        self.benders = Benders(team, needs, planner.breadth, allowance)
        self.benders.lp.add_plan(start)
        self._sweeps = min(max(len(start), _FEWEST_SWEEPS), _MOST_SWEEPS)
        self._stretches = _FIRST_STRETCHES

    def run(self, stop: Stop) -> None:
        """One round, twice as long as the last. It leaves time to mend and verify its last plan."""
        planner, annealing, unmended = self.planner, self.annealing, None
        reserve = min(2 * planner.verifying_seconds, stop.remaining / 2)
        in_time = stop.within(stop.remaining - reserve)
        for _ in range(self._stretches):
            if planner.finished or in_time.due:
                break
            with annealing.running(planner.bound, planner.ceiling, self._sweeps, in_time):
                self._raise_bound(in_time)
            if (found := annealing.found) is not None and not planner.finished:
                unmended = None if planner.offer(found, stop) else found
        self._stretches = min(2 * self._stretches, _MOST_STRETCHES)
        # Few changes leave few new sets short, so mending soon ends where annealing would not.
        while unmended is not None and not planner.finished and not stop.due:
            if not len(planner.needs.unmet(unmended, planner.allowance)):
                break
            unmended = annealing.mended(unmended, planner.ceiling, stop)
            if unmended is not None:
                planner.offer(unmended, stop)

    def _raise_bound(self, stop: Stop) -> None:
        planner, benders = self.planner, self.benders
        for _ in range(_LP_STEPS):
            if not benders.is_settled:
                benders.step(stop)
        planner.rows |= benders.binding
        if benders.bound > planner.bound:
            planner.bound = benders.bound
            planner.on_change(planner)
