"""What a shift costs by itself: its paid hours, or the penalty for work without a contract."""

from collections.abc import Iterator

from app.solvers.roster.rules.limit import Limit
from app.solvers.roster.rules.person import Person


def shift_costs(person: Person) -> Iterator[Limit]:
    team, problem = person.team, person.team.problem
    if person.worker.contract_hours is None:
        shifts = team.each_day(range(team.days), team.work)
        yield Limit("shift", "works", shifts, penalty=problem.shift_penalty * team.unit)
    if problem.goal == "service":
        patterns, minutes = team.minutes(range(team.days), team.work)
        yield Limit("pay", "is paid", patterns, sizes=minutes, penalty=1 / 60)
