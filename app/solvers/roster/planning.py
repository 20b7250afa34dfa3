"""The order of the search's steps, and when it has done enough."""

from collections.abc import Sequence
from math import inf

import numpy as np

from app import words
from app.problems.base import is_proven
from app.problems.progress import OnProgress, Progress
from app.problems.roster import stakes
from app.problems.roster.horizon import is_night
from app.solvers.compiled import Floats2, Ints2
from app.solvers.roster import exact
from app.solvers.roster.budget import STEPS_PER_SECOND, Budget
from app.solvers.roster.incumbent import Incumbent, Liking
from app.solvers.roster.instance import Instance
from app.solvers.roster.needs import Need
from app.solvers.roster.search import Search

_CLOSE, _CLOSE_IN_A_SAMPLE = 3e-4, 1e-2
"""The gap, as a share of the cost, at which the search ends. A sample's noise is larger."""
_PATIENCE, _PATIENCE_FOR_A_TRIFLE = 25, 1
"""How long the search goes on without a gain, as a multiple of what its first roster took."""
_TRIFLE = 2
"""A gap of less than so many people short for a period is not worth a long wait."""
_NEARLY = 0.02
"""Within this gap a better bound may end the search."""
_TRIES_AT_HARD_RULES = 10
_HASTE, _ROUNDS_FOR_ANY_ROSTER = 10, (10, 60)
_TIE_BREAK = 1e-7


def plan(
    instance: Instance,
    needs: Sequence[Need],
    sampled: bool,
    budget: Budget,
    on_progress: OnProgress,
) -> tuple[Ints2, float]:
    """The best lines found, and a bound on the cost of any. Raises NoRoster."""
    search = Search(instance, needs)
    best = first_roster(search, budget.part(0.85))
    first = budget.spent
    is_small = exact.is_small(instance, needs)
    if not sampled and 0 < best.cost - search.bound - best.tolerance < _NEARLY * best.cost:
        search.tighten(best, budget.part(0.2).at_most(first / 2))
    _improve(search, best, first, sampled, budget.part(0.2 if is_small else 0.93), on_progress)
    bound = search.bound
    if is_small and budget.left and not is_proven(best.cost, bound):
        proof = budget.part(0.8).at_most((1 if sampled else 8) * STEPS_PER_SECOND)
        if solved := exact.solve_whole(instance, needs, best, proof):
            bound = max(bound, search.rounded(solved.bound))
            # Its allocations may be better than those by which the search costs a roster.
            if solved.cost < best.cost - best.tolerance:
                best.change(search.everyone, solved.lines, budget)
    best.descend(budget, spare_work(instance))
    return best.lines, bound


def first_roster(search: Search, budget: Budget, polish: bool = True) -> Incumbent:
    """One that keeps every rule, and that the master holds. Raises NoRoster."""
    instance, everyone = search.instance, search.everyone
    valid = _any_roster(instance, budget) if any(n.hard.any() for n in search.needs) else None
    lines = search.first_lines(lambda person: exact.any_line(instance, person, budget), budget)
    # Against known demand, a lean from prices that have not settled ends far from the best.
    is_known = all(need.demand.shape[1] == 1 for need in search.needs)
    search.relax(budget.part(0.75 if is_known else 0.45))
    best = Incumbent(instance, search.needs, search.lean(everyone, budget.part(0.8)), budget)
    best.descend(budget.part(0.5 if polish or not best.keeps_hard_rules else 0))
    search.adopt(best.lines, everyone)
    _mend(search, best, budget.part(0.5))
    if not best.keeps_hard_rules and valid is not None:
        generated = list(map(search.master.columns, everyone.tolist()))
        chosen = exact.choose(instance, best.lines, valid, generated, budget.part(0.6))
        best.change(everyone, chosen, budget)
        best.descend(budget)
    elif valid is None and not budget.left:
        best.offer(everyone, lines, budget)
    search.adopt(best.lines, everyone)
    return best


