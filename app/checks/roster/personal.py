"""What one person cannot, must or would like to work, period by period."""

from collections.abc import Iterator

from app.checks.roster.people import Miss, Person
from app.problems.tours import TourPattern, count_tours

_MOST_LISTED = 200
"""A pattern that stands for more tours than this only limits how many periods are worked."""


def availability(person: Person) -> Iterator[Miss]:
    label = person.team.label
    for period in sorted(person.periods & person.on_leave):
        yield Miss("leave", f"is on leave during {label(period)}", [period])
    for period in sorted(person.periods.intersection(person.worker.unavailable) - person.on_leave):
        yield Miss("unavailable", f"is not available for {label(period)}", [period])


def pinned_shifts(person: Person) -> Iterator[Miss]:
    for period in sorted(set(person.worker.pinned) - person.periods):
        yield Miss("pinned", f"is pinned to {person.team.label(period)}", [period])


def wishes(person: Person) -> Iterator[Miss]:
    team = person.team
    for wish in person.worker.wishes:
        worked = len(person.periods.intersection(wish.periods))
        missed = int(not worked) if wish.work else worked
        if missed:
            periods = sorted(set(wish.periods))
            when = team.label(periods[0])
            if team.problem.calendar and len(periods) > 1:
                days = dict.fromkeys(team.duties[period].day for period in periods)
                when = ", ".join(map(team.horizon.label, days))
            text = f"wishes to work {when}" if wish.work else f"wishes to have {when} off"
            yield Miss("wish", text, periods, missed * wish.weight * team.unit)


def few_changes(person: Person) -> Iterator[Miss]:
    replan = person.team.problem.replan
    if replan and person.planned is not None:
        for period in person.periods ^ person.planned:
            past, still_open = person.team.change_costs
            yield Miss("change", "", cost=past if period < replan.first_open else still_open)


def shifts_without_contract(person: Person) -> Iterator[Miss]:
    if person.worker.contract_hours is None:
        penalty = person.team.problem.shift_penalty * person.team.unit
        yield Miss("shift_penalty", "", cost=penalty * len(person.periods))


def tours(person: Person) -> tuple[float, list[Miss]]:
    """What their tours cost, and the weeks in which they work none."""
    team, problem = person.team, person.team.problem
    if problem.tours is None:
        return 0, []
    weeks = [(0, 0, "")]
    if problem.calendar:
        horizon = team.horizon
        weeks = [
            (
                week.start * horizon.shifts,
                sum(not horizon.has(day) for day in week),
                f" in the week from {horizon.label(week.start)}",
            )
            for week in horizon.weeks
        ]
    cost, misses, length = 0.0, [], problem.tour_length
    for first, days_outside, when in weeks:
        inside = range(max(first, 0), min(first + length, problem.periods))
        worked = frozenset(period - first for period in person.periods if period in inside)
        leave = {period - first for period in person.on_leave if period in inside}
        if (
            isinstance(problem.tours, TourPattern)
            and not problem.tours.consecutive_off
            and count_tours(problem.tours, length) > _MOST_LISTED
        ):
            work = problem.tours.work_periods
            if not work - len(leave) - days_outside <= len(worked) <= work:
                misses.append(Miss("tour", f"must work {work} periods{when}", inside))
            continue
        lost = leave | {period for period in range(length) if first + period not in inside}
        costs = _costs_of_tours(person, worked, lost)
        cost += min(costs, default=0)
        if not costs:
            misses.append(Miss("tour", f"must work one of their weekly patterns{when}", inside))
    return cost, misses


def _costs_of_tours(person: Person, worked: frozenset[int], lost: set[int]) -> list[float]:
    """Of each of their tours that comes to the periods worked, once the lost ones are taken out."""
    every, worker = person.team.tours, person.worker
    fitting = [periods for periods in every if periods - lost == worked] if lost else [worked]
    return [
        worker.tour_costs.get(tour.name, tour.cost or 0)
        for periods in fitting
        for tour in every.get(periods, [])
        if worker.tours is None or tour.name in worker.tours
    ]
