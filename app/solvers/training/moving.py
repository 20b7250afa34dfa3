"""The offer to move people to other crews, where that saves more than it costs."""

from collections.abc import Iterator
from itertools import combinations, islice
from math import inf

import numpy as np

from app.problems.training.documents import Move
from app.problems.training.results import MovePlan
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Whole
from app.solvers.training.joint_model import JointModel
from app.solvers.training.model import total
from app.solvers.training.team import trainings
from app.solvers.training.team_planner import TeamPlanner

_PATIENCE = 4.0
"""CP-SAT's deterministic seconds. An offer need not be proven the cheapest."""
_BOUNDED = 60
_TRIED = 6


class MovePlanner(TeamPlanner):
    """Single moves and swaps that look good are tried first. CP-SAT then has all at its choice."""

    def __init__(self, unmoved: TeamPlanner, move_cost: float) -> None:
        super().__init__(unmoved.crews, budget=unmoved.budget)
        self.move_cost, self._planners = move_cost, dict(unmoved._planners)
        for part in self._planners.values():
            part.is_called_off = False
        self.best, self.cost = unmoved.best, unmoved.cost
        self._may_move = np.array([not worker.stays for worker in self.crews.problem.workers])
        self._fewest = [
            max(work.absences + 1, crew.min_people)
            for crew, work in zip(self.crews.problem.crews, self.crews.work, strict=True)
        ]
        self._tried: set[bytes] = set()

    @property
    def bound(self) -> float:
        return min(self._joint_bound, self.cost)

    def offer(self, stop: Stop) -> MovePlan | None:
        patience, crews = _PATIENCE, self.crews
        while patience > 0 and not self.finished and not stop.due:
            while self.best is not None and self._try_neighbours(self.best, stop):
                pass
            patience -= self._solve_jointly(stop.within(stop.remaining * 0.7))
        if self.best is None or (self.assignment == crews.home).all():
            return None
        self._run_apart(self.assignment, stop, patience=_PATIENCE / len(self.parts))
        self._undo_needless_moves(stop)
        workers, names = crews.problem.workers, [crew.name for crew in crews.problem.crews]
        moves = [
            Move(worker=workers[person].name, from_crew=names[old], to_crew=names[new])
            for person, (old, new) in enumerate(zip(crews.home, self.assignment, strict=True))
            if old != new
        ]
        train = trainings(crews.problem, self.best & ~self.team.present)
        return MovePlan(moves=moves, train=train, cost=self.cost, cheapest=self.finished)

    def _cost_of(self, plan: Flags, assignment: Whole) -> float:
        moved = np.count_nonzero(assignment != self.crews.home)
        return float(f"{self.team.cost(plan) + self.move_cost * moved:.12g}")

    def _new_model(self) -> JointModel:
        home = self.crews.home
        built = JointModel(self.team, self.crews.places | self._may_move[:, None], self.move_cost)
        stay = total([joins[crew] for joins, crew in zip(built.joins, home.tolist(), strict=True)])
        built.price += int(built.units.counts[-1]) * (len(home) - stay)
        for crew, fewest in enumerate(self._fewest):
            built.model.add(total([joins.get(crew, 0) for joins in built.joins]) >= fewest)
        return built

    def _is_staffed(self, assignment: Whole) -> bool:
        """Whether each crew has enough people, and the hours of its busiest mix."""
        for crew, (work, needs) in enumerate(zip(self.crews.work, self.crews.needs, strict=True)):
            people = assignment == crew
            hours = work.hours_left(people[None])[0] + needs.tolerance
            if people.sum() < self._fewest[crew] or hours < needs.peaks.max():
                return False
        return True

    def _try_neighbours(self, plan: Flags, stop: Stop) -> bool:
        """Plan for the few moves and swaps with the lowest bounds. True if one of them pays."""
        bounded, cost = [], self.cost
        for assignment in islice(filter(self._is_staffed, self._neighbours(plan)), _BOUNDED):
            if assignment.tobytes() not in self._tried and not stop.due:
                moves = self._cost_of(self.team.present, assignment)
                bound = moves + sum(part.cost_bound for part in self.parts_with(assignment))
                bounded.append((bound, assignment))
        for bound, assignment in sorted(bounded, key=lambda each: each[0])[:_TRIED]:
            if bound < self.cost and not stop.due:
                self._tried.add(assignment.tobytes())
                self._run_apart(assignment, stop, plan, 0)
                self._combine(assignment)
        return self.cost < cost

    def _neighbours(self, plan: Flags) -> Iterator[Whole]:
        """By how much of what a crew has to learn the newcomer knows, less what their own loses."""
        team, now = self.team, self.assignment
        spent = team.costs * plan
        wanted = np.array([spent[now == crew].max(axis=0) for crew in range(len(self.parts))])
        saved = team.present @ wanted.T
        saved -= self.move_cost * ~self.crews.places
        saved -= saved[np.arange(len(now)), now][:, None]
        saved[~self._may_move] = saved[np.arange(len(now)), now] = -inf
        singles = np.dstack(np.unravel_index(np.argsort(-saved, axis=None), saved.shape))[0]
        moves = [(p, c) for p, c in singles[: 4 * _BOUNDED].tolist() if saved[p, c] > -inf]
        swaps = [
            (one, other)
            for one, other in combinations(moves, 2)
            if (now[one[0]], now[other[0]]) == (other[1], one[1])
        ]
        changes = [*((move,) for move in moves), *swaps]
        for change in sorted(changes, key=lambda each: -sum(saved[move] for move in each)):
            assignment = now.copy()
            for person, crew in change:
                assignment[person] = crew
            yield assignment

    def _undo_needless_moves(self, stop: Stop) -> None:
        """Free moves cost the search nothing, and so it makes some that the plan does not need."""
        home, plan = self.crews.home, self.best
        moved = np.flatnonzero(self.assignment != home).tolist()
        for people in (*combinations(moved, 1), *combinations(moved, 2)):
            assignment = self.assignment.copy()
            assignment[list(people)] = home[list(people)]
            if plan is None or stop.due or not self._is_staffed(assignment):
                continue
            parts = self.parts_with(assignment)
            if all(part.holds(plan[part.needs.cover.people], stop) for part in parts):
                self.assignment, self.cost = assignment, self._cost_of(plan, assignment)
