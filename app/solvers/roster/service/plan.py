"""The fewest paid hours that meet each day's targets, or the best service from given hours."""

from dataclasses import dataclass, replace

import numpy as np

from app import words
from app.problems.progress import OnProgress, Progress
from app.problems.roster.result import Outlook
from app.solvers import queues
from app.solvers.compiled import Flags2, Floats2, Ints2
from app.solvers.roster import planning
from app.solvers.roster.budget import Budget
from app.solvers.roster.incumbent import Incumbent
from app.solvers.roster.instance import Instance
from app.solvers.roster.judgement import attendance
from app.solvers.roster.needs import Need
from app.solvers.roster.search import Search
from app.solvers.roster.service import steering
from app.solvers.roster.service.shortfalls import least_hours, shortfalls
from app.solvers.roster.service.tuning import STEPS_PER_CALL, STEPS_PER_CALL_DRAWN, Tuning
from app.solvers.roster.service_levels import Centre

_STEERING_ROUNDS = 4
_MARGIN = 0.004
"""Above the target, besides two standard errors, so that a fresh simulation agrees."""
_STEPS_PER_NEW_CALL = STEPS_PER_CALL + STEPS_PER_CALL_DRAWN
_MOST_TUNED, _MOST_JUDGED = 1_000_000, 12_000_000
_PHASES = (0.008, 0.25, 0.5), (0.003, 0.5, 0.75), (0.001, 1.0, 1.0)
"""Of the tuning: how softly a target is charged, the new calls that set the aims, as a share of
those judged on, and the share of the steps left."""
_TRIES = 150
"""So many tries in a row without a gain settle a day."""


@dataclass
class ServicePlan:
    lines: Ints2
    bound: float
    centre: Centre
    judged: queues.Simulated

    def report(self, outlook: Outlook) -> list[str]:
        """Puts the service levels into the outlook. Returns notes on the targets that it misses."""
        self.centre.report(outlook, self.judged)
        return shortfalls(self.centre, outlook)


def plan_service(
    instance: Instance, demand: Need, budget: Budget, on_progress: OnProgress
) -> ServicePlan:
    """Raises NoRoster."""
    problem, centre = instance.problem, Centre(instance.problem)
    judged_calls = min(0.07 * budget.left / _STEPS_PER_NEW_CALL, _MOST_JUDGED)
    tuned_calls = min(judged_calls / 4, _MOST_TUNED)

    def simulate(lines: Ints2, calls: float, stream: int) -> queues.Simulated:
        shifts = attendance(
            problem, instance.duties.on_duty(lines), instance.duties.placed_breaks(lines)
        )
        found = centre.simulate(list(shifts), calls, stream)
        budget.spend(_STEPS_PER_NEW_CALL * found.offered.sum())
        return found

    needs = steering.steering_needs(instance, centre)
    search, steer = Search(instance, [*instance.needs, *needs.values()]), budget.part(0.35)
    lines = planning.first_roster(search, steer.part(0.9), polish=False).lines
    first = steer.spent
    for done in range(_STEERING_ROUNDS if problem.goal == "service" else 0):
        if steer.left < first / 2:
            break
        lv = _levels(centre, simulate(lines, tuned_calls, 3))[0]
        steering.adjust(needs, centre, lv, 1 / (1 + done / 2))
        lines = search.again(
            lines, steer.part(1 / min(_STEERING_ROUNDS - done, 2 * steer.left / first))
        )

    best = Incumbent(
        instance, [*instance.needs, *_other_work(instance, centre, demand)], lines, budget
    )
    tuning = Tuning(instance, centre, best, tuned_calls, budget)
    targets = np.array([queue.target for queue in centre.queues])
    for stream, (softness, calls, share) in enumerate(_PHASES, 4):
        on_progress(_progress(instance, best, tuning.levels >= targets))
        levels, errors = _levels(centre, simulate(best.lines, judged_calls * calls, stream))
        # The calls that it is tuned on have their own luck, which new ones show up.
        tuning.aims = targets + tuning.levels - levels + _MARGIN + 2 * errors * calls**0.5
        tuning.softness = softness
        later = sum(phase[1] for phase in _PHASES[stream - 3 :]) + 1.1
        steps = share * (budget.left - later * judged_calls * _STEPS_PER_NEW_CALL)
        _tune(tuning, budget.at_most(steps), trims=calls < 1)
    lines = instance.duties.keeping_breaks(best.lines)
    judged = simulate(lines, judged_calls, 1)
    is_met = (_levels(centre, judged)[0] >= targets).all()
    bound = (
        min(least_hours(instance, centre), best.cost) if problem.goal == "service" and is_met else 0
    )
    return ServicePlan(lines, bound, centre, judged)


def _other_work(instance: Instance, centre: Centre, demand: Need) -> list[Need]:
    """Where not all tasks are queues, the hours must also do for the whole of the demand."""
    if not np.delete(demand.demand, centre.tasks, axis=2).any():
        return []
    if instance.problem.goal != "service":
        return [demand]
    rates, hours = np.full(len(demand.rates), steering.HOUR_SHORT, float), centre.interval / 60
    return [replace(demand, rates=rates, weights=np.full(len(demand.slots), hours))]


def _tune(tuning: Tuning, budget: Budget, trims: bool) -> None:
    """Days short of an aim come first, while they keep gaining. Unless it `trims`, only they do:
    every hour saved on the same calls also fits their luck a little more."""
    failures = dict.fromkeys(np.flatnonzero(tuning.rates.any(axis=1)).tolist(), 0)
    while budget.left:
        lacks = (tuning.aims - tuning.levels).max(axis=1)
        days = [
            day for day, count in failures.items() if count < _TRIES and (trims or lacks[day] > 0)
        ]
        if not days:
            return
        pressing = [d for d in days if lacks[d] > tuning.softness and failures[d] < _TRIES / 5]
        for day in pressing or days:
            failures[day] = 0 if budget.left and tuning.step(day, budget) else failures[day] + 1


def _levels(centre: Centre, found: queues.Simulated) -> tuple[Floats2, Floats2]:
    """By day and queue: the service levels, and their standard errors."""
    days = [
        slice(first, first + centre.per_day) for first in range(0, len(centre.load), centre.per_day)
    ]
    return np.array(list(map(found.service_level, days))), np.array(
        list(map(found.standard_error, days))
    )


def _progress(instance: Instance, best: Incumbent, met: Flags2) -> Progress:
    paid = sum(instance.team.paid[o - 1] for o in instance.duties.option[best.lines].ravel() if o)
    missed = words.counted(int((~met).any(axis=1).sum()), "day")
    return Progress(
        message=f"Simulating calls: {words.hours(paid / 60)}, with a target missed on {missed}."
    )
