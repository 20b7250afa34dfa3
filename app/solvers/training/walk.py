"""The inner loop of the annealing: millions of small changes to a plan, each judged in bit sets.

A need that is short costs its weight for each longest contract that it lacks, and some more for
being short at all. Weights grow while a need is short and fade while the plan is too dear, so the
walk keeps crossing the edge of the plans that hold.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from app.solvers.compiled import Flags2, Floats, Floats2, Ints, Ints2, compiled_step

# Prices and weights are in typical trainings. These were set by trial on made-up teams.
_TEMPERATURE = 0.012
_FOR_BEING_SHORT = 0.2
_GROWTH, _LEAST_GROWTH, _FADING = 1.05, 0.001, 0.995
_TRIES_PER_PERSON = 60
"""In one sweep, after which the weights change."""


class Rules(NamedTuple):
    """People come longest-working first. The last task stands for none. Needs are bits in words."""

    hours: Floats
    """As parts of the longest."""
    absences: int
    prices: Floats2
    open: Flags2
    fewest: Ints
    most: Ints
    before: Flags2
    """As `Team.before`, or empty."""
    renews: Flags2
    needs_of: Ints2
    """[task, word]: the needs that it is in."""


class State(NamedTuple):
    plan: Flags2
    learned: Ints2
    """[person]: their trainings that may be dropped, in the first `taken` places."""
    taken: Ints
    given: Ints2
    """[person, word]: the needs that they hold whatever the plan."""
    holds: Ints2
    once: Ints2
    """Those that rest on one training."""
    spare_hours: Floats
    """Per need, as are the next five."""
    spare_heads: Floats
    last_absent: Floats
    first_present: Floats
    ties: Ints
    """How many more of those present work as long as the first."""
    weights: Floats
    short: Ints
    """Per word."""
    tight: Ints
    """The needs that the loss of one holder may leave short."""
    random: Ints
    halt: Ints
    """Another thread sets its one number to end the walk."""


@compiled_step
def _below(state: State, limit: int) -> int:
    """The high bits of Knuth's MMIX generator."""
    state.random[0] = state.random[0] * 6364136223846793005 + 1442695040888963407
    return int((((state.random[0] >> 33) & 0x7FFFFFFF) * limit) >> 31)


@compiled_step
def _lack(hours: float, heads: float) -> float:
    lack = max(-hours, -heads)
    return lack + _FOR_BEING_SHORT if lack > 0 else 0.0


@compiled_step
def _rank(rules: Rules, state: State, need: int) -> None:
    """Find the need's holders on either side of the absences."""
    word, bit, seen = need >> 6, 1 << (need & 63), 0
    last, first = 0.0 if rules.absences else 1.0, 0.0
    for person in range(len(rules.hours)):
        if rules.hours[person] < first:
            break
        if state.holds[person, word] & bit:
            seen += 1
            if seen == rules.absences:
                last = rules.hours[person]
            elif seen == rules.absences + 1:
                first = rules.hours[person]
    state.last_absent[need], state.first_present[need] = last, first
    state.ties[need] = seen - rules.absences - 1


@compiled_step
def update(rules: Rules, state: State, person: int) -> None:
    """Bring the needs in line with what a person has now learned."""
    hours = rules.hours[person]
    for word in range(len(state.short)):
        holds = twice = state.given[person, word]
        for place in range(state.taken[person]):
            needs = rules.needs_of[state.learned[person, place], word]
            twice |= holds & needs
            holds |= needs
        changed = holds ^ state.holds[person, word]
        state.holds[person, word], state.once[person, word] = holds, holds & ~twice
        while changed:
            at = trailing_zeros(changed)
            changed &= changed - 1
            need = 64 * word + at
            first, change = state.first_present[need], 1 if holds >> at & 1 else -1
            state.spare_hours[need] += change * min(
                hours, state.last_absent[need] if change > 0 else first
            )
            state.spare_heads[need] += change
            if hours == first and state.ties[need] + change >= 0 and first > 0:
                state.ties[need] += change
            elif hours >= first:
                _rank(rules, state, need)
            spare, bit = min(state.spare_hours[need], state.spare_heads[need]), 1 << at
            state.short[word] = state.short[word] & ~bit | (bit if spare < 0 else 0)
            state.tight[word] = state.tight[word] & ~bit | (bit if spare < 1 else 0)


@compiled_step
def _may(rules: Rules, state: State, person: int, drop: int, add: int) -> bool:
    none = len(rules.needs_of) - 1
    if add != none and (state.plan[person, add] or not rules.open[person, add]):
        return False
    count = state.taken[person] + (add != none) - (drop != none)
    if count > rules.most[person] or count < rules.fewest[person]:
        return False
    for task in range(len(rules.before)):
        is_known = state.plan[person, task] and task != drop
        if add != none and rules.before[add, task] and not (is_known or rules.renews[person, add]):
            return False
        if (
            drop != none
            and rules.before[task, drop]
            and is_known
            and not rules.renews[person, task]
        ):
            return False
    return True


