"""Naming a small set of rules that cannot all hold."""

from collections.abc import Sequence

from app.problems.roster.requirements import Cover, Limit, Requirement
from app.problems.roster.result import RuleNote
from app.problems.roster.review import cover_note, personal_note
from app.solvers import cpsat
from app.solvers.roster.rule_model import RuleModel
from app.solvers.roster.team_rules import TeamRules
from app.solvers.stop import Stop

_Rule = Cover | tuple[int, Requirement]


def name_conflict(
    rules: TeamRules, people: Sequence[int], covers: Sequence[Cover], stop: Stop
) -> list[RuleNote]:
    """Given rules proven to conflict, drop those without which the rest is proven to, still."""
    periods = rules.setting.problem.periods
    personal: list[_Rule] = [
        (person, requirement)
        for person in people
        for requirement in rules.moves[person].requirements
        if not isinstance(requirement, Limit) or requirement.penalty is None
    ]
    kept = _needed(list(covers), personal, periods, stop)
    mentioned = {person for cover in kept if isinstance(cover, Cover) for person in cover.people}
    personal = [
        rule
        for rule in personal
        if isinstance(rule, tuple) and (rule[0] in mentioned or not covers)
    ]
    kept += _needed(personal, kept, periods, stop)
    setting = rules.setting
    return [
        cover_note(setting, rule)
        if isinstance(rule, Cover)
        else personal_note(setting, setting.people[rule[0]].worker.name, rule[1])
        for rule in kept
    ]


def _needed(suspects: list[_Rule], others: list[_Rule], periods: int, stop: Stop) -> list[_Rule]:
    """Try dropping halves, then quarters, and so on, from the end: early rules are named first."""
    size = len(suspects)
    while size and not stop.due:
        for first in reversed(range(0, len(suspects), size)):
            rest = suspects[:first] + suspects[first + size :]
            if not stop.due and _is_impossible(rest + others, periods, stop):
                suspects = rest
        size = 0 if size == 1 else (size + 1) // 2
    return suspects


def _is_impossible(rules: list[_Rule], periods: int, stop: Stop) -> bool:
    model = RuleModel(periods)
    for rule in rules:
        if isinstance(rule, Cover):
            model.cover(rule)
        else:
            model.require(rule[0], [rule[1]])
    status, _ = cpsat.run(
        model.model, stop, num_workers=1, linearization_level=2, max_deterministic_time=1.0
    )
    return status == "infeasible"
