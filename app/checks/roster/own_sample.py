"""Scenarios and allocations of the checker's own, for a roster that comes without any."""

from functools import cached_property

import numpy as np

from app.checks import chance
from app.checks.chance import Floats
from app.checks.roster import scenarios
from app.checks.roster.attendance import Attendance
from app.checks.roster.second_stage import Cases, allocate
from app.checks.roster.witness import shares_time

_MOST_VARIABLES = 150_000
"""Of the programs of all intervals and scenarios; four times as many at the fewest draws."""
_MOST_INTERVALS = 3_000
_FEWEST_DRAWS, _MOST_DRAWS = 24, 400
_MOST_SOLVED_EXACTLY = 200
"""Intervals × scenarios."""
_HEURISTIC = 0.25
"""How much more than ours a solver's whole people may leave undone, where their paces differ."""


class OwnSample:
    """Where the document lists every scenario, these are the same ones."""

    def __init__(self, attendance: Attendance, listed: scenarios.Listed | None) -> None:
        problem = attendance.problem
        self.problem, self.listed = problem, listed
        self.rates, self.power = np.array(problem.rates), 2 if problem.goal == "utility" else 1
        skills, group = np.unique(attendance.skills, axis=0, return_inverse=True)
        groups_in = [np.unique(group[attendance.worker[each]]) for each in attendance.stints]
        sizes = np.array([np.count_nonzero(skills[each]) for each in groups_in])
        sizes += 5 * len(problem.tasks)
        affordable = max(_MOST_VARIABLES // int(sizes.sum()), _FEWEST_DRAWS)
        is_drawn = problem.absence_rate > 0 or (not listed and scenarios.demand_is_drawn(problem))
        self.is_exact = not is_drawn and len(listed or []) <= 4 * affordable
        count = (len(listed or []) or 1) if self.is_exact else min(affordable, _MOST_DRAWS)
        rng = np.random.default_rng([problem.seed, 2**31])
        self.demand = scenarios.draw(problem, listed, rng, count)
        """[interval, scenario, task]"""
        self.short = self.demand.copy()
        """As `demand`. Nobody is sent anywhere in an interval that is skipped."""
        self.least = np.zeros(self.demand.shape[:2])
        """[interval, scenario]: no allocation costs less, before the interval's weight."""
        self.cases: dict[int, Cases] = {}

        order = rng.permutation(np.flatnonzero(self.demand.any(axis=(1, 2))))
        chosen = order[sizes[order].cumsum() * count <= 4 * _MOST_VARIABLES][:_MOST_INTERVALS]
        self.skipped = len(order) - len(chosen)
        comes, exactly = attendance.draw(rng, count), len(chosen) * count <= _MOST_SOLVED_EXACTLY
        for at in sorted(chosen.tolist()):
            there = groups_in[at] if len(groups_in[at]) else [0]
            heads = attendance.heads(at, comes, group)[:, there]
            cases = Cases(skills[there], heads, self.demand[at], whole=not shares_time(problem))
            self.cases[at] = cases
            self.short[at], self.least[at] = allocate(cases, self.rates, self.power, exactly)

    @cached_property
    def is_hard(self) -> bool:
        """Whole people at different paces: a solver's allocation need not be the best."""
        return any(cases.whole and not cases.is_network for cases in self.cases.values())

    @cached_property
    def most(self) -> Floats:
        """As `least`: a solver's allocation costs no more."""
        cost = self.short**self.power @ self.rates
        if self.is_hard:
            cost += _HEURISTIC * (cost + self.demand.clip(0, 0.5) ** self.power @ self.rates)
        return np.asarray(cost + 1e-6 * self.demand**self.power @ self.rates)

    @cached_property
    def demand_jumps(self) -> Floats:
        """[interval, task]: about how many people one rare scenario adds to the demand."""
        if self.listed:
            return np.asarray(np.ptp(scenarios.as_array(self.problem, self.listed), axis=1))
        series = (scenarios.demands(self.problem, task) for task in self.problem.task_names)
        return np.array([[2.0 * chance.spread(demand) for demand in each] for each in series]).T

    @cached_property
    def jumps(self) -> Floats:
        """[interval]: the same for the shortage, which an absence adds to as well."""
        absence = (self.problem.absence_rate > 0) * self.demand.max(axis=(1, 2)).clip(0, 1)
        return np.asarray(self.demand_jumps.max(axis=1) + absence)

    def cost_jumps(self, people: Floats) -> Floats:
        """[interval]: the same for the cost of so many people short, shaped as `demand`."""
        usual = people.mean(axis=1).max(axis=1)
        rise = (usual + self.jumps) ** self.power - usual**self.power
        return np.asarray(self.rates.max() * rise)

    def slack(self, values: Floats, count: int, jump: Floats | float) -> Floats:
        """For the mean of `count` other scenarios. Ours lie along the first axis of the values."""
        if self.is_exact:
            return np.zeros(values.shape[1:])
        return chance.sampling_slack(values, count, jump)
