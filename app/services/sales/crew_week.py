"""A usual week of a team with crews: who is likely to be on duty, for which part of the work."""

from dataclasses import dataclass

import numpy as np

from app import limits
from app.errors import Invalid
from app.forecast.periods import DAY_MINUTES, Period
from app.problems.demand import Demand, NegativeBinomial, Poisson
from app.problems.sales.groups import Floats
from app.services import crew_work
from app.services.crew_shifts import ShiftTies
from app.services.sales.basis import Basis


@dataclass(frozen=True)
class UsualWeek:
    periods: list[Period]
    names: list[str]
    demand: dict[str, list[Demand]]
    duty: dict[str, list[float]]


def of(team: Basis) -> UsualWeek:
    """A crew has all the work of a shift that is its own, and its share of one that it shares.

    Crews that share a shift cannot help each other, so each then gets periods of its own.
    """
    week, demand, matrix = team.week, team.outlook.distributions, team.matrix
    if not matrix.crews:
        duty = dict.fromkeys((worker.name for worker in matrix.workers), team.duty_shares)
        return UsualWeek(week.periods, week.names, demand, duty)
    crew_work.require_sound(matrix)
    ties = ShiftTies(team.access, matrix)
    parts = _parts(team, ties)
    duties = {
        crew.id: team.duty_shares_for((part * team.people_needed).tolist())
        for crew, part in zip(matrix.crews, parts, strict=True)
    }
    if sum(map(len, ties.of_crews.values())) == len(ties.shifts):
        duty = {worker.name: duties[worker.crew_id or 0] for worker in matrix.workers}
        return UsualWeek(week.periods, week.names, demand, duty)

    own = [
        (crew, at, float(part[at]))
        for crew, part in zip(matrix.crews, parts, strict=True)
        for at in range(len(week.periods))
        if part[at] or week.interval
    ]
    if len(own) > limits.PERIODS:
        raise Invalid(
            f"A usual week is too long for {len(matrix.crews)} crews that share shifts. "
            "Plan a roster first, and rank the trainings on its shifts."
        )
    return UsualWeek(
        [week.periods[at] for _, at, _ in own],
        [f"{crew.name}: {week.names[at]}" for crew, at, _ in own],
        {task: [_part_of(row[at], part) for _, at, part in own] for task, row in demand.items()},
        {
            worker.name: [duties[crew.id][at] * (crew.id == worker.crew_id) for crew, at, _ in own]
            for worker in matrix.workers
        },
    )


def _parts(team: Basis, ties: ShiftTies) -> Floats:
    """Crews by periods: the part of the period's work that is the crew's."""
    shares = crew_work.shares(team.matrix)

    def works(period: Period, names: frozenset[str]) -> bool:
        own = [shift for shift in ties.shifts if shift.name in names]
        if not team.week.interval:
            return any(shift.on(period.day) == period for shift in own)
        minute = period.start.hour * 60 + period.start.minute
        spans = (shift.minutes for shift in own)
        return any((minute - start) % DAY_MINUTES < end - start for start, end in spans)

    weights = np.array(
        [
            [shares[key] * works(period, names) for period in team.week.periods]
            for key, names in ties.of_crews.items()
        ]
    )
    total = weights.sum(axis=0)
    return np.where(total > 0, weights / np.where(total > 0, total, 1), 1 / len(weights))


def _part_of(demand: Demand, part: float) -> Demand:
    if not part:
        return 0.0
    if isinstance(demand, int | float):
        return demand * part
    if isinstance(demand, Poisson):
        return demand.model_copy(update={"mean": demand.mean * part})
    sd = demand.sd * part
    if isinstance(demand, NegativeBinomial):  # each unit of work goes to one crew, by chance
        sd = (sd**2 + demand.mean * part * (1 - part)) ** 0.5
    return demand.model_copy(update={"mean": demand.mean * part, "sd": sd})
