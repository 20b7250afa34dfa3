"""Changing single duties, and pairs of them, where a simulation on the same calls finds a gain."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from app.solvers import queues
from app.solvers.compiled import Floats, Floats2, Floats3, Ints, Ints2
from app.solvers.roster.budget import CALL, Budget
from app.solvers.roster.demand import carried_over
from app.solvers.roster.incumbent import Incumbent
from app.solvers.roster.instance import Instance
from app.solvers.roster.sample import absence_draws
from app.solvers.roster.service.steering import hour_cost
from app.solvers.roster.service_levels import Centre
from app.solvers.scenarios import Sampler

STEPS_PER_CALL, STEPS_PER_CALL_DRAWN = 28, 55
_SPILL = 0.45
"""The part of an agent's help that reaches other queues, through the agents whom they relieve."""
_CANDIDATES = 300
_PRESSING, _MOST_PRESSED = 1.2, 200
_FLOOR, _HOUR_UNANSWERED = 0.5, 8
"""A day's target could be met by closing early. So an interval below this share of the target has
a charge of its own, up to so many paid hours for each hour in which a queue goes unanswered."""
_FEWEST = {True: 0.85, False: 1.1}
"""The agents per unit of load below which hardly a call is in time, by whether callers hang up."""

Move = tuple[int, int]
"""A person, and their new duty."""


