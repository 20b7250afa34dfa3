"""Counting what people will look for in their own row."""

from itertools import pairwise

from app.checks.roster.people import Duty, Person, Team, Worked, runs
from app.checks.roster.workload import due_by_day, due_hours, holidays_worked, weekends_worked
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import Tally

_RESTFUL_HOURS = 11
_DAYS_OFF_AFTER_NIGHTS = 2


def tallies(problem: RosterProblem, on_duty: Worked) -> dict[str, Tally]:
    """By name. Empty without a calendar."""
    team = Team(problem)
    return {
        worker.name: _tally(Person(team, worker, on_duty.get(worker.name, ())))
        for worker in (problem.workers if problem.calendar else [])
    }


def beyond_contract(problem: RosterProblem, on_duty: Worked) -> dict[str, list[float]]:
    """By name, for those with a contract: each day's paid hours less the hours due."""
    team, found = Team(problem), {}
    for worker in problem.workers:
        if worker.contract_hours is not None:
            person = Person(team, worker, on_duty.get(worker.name, ()))
            found[worker.name] = [-due for due in due_by_day(person)]
            for duty in person.duties:
                found[worker.name][duty.day] += duty.paid_minutes / 60
    return found


def _tally(person: Person) -> Tally:
    horizon, worked, weekends = person.team.horizon, person.days_on(), weekends_worked(person)
    hours, due = sum(duty.paid_minutes for duty in person.duties) / 60, due_hours(person)
    whole = [weekend for weekend in weekends if len(weekend) == len(horizon.calendar.weekend)]
    duties = person.earlier[-1:] + person.duties
    closed = person.team.closed_days if len(person.team.closed_days) < horizon.days else set()
    return Tally(
        shifts=len(person.duties),
        hours=hours,
        due_hours=due,
        balance_hours=None if due is None else person.worker.whole_balance + hours - due,
        nights=sum(duty.night for duty in person.duties),
        weekends=len(weekends),
        split_weekends=sum(bool(set(days) - worked - closed) for days in whole),
        lone_days=_lone(person, worked),
        lone_days_off=_lone(person, set(range(-1, horizon.days)) - worked),
        lone_nights=_lone(person, {duty.day for duty in duties if duty.night}),
        quick_turnarounds=sum(_is_quick(*pair) for pair in pairwise(duties)),
        holidays=len(holidays_worked(person)) if horizon.holidays else None,
    )


def _lone(person: Person, days: set[int]) -> int:
    """Only days of the roster count, and only those whose two neighbours are known."""
    known = range(0 if person.earlier else 1, person.team.horizon.days - 1)
    return sum(len(run) == 1 and run.start in known for run in runs(days))


def _is_quick(one: Duty, then: Duty) -> bool:
    if one.night and not then.night and then.day - one.day <= _DAYS_OFF_AFTER_NIGHTS:
        return True
    return then.elapsed[0] - one.elapsed[1] < _RESTFUL_HOURS - 1e-6