def _any_roster(instance: Instance, budget: Budget) -> Ints2:
    """Lines that keep the hard rules across people, to fall back on, however long that takes."""
    needs = [need for need in instance.needs if need.hard.any()]
    unhurried = Budget(inf, budget.stop)
    search = Search(instance, needs, _HASTE)
    lines = search.first_lines(lambda p: exact.any_line(instance, p, unhurried), unhurried)
    found = Incumbent(instance, needs, lines, unhurried)
    for rounds in _ROUNDS_FOR_ANY_ROSTER:
        if not found.keeps_hard_rules:
            found.offer(search.everyone, search.lean(search.everyone, unhurried, rounds), unhurried)
        if not found.keeps_hard_rules:
            found.descend(unhurried)
    if not found.keeps_hard_rules:
        found.change(
            search.everyone, exact.keep_hard_rules(instance, found.lines, unhurried), unhurried
        )
    budget.spend(unhurried.spent)
    return found.lines


def _mend(search: Search, best: Incumbent, budget: Budget) -> None:
    for _ in range(_TRIES_AT_HARD_RULES):
        if not best.keeps_hard_rules and budget.left:
            search.improve(best, budget.part(0.4))


def _improve(
    search: Search,
    best: Incumbent,
    first: float,
    sampled: bool,
    budget: Budget,
    on_progress: OnProgress,
) -> None:
    unit, gained_at, told = search.instance.problem.unit, 0.0, np.inf
    close = _CLOSE_IN_A_SAMPLE if sampled else _CLOSE
    while True:
        gap = best.cost - search.bound
        if best.cost < told - close * best.cost - best.tolerance:
            told, gained_at = best.cost, budget.spent
            on_progress(_progress(best, gap))
        patience = _PATIENCE_FOR_A_TRIFLE if sampled or gap < _TRIFLE * unit else _PATIENCE
        is_idle = budget.spent - gained_at >= patience * first
        if gap <= close * best.cost + best.tolerance or is_idle or not budget.left:
            return
        search.improve(best, budget)


def _progress(best: Incumbent, gap: float) -> Progress:
    share = words.percent(min(max(gap, 0) / best.cost, 1) if best.cost > 0 else 0, 1)
    message = f"There is a roster that keeps every rule. At most {share} of its cost can be saved."
    objective = best.cost_of_nobody - best.cost
    return Progress(message=message, objective=objective, bound=objective + max(gap, 0))


def spare_work(instance: Instance) -> Liking:
    """Where nobody is short, spare people still work: in proportion to the demand, and on weekdays
    rather than at the weekend. Without demand, an hour is least wanted at night, at the weekend,
    and on a shift that already has people to spare."""
    problem, duties = instance.problem, instance.duties
    wanted = stakes.need(problem.model_copy(update={"posts": [], "headcounts": []}))
    wanted = wanted.reshape(duties.days, -1)
    liked = np.ones((duties.days, 1))
    asked = stakes.need(problem).reshape(duties.days, -1)
    length, unsocial = np.ones(duties.shifts), np.zeros(asked.shape)
    if problem.calendar:
        horizon = instance.team.horizon
        weekend = list(filter(horizon.is_weekend, range(duties.days)))
        liked[weekend] = 0.98
        length = np.maximum(instance.team.paid, 1) / max(*instance.team.paid, 1)
        unsocial = np.reshape([float(is_night(*span)) for span in horizon.times], asked.shape)
        unsocial[weekend] += 0.5

    def liking(person: int, lines: Ints2) -> Floats2:
        others = duties.option[np.delete(lines, person, axis=0)]
        there = (others[:, :, None] == np.arange(1, duties.shifts + 1)).sum(axis=0)
        spare = np.maximum(there + 1 - asked, 0)
        unwanted = length * (1 + (spare > 0) * unsocial + spare / 4)
        by_shift = np.where(wanted > 0, liked * wanted / (wanted + there + 1), -unwanted)
        by_option = np.column_stack([np.zeros(duties.days), by_shift])
        return np.asarray(_TIE_BREAK * problem.unit * by_option[:, duties.option])

    return liking