class Tuning:
    """Lowers the roster's cost plus a smooth charge for each day and queue that misses its aim."""

    def __init__(
        self, instance: Instance, centre: Centre, best: Incumbent, calls: float, budget: Budget
    ) -> None:
        self._instance, self._centre, self.best = instance, centre, best
        problem, duties, count = instance.problem, instance.duties, centre.replications(calls)
        sampler = Sampler(problem.seed, count, stratified=True, stream=2)
        loads = centre.loads(sampler, fresh=False)
        self._calls = queues.draw_calls(
            centre.queues, loads, centre.interval, count, [problem.seed, 2]
        )
        budget.spend(STEPS_PER_CALL_DRAWN * len(self._calls.queue))
        people = len(problem.workers)
        firsts = absence_draws(problem)[:: duties.shifts]
        self._present = sampler.present(problem.absence_rate, people, firsts)
        if not problem.absence_rate:
            self._present = self._present[:, :1]
        self._covers = np.zeros((len(duties.option), 2 * centre.per_day))
        for duty, row in enumerate(self._covers):
            row[duties.intervals(duty)] = 1
        self._at_work = np.zeros((self._present.shape[1], problem.intervals, people), bool)
        self._output = centre.productivity.max(axis=1)
        self._covered = np.zeros(problem.intervals)
        for person, intervals in carried_over(problem):
            self._at_work[:, intervals, person] = True
            self._covered[intervals] += self._output[person]
        for person, day in np.argwhere(best.lines).tolist():
            self._mark(person, day, best.lines[person, day], True)
        self._offered = self._calls.offered.sum(axis=0)
        self._daily = centre.by_day(self._offered).clip(1)
        slowest = max(queue.handle_seconds for queue in centre.queues)
        self._memory = int(np.ceil(3 * slowest / (60 * centre.interval)))
        """The intervals after which the centre has all but forgotten how it stood."""
        self._in_time = self._simulate(0, problem.intervals, budget)
        self._rng = np.random.default_rng([problem.seed, 4])
        self.aims: Floats2 = np.tile([queue.target for queue in centre.queues], (duties.days, 1))
        """[day, queue]: the service levels to reach on these calls."""
        self.softness = 0.01
        # About what a queue's whole service level costs in agents' hours, near its target.
        load = centre.by_day(centre.load * 3 / np.sqrt(centre.load.sum(axis=1, keepdims=True) + 1))
        self.rates: Floats2 = 4 * hour_cost(instance) * load * centre.interval / 60
        """[day, queue]: the charge for falling short of the aim, per unit of service level."""
        self._first_rates = self.rates.copy()
        hang_up = all(queue.patience_seconds for queue in centre.queues)
        self._fewest = centre.load.sum(axis=1) * _FEWEST[hang_up]

    @property
    def levels(self) -> Floats2:
        """[day, queue]"""
        return np.asarray(1 - self._centre.by_day(self._offered - self._in_time) / self._daily)

    def charge(self, levels: Floats3 | Floats2, day: int | slice = slice(None)) -> Floats2:
        below = self.softness * np.logaddexp(0, (self.aims[day] - levels) / self.softness)
        if self._instance.problem.goal != "service":
            below = below + (1 - levels) / 4
        return np.asarray(self.rates[day] * below)

    def neglect(
        self, in_time: Floats3 | Floats2, agents: Floats2 | Floats, span: slice = slice(None)
    ) -> Floats2:
        """The charge for intervals below the floor. The last two axes are interval and queue.

        Where hardly a call is in time, one more agent changes no level, so the agents lacking are
        charged too. Both rise with the day's rates: a target out of reach must not outbid them.
        """
        centre = self._centre
        floor = self._offered[span] * [_FLOOR * queue.target for queue in centre.queues]
        unanswered = (floor - in_time).clip(0) / (floor + 2)
        hourly = _HOUR_UNANSWERED * hour_cost(self._instance) * (1 + centre.load[span] / 2)
        lacking = (self._fewest[span] - agents).clip(0)
        overload = _HOUR_UNANSWERED * hour_cost(self._instance) * lacking**2 / (1 + lacking)
        pressed = (self.rates.sum(axis=1) + 1e-9) / (self._first_rates.sum(axis=1) + 1e-9)
        weights = np.repeat(pressed, centre.per_day)[span] * centre.interval / 60
        return np.asarray(((hourly * unanswered).sum(axis=-1) + overload) @ weights)

    def _agents(self, span: slice = slice(None)) -> Floats:
        """At work in each interval, on average."""
        return np.asarray(self._covered[span] * (1 - self._instance.problem.absence_rate))

    @property
    def merit(self) -> float:
        neglect = self.neglect(self._in_time, self._agents())
        return float(self.best.cost + self.charge(self.levels).sum() + neglect)

    def step(self, day: int, budget: Budget) -> bool:
        """Try the most promising of some changes to this day."""
        moves = self._proposal(day, budget)
        if moves and self._try(day, moves, budget):
            return True
        # A queue that stays short is dearer to mend than its rate says: agents help the others too.
        short = self.aims[day] - self.levels[day] > self.softness / 2
        highest = _MOST_PRESSED * self._first_rates
        self.rates[day, short] = np.minimum(_PRESSING * self.rates, highest)[day, short]
        return False

    def _proposal(self, day: int, budget: Budget) -> list[Move]:
        best, instance, rng = self.best, self._instance, self._rng
        people = rng.integers(len(best.lines), size=_CANDIDATES)
        options = rng.integers(1, instance.duties.shifts + 1, size=_CANDIDATES)
        had = best.lines[people, day]
        # A third each: the same shift with other breaks, a day off, and any shift.
        kind = rng.integers(3, size=_CANDIDATES)
        options = np.where(
            had > 0, np.choose(kind, [instance.duties.option[had], 0, options]), options
        )
        duties = rng.integers(instance.duties.first[options], instance.duties.first[options + 1])
        costs = np.array(
            [
                best.own_change(p, day, d)
                for p, d in zip(people.tolist(), duties.tolist(), strict=True)
            ]
        )
        budget.spend(_CANDIDATES * CALL // 5 + 40 * CALL)
        keep = (costs < np.inf) & (duties != had)
        people, duties, had, costs = people[keep], duties[keep], had[keep], costs[keep]
        if not len(people):
            return []
        span = slice(day * self._centre.per_day, (day + 1) * self._centre.per_day)
        changes = self._covers[duties] - self._covers[had]
        more, agents = self._more_in_time(span, people, changes), self._agents(span)
        moved = agents + changes[:, : len(agents)] * self._output[people, None]
        effects, in_time = more.sum(axis=1) / self._daily[day], self._in_time[span]
        costs += self.neglect(in_time + more, moved, span) - self.neglect(in_time, agents, span)
        now = self.levels[day]
        # Every pair, and with a last row of zeros every single change too.
        effects, costs = np.vstack([effects, 0 * now]), np.append(costs, 0)
        firsts = np.append(rng.permutation(len(people))[:24], len(people))
        gains = self.charge(now, day).sum() - costs[firsts, None] - costs
        gains -= self.charge(now + effects[firsts, None] + effects, day).sum(axis=2)
        owners = np.append(people, -1)
        gains[owners[firsts, None] == owners] = -np.inf
        budget.spend(12 * gains.size * len(now) + 20 * more.size)
        first, second = np.unravel_index(gains.argmax(), gains.shape)
        chosen = [i for i in (firsts[first], second) if i < len(people) and gains.max() > 0]
        return [(int(people[index]), int(duties[index])) for index in chosen]

    def _more_in_time(self, span: slice, people: Ints, changes: Floats2) -> Floats3:
        """[move, interval, queue]: a guess at the change in the calls answered in time.

        The share in time is taken as a normal probability, whose argument one more agent raises by
        one over the square root of the load.
        """
        centre = self._centre
        offered, load = self._offered[span], centre.load[span]
        z = special.ndtri(((self._in_time[span] + 0.5) / (offered + 1)).clip(0.1, 0.9999))
        pooled = load.sum(axis=1, keepdims=True) + 1e-9
        own = centre.productivity[people]
        reach = (own > 0) @ load.T + 1e-9
        spread = _SPILL + (1 - _SPILL) * (own > 0)[:, None] * (pooled.T / reach)[..., None].clip(
            max=len(centre.queues) * 2
        )
        agents = changes[:, : centre.per_day] * own.max(axis=1, keepdims=True)
        raised = z + spread * (agents / np.sqrt(pooled.T + 1))[..., None]
        return np.asarray((special.ndtr(raised) - special.ndtr(z)) * offered)

    def _try(self, day: int, moves: Sequence[Move], budget: Budget) -> bool:
        best, people = self.best, np.array([person for person, _ in moves])
        before, old, kept = (
            self.merit,
            best.lines[people],
            self._in_time.copy(),
        )
        new = old.copy()
        new[:, day] = [duty for _, duty in moves]
        changed = (self._covers[old[:, day]] != self._covers[new[:, day]]).any(axis=0)
        self._take(people, day, new, budget)
        for first, end in _stretches(
            np.flatnonzero(changed) + day * self._centre.per_day, self._memory
        ):
            end = min(end, len(kept))
            if first < end:
                self._in_time[first:end] = self._simulate(first, end, budget)
        if best.keeps_hard_rules and self.merit < before:
            return True
        self._take(people, day, old, budget)
        self._in_time = kept
        return False

    def _take(self, people: Ints, day: int, lines: Ints2, budget: Budget) -> None:
        for person, line in zip(people.tolist(), lines, strict=True):
            self._mark(person, day, self.best.lines[person, day], False)
            self._mark(person, day, line[day], True)
        self.best.change(people, lines, budget)

    def _mark(self, person: int, day: int, duty: int, there: bool) -> None:
        intervals = np.flatnonzero(self._covers[duty]) + day * self._centre.per_day
        inside = intervals[intervals < self._at_work.shape[1]]
        self._at_work[:, inside, person] = self._present[day][:, [person]] & there
        self._covered[inside] += self._output[person] * (1 if there else -1)

    def _simulate(self, first: int, end: int, budget: Budget) -> Floats2:
        warm_up = min(first, self._memory)
        found = queues.simulate(
            self._calls, self._centre.productivity, self._at_work, first, end, warm_up
        )
        calls = self._calls.offered[:, first - warm_up : end]
        budget.spend(
            STEPS_PER_CALL * calls.sum() + calls[..., 0].size * len(self.best.lines) + 10 * CALL
        )
        return np.asarray(found.in_time.sum(axis=0))


def _stretches(intervals: Ints, memory: int) -> list[tuple[int, int]]:
    """Ranges that hold the intervals and those that still feel them."""
    runs = np.split(intervals, np.flatnonzero(np.diff(intervals) > 2 * memory + 1) + 1)
    return [(int(run[0]), int(run[-1]) + 1 + memory) for run in runs if len(run)]
