"""A true upper bound: the LP over the cuts and the rules, with fractions of people allowed."""

from collections.abc import Sequence
from math import inf

import numpy as np

from app.solvers.roster.allocations import Allocations
from app.solvers.roster.arrays import Floats, Ints
from app.solvers.roster.cuts import Cut, cut_at
from app.solvers.roster.effort import Effort
from app.solvers.roster.moves import Moves
from app.solvers.roster.program import Program
from app.solvers.roster.team_rules import TeamRules

_MOST_ROUNDS = 12
_CLOSE_ENOUGH = 5e-4


def upper_bound(rules: TeamRules, best: Allocations, cuts: Sequence[Cut], effort: Effort) -> float:
    """Add cuts in rounds, between the best roster and where the LP would rather go."""
    rng = np.random.default_rng([rules.setting.problem.seed, 3])
    objective = best.value - rules.cost(best.rows)
    bound = float(best.valued(best.worth, best.demand).sum() / best.scenarios)
    leans = (0.0, 1.0, 0.5) if best.posts.exact else (0.5,)
    cuts = [*cuts, *(cut_at(best, lean) for lean in leans)]
    for _ in range(_MOST_ROUNDS):
        before = effort.spent
        found, shares = _relaxation(rules, cuts, effort.part(0.7))
        stalled = 0 <= bound - found < 0.02 * (bound - objective)
        bound = min(bound, found)
        if (
            stalled
            or bound - objective <= _CLOSE_ENOUGH * best.value
            or effort.left < 2 * (effort.spent - before)
        ):
            break
        # Systematic rounding keeps each period's head count.
        running = np.cumsum((shares + best.rows) / 2, axis=0) + rng.random(best.periods)
        rows = np.diff(np.floor(running), axis=0, prepend=0) > 0
        near = Allocations(best.posts, best.worth, best.sample, rows)
        cuts[:0] = [cut_at(near, lean) for lean in leans]
        effort.spend(near.work)
    return bound


def _relaxation(rules: TeamRules, cuts: Sequence[Cut], effort: Effort) -> tuple[float, Floats]:
    """The LP maximises the last cut, plus per period how far below it the lowest cut lies."""
    last, unit = cuts[-1], rules.setting.unit
    slopes = np.concatenate([cut.slope for cut in cuts]).T
    alike: dict[object, list[int]] = {}
    for person, moves in enumerate(rules.moves):
        key = moves, slopes[person].tobytes(), rules.counts_for[person].tobytes()
        alike.setdefault(key, []).append(person)
    firsts = [group[0] for group in alike.values()]
    program = Program()
    heads = np.array(
        [
            program.variables(last.slope[:, group[0]] / unit, 0, len(group))
            for group in alike.values()
        ]
    )
    for group, own in zip(alike.values(), heads, strict=True):
        _add_rules(program, rules.moves[group[0]], own, len(group), unit)
    for number, cover in enumerate(rules.covers):
        own = heads[rules.counts_for[firsts, number], cover.period]
        program.rows(own, np.ones((1, len(own))), cover.least, inf)
    for period in range(heads.shape[1] if len(cuts) > 1 else 0):
        slope = np.array([last.slope[period] - cut.slope[period] for cut in cuts[:-1]]) / unit
        room = np.array([cut.constant[period] - last.constant[period] for cut in cuts[:-1]]) / unit
        deepest = min(0, (room - slope.clip(0).sum(axis=1)).min())
        below = program.variables([1.0], deepest, 0)
        matrix = np.column_stack([slope[:, firsts], np.ones(len(room))])
        program.rows(np.append(heads[:, period], below), matrix, -inf, room)
    bound, point = program.solve(effort)
    shares = np.zeros((len(rules.moves), heads.shape[1]))
    for group, own in zip(alike.values(), heads, strict=True):
        shares[group] = point[own] / len(group)
    return float(last.constant.sum() + unit * bound), shares


def _add_rules(program: Program, moves: Moves, heads: Ints, people: int, unit: float) -> None:
    """The rules of a group of like people, summed. Days off in a row are left out."""
    limits = moves.limits
    sizes = moves.sizes[:, : len(limits)].T.astype(float)
    scale = sizes.max(axis=1, initial=1)
    soft = [number for number, limit in enumerate(limits) if limit.penalty is not None]
    penalties = np.array([limits[number].penalty for number in soft], float) / unit
    slack = np.eye(len(limits))[:, soft]
    beyond = program.variables(-np.tile(penalties, 2), 0, people * len(heads))
    program.rows(
        np.append(heads, beyond),
        np.hstack([sizes, slack, -slack]) / scale[:, None],
        people * np.array([limit.least or -inf for limit in limits]) / scale,
        people * np.array([limit.most for limit in limits]) / scale,
    )
    for choice, tours, costs in zip(moves.choices, moves.tours, moves.tour_costs, strict=True):
        taken = program.variables(-costs / unit, 0, people)
        program.rows(taken, np.ones((1, len(taken))), people, people)
        own = heads[list(choice.periods)]
        program.rows(np.append(taken, own), np.hstack([tours.T, -np.eye(len(own))]), 0, 0)
