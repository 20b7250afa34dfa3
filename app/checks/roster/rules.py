"""Holding any roster against every work rule."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from app.checks.roster import constraints, cover, personal, rest, weekly, workload
from app.checks.roster.people import Miss, Person, Team, Worked
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import Change, OpenPost, RuleNote
from app.problems.roster.terms import RosterWorker

_ALWAYS = (
    personal.availability,
    personal.pinned_shifts,
    personal.wishes,
    personal.few_changes,
    personal.shifts_without_contract,
)
_WITH_A_CALENDAR = (
    rest.one_shift_a_day,
    weekly.days_per_week,
    weekly.hours_per_week,
    weekly.consecutive_days_off,
    rest.longest_run,
    rest.rest_between_shifts,
    workload.contract_hours,
    workload.fair_shares,
    constraints.constraints,
)


@dataclass
class Review:
    broken: list[RuleNote] = field(default_factory=list)
    unmet: list[RuleNote] = field(default_factory=list)
    """Preferences, which a roster may miss."""
    tour_cost: float = 0
    penalty: float = 0
    """For unmet preferences, open posts, surplus people, shifts without contract and changes."""
    open_posts: list[OpenPost] = field(default_factory=list)


def review(problem: RosterProblem, on_duty: Worked, only: Collection[str] | None = None) -> Review:
    """The team's rules, and the personal rules of everyone or `only` of the people named."""
    team, found = Team(problem), Review()

    def record(misses: Iterable[Miss], worker: str | None = None) -> None:
        for miss in misses:
            if miss.cost is None:
                found.broken.append(team.note(miss, worker))
            elif miss.cost:
                found.penalty += miss.cost
                if miss.text:
                    found.unmet.append(team.note(miss, worker))

    there: list[list[RosterWorker]] = [[] for _ in range(problem.periods)]
    for worker in problem.workers:
        periods = set(on_duty.get(worker.name, ()))
        for period in periods:
            there[period].append(worker)
        if only is None or worker.name in only:
            person = Person(team, worker, periods)
            cost, misses = personal.tours(person)
            found.tour_cost += cost
            record(misses, worker.name)
            for rule in _ALWAYS + _WITH_A_CALENDAR if problem.calendar else _ALWAYS:
                record(rule(person), worker.name)
    record(cover.minimum_qualified(team, there))
    record(cover.headcounts(team, there))
    misses, found.open_posts = cover.posts(team, there)
    record(misses)
    return found


def changes_between(before: Worked, after: Worked) -> list[Change]:
    changes = []
    for name, periods in after.items():
        old, new = set(before.get(name, ())), set(periods)
        if old != new:
            changes.append(Change(worker=name, added=sorted(new - old), removed=sorted(old - new)))
    return changes
