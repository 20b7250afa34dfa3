"""What CP-SAT settles: a row or a hard rule that the search missed, and small problems whole."""

from collections.abc import Sequence
from contextlib import suppress
from math import inf
from typing import NamedTuple

import numpy as np

from app.solvers.compiled import Ints, Ints2
from app.solvers.roster.budget import STEPS_PER_SECOND, Budget
from app.solvers.roster.incumbent import Incumbent
from app.solvers.roster.instance import Instance
from app.solvers.roster.judgement import Judgement
from app.solvers.roster.model import Model, TooIntricate
from app.solvers.roster.needs import Need

_SMALL = 4_000
"""Variables, roughly, up to which the whole model is worth a try."""
_SECONDS_PER_CASE = 0.2


class Solved(NamedTuple):
    lines: Ints2
    cost: float
    bound: float


class NoRoster(Exception):
    """These people cannot keep their rules, together with these slots' hard rules."""

    def __init__(self, people: list[int], slots: list[tuple[Need, int]], proven: bool) -> None:
        self.people, self.slots, self.proven = people, slots, proven


def any_line(instance: Instance, person: int, budget: Budget) -> Ints:
    model = Model(instance.duties)
    model.has(person)
    model.keep(person, (limit for limit in instance.limits[person] if limit.penalty == inf))
    status, _ = model.solve(budget, inf)
    if status not in ("optimal", "feasible"):
        raise NoRoster([person], [], status == "infeasible")
    return model.line(person)


def keep_hard_rules(instance: Instance, lines: Ints2, budget: Budget) -> Ints2:
    """Lines near these that keep the hard rules across people, for as long as that takes."""
    model = Model(instance.duties)
    slots = _hard_slots(instance)
    people = np.flatnonzero(np.any([need.group >= 0 for need, _ in slots], axis=0)).tolist()
    for person in people:
        model.has(person)
        model.keep(person, (limit for limit in instance.limits[person] if limit.penalty == inf))
    for need, slot in slots:
        model.require(need, slot)
    model.start_from(lines)
    status, _ = model.solve(budget, inf)
    if status not in ("optimal", "feasible"):
        raise NoRoster(people, slots, status == "infeasible")
    lines = lines.copy()
    for person in people:
        lines[person] = model.line(person)
    return lines


def is_small(instance: Instance, needs: Sequence[Need]) -> bool:
    size = len(instance.limits) * instance.duties.days * len(instance.duties.option)
    size += sum(len(limit.patterns) for own in instance.limits for limit in own) // 4
    for need in needs:
        cases = need.demand.shape[0] * need.demand.shape[1]
        size += cases * (len(need.productivity) + len(instance.limits) // 2)
    return size <= _SMALL and not any(need.is_divided for need in needs)


def whole_model(instance: Instance, needs: Sequence[Need]) -> Model:
    model = Model(instance.duties)
    for person, limits in enumerate(instance.limits):
        model.has(person)
        model.keep(person, limits)
    for need in needs:
        model.serve(need)
    return model


def solve_whole(
    instance: Instance, needs: Sequence[Need], best: Incumbent, budget: Budget
) -> Solved | None:
    """None if it gets no roster."""
    try:
        model = whole_model(instance, needs)
    except TooIntricate:
        return None
    model.start_from(best.lines)
    status, bound = model.solve(
        budget, budget.left / STEPS_PER_SECOND / 2, cp_model_probing_level=0
    )
    if status not in ("optimal", "feasible"):
        return None
    return Solved(np.array(list(map(model.line, range(len(best.lines))))), model.cost, bound)


def choose(
    instance: Instance, wanted: Ints2, valid: Ints2, generated: Sequence[Ints2], budget: Budget
) -> Ints2:
    """Of each person's lines, those nearest to the wanted ones that keep the hard rules."""
    if not budget.left:
        return valid
    model = Model(instance.duties)
    for person, others in enumerate(generated):
        lines = np.vstack([valid[person], wanted[person], others])
        model.choose(person, list(lines), (lines != wanted[person]).sum(axis=1).tolist())
    for need, slot in _hard_slots(instance):
        model.require(need, slot)
    if model.solve(budget, budget.left / STEPS_PER_SECOND / 2)[0] not in ("optimal", "feasible"):
        return valid
    return np.array(list(map(model.line, range(len(valid)))))


def _hard_slots(instance: Instance) -> list[tuple[Need, int]]:
    return [
        (need, slot)
        for need in instance.needs
        for slot in range(len(need.slots) if need.hard.any() else 0)
        if need.is_ceiling or need.demand[slot, 0, need.hard].any()
    ]


def allocate_best(instance: Instance, need: Need, judged: Judgement, budget: Budget) -> bool:
    """Give whole people with several productivities their best allocations, as far as the budget
    lasts. Returns whether all are then proven to be the best."""
    proven = True
    for slot, interval in enumerate(need.slots.tolist()):
        for scenario in judged.open_scenarios(interval):
            status, model = "unknown", Model(instance.duties)
            heads = [
                (count, count) for count in judged.heads[interval, scenario].astype(int).tolist()
            ]
            with suppress(TooIntricate):
                if budget.left:
                    sent = model.allocate(need, slot, scenario, heads)
                    status, _ = model.solve(budget, _SECONDS_PER_CASE)
            if status in ("optimal", "feasible"):
                judged.offer(interval, scenario, {arc: model.value(n) for arc, n in sent.items()})
            proven &= status == "optimal"
    return proven
