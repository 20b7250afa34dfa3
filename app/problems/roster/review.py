"""Holding any roster against the work rules."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from math import inf

from app.problems.roster.requirements import Choice, Cover, Requirement
from app.problems.roster.result import Change, RuleNote
from app.problems.roster.rules import requirements_of
from app.problems.roster.rules.minimum_qualified import minimum_qualified
from app.problems.roster.setting import Setting

Worked = Mapping[str, Collection[int]]


@dataclass
class Review:
    broken: list[RuleNote] = field(default_factory=list)
    unmet: list[RuleNote] = field(default_factory=list)
    """Wishes and fair shares, which a roster may miss."""
    tour_cost: float = 0
    penalty: float = 0


def review(setting: Setting, on_duty: Worked, only: Collection[str] | None = None) -> Review:
    """The team's minimums, and the rules of everyone or `only` of the people named."""
    found = Review()
    worked = [frozenset(on_duty.get(person.worker.name, ())) for person in setting.people]
    for person, periods in zip(setting.people, worked, strict=True):
        name = person.worker.name
        if only is not None and name not in only:
            continue
        for requirement in requirements_of(person):
            cost = requirement.cost(periods)
            if cost == inf:
                found.broken.append(personal_note(setting, name, requirement))
            elif isinstance(requirement, Choice):
                found.tour_cost += cost
            elif cost:
                found.penalty += cost
                note = personal_note(setting, name, requirement)
                if requirement.rule != "change" and note not in found.unmet[-1:]:
                    found.unmet.append(note)
    for cover in minimum_qualified(setting):
        if sum(cover.period in worked[index] for index in cover.people) < cover.least:
            found.broken.append(cover_note(setting, cover))
    return found


def personal_note(setting: Setting, name: str, requirement: Requirement) -> RuleNote:
    message = f"{name} {requirement.text}."
    return _note(setting, requirement.rule, message, name, requirement.periods)


def cover_note(setting: Setting, cover: Cover) -> RuleNote:
    return _note(setting, "minimum_qualified", f"{cover.text}.", None, [cover.period])


def _note(
    setting: Setting, rule: str, message: str, worker: str | None, periods: Iterable[int]
) -> RuleNote:
    note = RuleNote(rule=rule, message=message, worker=worker, periods=sorted(periods))
    if setting.problem.calendar and note.periods:
        note.date = setting.horizon.times[note.periods[0]][0].date()
    return note


def changes_between(before: Worked, after: Worked) -> list[Change]:
    changes = []
    for name, periods in after.items():
        old, new = set(before.get(name, ())), set(periods)
        if old != new:
            changes.append(Change(worker=name, added=sorted(new - old), removed=sorted(old - new)))
    return changes
