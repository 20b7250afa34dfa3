"""Everyone works one of their tours: one each week with a calendar, less any leave."""

from collections.abc import Iterator
from functools import lru_cache
from math import inf

from app.problems.tours import TourPattern, count_tours, list_tours
from app.solvers.roster.rules.limit import OFF, Limit, Pattern
from app.solvers.roster.rules.person import Person, Team

_MOST_LISTED = 200
"""Beyond this many tours, “any so many periods” is stated as a count."""


def one_tour(person: Person) -> Iterator[Limit]:
    team, worker, problem = person.team, person.worker, person.team.problem
    tours = problem.tours
    if tours is None:
        return
    own = None if worker.tours is None else frozenset(worker.tours)
    for week in team.horizon.weeks if problem.calendar else [range(team.days)]:
        when = f" in the week from {team.horizon.label(week.start)}" if problem.calendar else ""
        on_leave = frozenset(period for period in person.on_leave if period // team.shifts in week)
        if (
            isinstance(tours, TourPattern)
            and not tours.consecutive_off
            and count_tours(tours, problem.tour_length) > _MOST_LISTED
        ):
            days, work = team.each_day(week, team.work), tours.work_periods
            least = max(0, work - len(on_leave) - (len(week) - len(days)))
            yield Limit("tour", f"must work {work} periods{when}", days, least, work)
        else:
            yield from _listed(team, week, when, on_leave, own, tuple(worker.tour_costs.items()))


@lru_cache(maxsize=64)
def _listed(
    team: Team,
    week: range,
    when: str,
    on_leave: frozenset[int],
    own: frozenset[str] | None,
    own_costs: tuple[tuple[str, float], ...],
) -> list[Limit]:
    assert team.problem.tours
    inside = range(max(week.start, 0), min(week.stop, team.days))
    costs: dict[Pattern, float] = {}
    for tour in list_tours(team.problem.tours, team.problem.tour_length):
        periods = {week.start * team.shifts + period for period in tour.periods} - on_leave
        worked = team.by_day(periods)
        options = tuple(worked.get(day, OFF) for day in inside)
        if (own is None or tour.name in own) and all(mask.bit_count() == 1 for mask in options):
            pattern, cost = (
                Pattern(inside.start, options),
                dict(own_costs).get(tour.name, tour.cost),
            )
            costs[pattern] = min(cost or 0, costs.get(pattern, inf))
    return [
        Limit("tour", f"must work one of their weekly patterns{when}", tuple(costs), 1, inf),
        *(Limit("tour", "costs", (one,), penalty=cost) for one, cost in costs.items() if cost),
    ]
