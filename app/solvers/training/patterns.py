"""A stronger bound where people have few choices: an LP over whole sets of trainings.

The LP of the Boolean model lets one person's fractions of two tasks count as a whole holder of
both. Here each column is a set of tasks that someone learns, so a person counts once per row.
"""

from dataclasses import dataclass
from math import ceil

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csc_array

from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Floats, Whole, holding, overlaps
from app.solvers.training.breadth import Breadth
from app.solvers.training.model import alike, fewest_holders, learnable
from app.solvers.training.needs import Needs
from app.solvers.training.team import Team

_MOST_PER_PERSON = 5_000
_MOST_IN_ALL = 150_000
_ROWS_PER_ROUND = 60
_COLUMNS_PER_ROUND = 60


@dataclass
class _Class:
    people: list[int]
    skills: Flags
    """Each row is a full set of skills that these people could end up with."""
    prices: Floats
    columns: list[int]


@dataclass(frozen=True)
class Relaxed:
    bound: int
    rounded: Flags
    binding: Whole


def solve_pattern_lp(
    team: Team, needs: Needs, breadth: Breadth, allowance: float, stop: Stop
) -> Relaxed | None:
    """Generate rows and columns until neither helps. None where the patterns are too many."""
    classes = _classes(team, needs, breadth)
    if classes is None:
        return None
    needs.complete(allowance)
    wanted = _holders_wanted(team, needs, allowance)
    rows, bound, relaxed = np.arange(team.given.shape[1]), 0.0, None
    while not stop.due:
        skills = np.concatenate([group.skills[group.columns] for group in classes])
        holds = overlaps(needs.sets, skills) > 0
        solution = _solve(classes, holds[rows], wanted[rows], stop)
        if solution is None:
            break
        counts, values = solution
        priced = values > 0
        least, grew = _price(classes, needs.sets[rows[priced]], values[priced])
        bound = max(bound, float(values @ wanted[rows]) + least)  # Lagrangian, so always valid
        relaxed = Relaxed(
            ceil(bound * (1 - 1e-9) - 1e-6), _round(classes, skills, counts, team), rows[priced]
        )
        lack = wanted - holds @ counts
        lack[rows] = 0
        new = np.argsort(-lack)[: min(_ROWS_PER_ROUND, np.count_nonzero(lack > 1e-6))]
        if not grew and not len(new):
            break
        rows = np.r_[rows, new]
    return relaxed


def _classes(team: Team, needs: Needs, breadth: Breadth) -> list[_Class] | None:
    classes: list[_Class] = []
    for people in alike(team, needs):
        patterns = learnable(team, people[0], _MOST_PER_PERSON)
        if patterns is None or sum(len(group.skills) for group in classes) > _MOST_IN_ALL:
            return None
        patterns = patterns[patterns @ breadth.reach[people[0]] >= breadth.needed[people[0]]]
        if not len(patterns):
            return None
        skills = patterns | team.given[people[0]]
        classes.append(_Class(people, skills, skills @ team.prices.counts[people[0]] * 1.0, [0]))
    return classes


def _holders_wanted(team: Team, needs: Needs, allowance: float) -> Floats:
    hours, wanted = needs.hours.counts, []
    for tasks, units in zip(needs.sets, needs.required(allowance).tolist(), strict=True):
        sure = holding(team.given, tasks)
        others = np.sort(hours[holding(team.open, tasks) & ~sure])[::-1]
        wanted.append(fewest_holders(hours[sure], others, needs.cover.absences, units))
    return np.maximum(wanted, needs.heads).astype(float)


def _solve(
    classes: list[_Class], holds: Flags, wanted: Floats, stop: Stop
) -> tuple[Floats, Floats] | None:
    """People per column, and the value of a holder per row. A missing holder is very dear."""
    prices = np.concatenate([group.prices[group.columns] for group in classes])
    owner = np.repeat(np.arange(len(classes)), [len(group.columns) for group in classes])
    dear = 10 * max(group.prices.max() for group in classes) + 1
    answer = linprog(
        np.r_[prices, np.full(len(wanted), dear)],
        A_ub=-csc_array(np.c_[holds, np.eye(len(wanted))]),
        b_ub=-wanted,
        A_eq=csc_array(
            np.c_[owner == np.arange(len(classes))[:, None], np.zeros((len(classes), len(wanted)))]
        ),
        b_eq=[len(group.people) for group in classes],
        options={"time_limit": stop.remaining},
    )
    if not answer.success:
        return None
    return answer.x[: len(prices)], np.maximum(-answer.ineqlin.marginals, 0)


def _price(classes: list[_Class], sets: Flags, values: Floats) -> tuple[float, bool]:
    """Everybody's least reduced price, summed, and whether that brought in new columns."""
    least, grew = 0.0, False
    for group in classes:
        reduced = group.prices - (overlaps(group.skills, sets) > 0) @ values
        best = np.argsort(reduced)[: _COLUMNS_PER_ROUND // len(classes) + 1]
        new = best[reduced[best] < reduced[group.columns].min() - 1e-7].tolist()
        group.columns += new
        least, grew = least + len(group.people) * float(reduced.min()), grew or bool(new)
    return least, grew


def _round(classes: list[_Class], skills: Flags, counts: Floats, team: Team) -> Flags:
    """Each class shares out its people in proportion to the LP's counts."""
    people = [person for group in classes for person in group.people]
    plan = team.given.copy()
    plan[people] = skills[np.searchsorted(counts.cumsum(), np.arange(len(people)) + 0.5)]
    return plan