@compiled_step
def _change(rules: Rules, state: State, person: int, drop: int, add: int) -> None:
    none = len(rules.needs_of) - 1
    for place in range(state.taken[person]):
        if state.learned[person, place] == drop:
            state.taken[person] -= 1
            state.learned[person, place] = state.learned[person, state.taken[person]]
            state.plan[person, drop] = False
            break
    if add != none:
        state.learned[person, state.taken[person]] = add
        state.taken[person] += 1
        state.plan[person, add] = True
    update(rules, state, person)


@compiled_step
def _harm(rules: Rules, state: State, one: int, other: int, drop: int, add: int) -> float:
    """What the needs lose if one person swaps `drop` for `add`, and the other, if any, reverse."""
    harm = 0.0
    for word in range(len(state.short)):
        dropped, added = rules.needs_of[drop, word], rules.needs_of[add, word]
        lost, won = state.once[one, word] & dropped & ~added, added & ~state.holds[one, word]
        other_lost = other_won = 0
        if other >= 0:
            other_lost = state.once[other, word] & added & ~dropped
            other_won = dropped & ~state.holds[other, word]
        changed = (lost | other_lost) & state.tight[word] | (won | other_won) & state.short[word]
        while changed:
            bit = changed & -changed
            need = 64 * word + trailing_zeros(changed)
            changed ^= bit
            hours, heads = state.spare_hours[need], state.spare_heads[need]
            was, last = _lack(hours, heads), state.last_absent[need]
            if (lost | other_lost) & bit:
                leaves = rules.hours[one if lost & bit else other]
                hours, heads = hours - min(leaves, state.first_present[need]), heads - 1
                if leaves >= last and rules.absences:
                    last = state.first_present[need]
            if (won | other_won) & bit:
                hours, heads = (
                    hours + min(rules.hours[one if won & bit else other], last),
                    heads + 1,
                )
            harm += state.weights[need] * (_lack(hours, heads) - was)
    return harm


@compiled_step
def _try_a_move(rules: Rules, state: State, mends: bool) -> float:
    """Add, drop, change, hand over or exchange a training, by Metropolis' rule. Gives its price."""
    people, none = len(rules.hours), len(rules.needs_of) - 1
    one, other, kind = _below(state, people), -1, _below(state, 8)
    drop = add = none
    if kind > 0 and state.taken[one]:
        drop = state.learned[one, _below(state, state.taken[one])]
    if kind > 3:
        other = _below(state, people)
        if kind > 5 and state.taken[other]:
            add = state.learned[other, _below(state, state.taken[other])]
    elif kind != 1:
        add = _below(state, none)
    if drop == add or one == other or not _may(rules, state, one, drop, add):
        return 0.0
    dearer = float(rules.prices[one, add] - rules.prices[one, drop])
    if other >= 0:
        if not _may(rules, state, other, add, drop):
            return 0.0
        dearer += rules.prices[other, drop] - rules.prices[other, add]
    harm = _harm(rules, state, one, other, drop, add)
    worse = (dearer + harm) / _TEMPERATURE
    if mends and worse > -1e-9:
        return 0.0
    if worse > 20 or (worse > 0 and _below(state, 1 << 30) > np.exp(-worse) * (1 << 30)):
        return 0.0
    _change(rules, state, one, drop, add)
    if other >= 0:
        _change(rules, state, other, add, drop)
    return dearer


@compiled_step
def walk(
    rules: Rules, state: State, best: Flags2, low: float, high: float, sweeps: int, mends: bool
) -> bool:
    """Whether a plan priced below `high` met every need. The cheapest is left in `best`.

    One below `low` ends the walk. One that `mends` takes only the moves that improve the plan.
    """
    price, has_found = 0.0, False
    for person in range(len(best)):
        for place in range(state.taken[person]):
            price += rules.prices[person, state.learned[person, place]]
    for _ in range(sweeps):
        for _ in range(_TRIES_PER_PERSON * len(best)):
            price += _try_a_move(rules, state, mends)
            if price < high and not state.short.any():
                high, has_found = price - 1e-9, True
                for person in range(len(best)):
                    for task in range(best.shape[1]):
                        best[person, task] = state.plan[person, task]
        if high < low or state.halt[0]:
            break
        for need in range(len(state.weights)):
            if state.short[need >> 6] >> (need & 63) & 1:
                state.weights[need] = min(state.weights[need] * _GROWTH + _LEAST_GROWTH, 1e6)
            elif price >= high:
                state.weights[need] *= _FADING
    return has_found
