"""Everyone works one of their tours: one each week with a calendar, less any leave."""

from collections.abc import Iterator
from math import inf

from app.problems.roster.requirements import Choice, Limit
from app.problems.roster.setting import Person
from app.problems.tours import TourPattern, count_tours, list_tours

_MOST_LISTED = 200
"""Beyond this many tours, “any so many periods” is stated as a count."""


def one_tour(person: Person) -> Iterator[Choice | Limit]:
    setting, worker = person.setting, person.worker
    tours, length = setting.problem.tours, setting.problem.tour_length
    if tours is None:
        return
    for first in range(0, setting.problem.periods, length):
        periods = tuple(range(first, first + length))
        when = ""
        if setting.problem.calendar:
            when = f" in the week from {setting.horizon.label(first // setting.horizon.shifts)}"
        if (
            isinstance(tours, TourPattern)
            and not tours.consecutive_off
            and count_tours(tours, length) > _MOST_LISTED
        ):
            work = tours.work_periods
            least = max(0, work - len(person.on_leave.intersection(periods)))
            yield Limit("tour", f"must work {work} periods{when}", periods, least, work)
            continue
        options: dict[frozenset[int], float] = {}
        for tour in list_tours(tours, length):
            if worker.tours is None or tour.name in worker.tours:
                worked = frozenset(first + period for period in tour.periods) - person.on_leave
                cost = worker.tour_costs.get(tour.name, tour.cost or 0)
                options[worked] = min(cost, options.get(worked, inf))
        yield Choice("tour", f"must work one of their tours{when}", periods, options)
