"""Naming a small set of rules that cannot all hold."""

from itertools import chain
from math import inf

from app.problems.roster.result import RuleNote
from app.solvers.roster.budget import Budget
from app.solvers.roster.exact import NoRoster
from app.solvers.roster.instance import Instance
from app.solvers.roster.model import Model
from app.solvers.roster.needs import Need
from app.solvers.roster.rules.limit import OFF, Limit
from app.solvers.roster.rules.person import Team
from app.solvers.stop import Stop

_Rule = tuple[Need, int] | tuple[int, Limit]
"""A need's slot, or a person's limit."""
_SECONDS = 12
"""Beyond this, a smaller set is not worth the wait."""
_MOST_TOLD = 6


def name_conflict(instance: Instance, failure: NoRoster, stop: Stop) -> list[RuleNote]:
    """Given rules proven to conflict, drop those without which the rest is proven to, still:
    whole kinds of rule first, then single ones."""
    stop, kinds = stop.within(_SECONDS), dict[object, list[_Rule]]()
    for need, slot in failure.slots:
        kinds.setdefault(id(need), []).append((need, slot))
    for person in failure.people:
        for limit in instance.limits[person]:
            if limit.penalty == inf:
                kinds.setdefault(limit.rule, []).append((person, limit))
    kept = _needed(instance, list(kinds.values()), [], stop)
    slots: list[list[_Rule]] = [[rule] for rule in kept if isinstance(rule[0], Need)]
    personal = kept[len(slots) :]
    kept = _needed(instance, slots, personal, stop)
    needs = [need for need, _ in kept if isinstance(need, Need)]
    people = {p for p in failure.people if not needs or any(_counts(need, p) for need in needs)}
    kept += _needed(instance, [[rule] for rule in personal if rule[0] in people], kept, stop)
    return [_note(instance.team, rule) for rule in kept]


def in_words(conflict: list[RuleNote]) -> str:
    told = [note.message for note in conflict]
    if len(told) > _MOST_TOLD:
        told = [told[0], f"And {len(told) - 1:,} more."]
    return f"These rules cannot all hold: {' '.join(told)}"


def _counts(need: Need, person: int) -> bool:
    return need.group[person] >= 0 and bool(need.productivity[need.group[person], need.hard].any())


def _needed(
    instance: Instance, suspects: list[list[_Rule]], others: list[_Rule], stop: Stop
) -> list[_Rule]:
    """Try dropping halves, then quarters, and so on, from the end: early rules are named first."""
    size = len(suspects)
    while size and not stop.due:
        for first in reversed(range(0, len(suspects), size)):
            rest = suspects[:first] + suspects[first + size :]
            if not stop.due and _is_impossible(instance, [*chain(*rest), *others], stop):
                suspects = rest
        size = 0 if size == 1 else (size + 1) // 2
    return list(chain(*suspects))


def _is_impossible(instance: Instance, rules: list[_Rule], stop: Stop) -> bool:
    model = Model(instance.duties)
    for rule in rules:
        match rule:
            case Need() as need, int() as slot:
                model.require(need, slot)
            case int() as person, Limit() as limit:
                model.keep(person, [limit])
    return model.solve(Budget(inf, stop), 1.0)[0] == "infeasible"


def _note(team: Team, rule: _Rule) -> RuleNote:
    match rule:
        case Need() as need, int() as slot:
            period = int(need.slots[slot])
            message = f"{need.wording(slot, team.label(period))}."
            note = RuleNote(rule=need.rule, message=message, periods=[period])
        case int() as person, Limit() as limit:
            name, periods = team.people[person].worker.name, _periods(team, limit)
            note = RuleNote(
                rule=limit.rule, message=f"{name} {limit.text}.", worker=name, periods=periods
            )
    if team.problem.calendar and note.periods:
        note.date = team.horizon.date_of(note.periods[0] // team.shifts)
    return note


def _periods(team: Team, limit: Limit) -> list[int]:
    """Those that it is about. A set of options with the day off in it is about the others."""
    return sorted(
        {
            day * team.shifts + shift
            for pattern in limit.patterns
            for day, mask in enumerate(pattern.options, pattern.first)
            for shift in range(team.shifts)
            if (~mask if mask & OFF else mask) & 2 << shift
        }
    )
