"""A team's typed rules as the constraints, posts and headcounts of a roster problem."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta

from app.forecast.periods import Shift
from app.problems.roster.constraints import Constraint, Rotation
from app.problems.roster.terms import Headcount, Post
from app.services.access import Access
from app.services.roster import groups, rulebook
from app.services.roster.rule_fields import RuleFields, nights_of
from app.services.roster.rulebook import Rule


@dataclass
class StatedRules:
    constraints: list[Constraint] = field(default_factory=list)
    own: defaultdict[int, list[Constraint]] = field(default_factory=lambda: defaultdict(list))
    """By worker id."""
    posts: list[Post] = field(default_factory=list)
    headcounts: list[Headcount] = field(default_factory=list)
    on_rotation: set[int] = field(default_factory=set)
    """The ids of those whose every day a rotation settles."""
    reach: int = 0
    """The most days before the roster that a rule looks at."""


def state(
    access: Access,
    days: Sequence[date],
    daily: Sequence[Shift],
    names: Mapping[int, str],
    busy_days: Collection[date],
) -> StatedRules:
    """`names` are those of the people on the roster, by id; `busy_days` have demand."""
    rules = [rule for rule in rulebook.listing(access, daily) if rulebook.fits(rule.fields, daily)]
    named = groups.listing(access) if any(rule.row.group_id for rule in rules) else ()
    members = {group.id: list(group.members) for group in named}
    stated, open_weekdays = StatedRules(), {day.weekday() for day in busy_days}
    for rule, periods in _duties([rule for rule in rules if rule.fields.is_duty], days, daily):
        fields, group = rule.fields, rule.row.group_id
        if fields.min:
            open_weekdays.update(days[period // len(daily)].weekday() for period in periods)
        if fields.type == "post":
            stated.posts += [_post(fields, periods)] if fields.min else []
            continue
        who = [names[key] for key in members[group] if key in names] if group else None
        bounds = fields.model_dump(include={"min", "max", "penalty"})
        stated.headcounts.append(Headcount(periods=periods, workers=who, **bounds))

    binding = (rule.row for rule in rules if rule.fields.penalty is None)
    stated.on_rotation = {key for row in binding for key in row.places}
    for rule in rules:
        fields, row = rule.fields, rule.row
        constraint = None if fields.is_duty else fields.constraint(daily)
        # Nobody can work a whole weekend in a shop that is shut on Sundays.
        shut = fields.type == "whole-weekends" and not open_weekdays >= set(access.team.weekend)
        if constraint is None or (fields.usual and shut):
            continue
        stated.reach = max(stated.reach, fields.days or 0, fields.within or 0)
        if isinstance(constraint, Rotation):
            for key, place in row.places.items():
                start = constraint.start - timedelta(weeks=place.week - 1)
                stated.own[key].append(constraint.model_copy(update={"start": start}))
        elif fields.usual and stated.on_rotation and not (row.group_id or row.worker_id):
            for key in names.keys() - stated.on_rotation:
                stated.own[key].append(constraint)
        elif row.group_id:
            for key in members[row.group_id]:
                stated.own[key].append(constraint)
        else:
            (stated.own[row.worker_id] if row.worker_id else stated.constraints).append(constraint)
    return stated


def asked_of(
    access: Access, day: date, daily: Sequence[Shift], shift: Shift
) -> tuple[int, dict[str, int]]:
    """For one shift: the fewest people of the whole team, and the posts by task."""
    fewest, posts = 0, defaultdict[str, int](int)
    for rule, periods in _duties(rulebook.duties(access, daily), [day], daily):
        fields = rule.fields
        if fields.min and daily.index(shift) in periods:
            if fields.task:
                posts[fields.task] += fields.min
            elif not fields.group:
                fewest = max(fewest, fields.min)
    return fewest, posts


def _post(fields: RuleFields, periods: list[int]) -> Post:
    assert fields.task and fields.min
    if fields.penalty is None:
        return Post(task=fields.task, periods=periods, min=fields.min)
    return Post(task=fields.task, periods=periods, target=fields.min, penalty=fields.penalty)


def _duties(
    rules: list[Rule], days: Sequence[date], daily: Sequence[Shift]
) -> Iterator[tuple[Rule, list[int]]]:
    """On one shift, of the rules that count the same people, a date's replaces a weekday's, and
    that one replaces the rule for every day."""
    claims = []
    highest: dict[tuple[object, int], int] = defaultdict(int)
    for rule in rules:
        fields = rule.fields
        subject, rank = (
            (fields.task, fields.group),
            2 if fields.date else int(bool(fields.weekdays)),
        )
        named = nights_of(daily) if fields.nights else fields.shifts
        periods = [
            number * len(daily) + index
            for number, day in enumerate(days)
            if fields.date in (None, day) and day.weekday() in (fields.weekdays or range(7))
            for index, shift in enumerate(daily)
            if named is None or shift.name in named
        ]
        claims.append((rule, subject, rank, periods))
        for period in periods:
            highest[subject, period] = max(highest[subject, period], rank)
    for rule, subject, rank, periods in claims:
        if kept := [period for period in periods if highest[subject, period] == rank]:
            yield rule, kept
