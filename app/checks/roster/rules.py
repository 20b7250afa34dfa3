"""Holding any roster against every work rule."""

from collections import defaultdict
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
    workload.closed_shifts,
    constraints.constraints,
)
_Rule = tuple[str | None, str, str, bool]
"""Whose it is, its name, which one of that name, and whether it must hold."""


@dataclass
class Review:
    broken: list[RuleNote] = field(default_factory=list)
    unmet: list[RuleNote] = field(default_factory=list)
    """Preferences, which a roster may miss."""
    tour_cost: float = 0
    penalty: float = 0
    """For unmet preferences, open posts, surplus people, shifts without contract and changes."""
    open_posts: list[OpenPost] = field(default_factory=list)
    extents: dict[_Rule, list[tuple[RuleNote, float]]] = field(
        default_factory=lambda: defaultdict(list), repr=False
    )
    """Each note with how far it misses its rule."""

    def add(self, note: RuleNote, miss: Miss) -> None:
        must_hold, about = miss.cost is None, miss.text if miss.about is None else miss.about
        (self.broken if must_hold else self.unmet).append(note)
        self.extents[note.worker, miss.rule, about, must_hold].append((note, miss.cost or miss.by))

    def worse_than(self, before: "Review") -> "Review":
        """Only the notes that are new or missed by more, and the posts that are newly open."""
        worse = Review()
        for rule, notes in self.extents.items():
            old = before.extents.get(rule, [])
            rose = sum(by for _, by in notes) > sum(by for _, by in old) + 1e-9
            for note, by in notes:
                was = max((far for other, far in old if _meet(note, other)), default=0)
                if by > was + 1e-9 or (rose and (note, by) not in old):
                    (worse.broken if rule[-1] else worse.unmet).append(note)
        had = {(post.task, post.period): post.people for post in before.open_posts}
        for post in self.open_posts:
            if (more := post.people - had.get((post.task, post.period), 0)) > 0:
                worse.open_posts.append(post.model_copy(update={"people": more}))
        return worse


def _meet(one: RuleNote, other: RuleNote) -> bool:
    return not (one.periods and other.periods and set(one.periods).isdisjoint(other.periods))


def review(problem: RosterProblem, on_duty: Worked, only: Collection[str] | None = None) -> Review:
    """The team's rules, and the personal rules of everyone or `only` of the people named."""
    team, found = Team(problem), Review()

    def record(misses: Iterable[Miss], worker: str | None = None) -> None:
        for miss in misses:
            found.penalty += miss.cost or 0
            if miss.cost is None or (miss.cost and miss.text):
                found.add(team.note(miss, worker), miss)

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
