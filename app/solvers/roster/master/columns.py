"""Keeping each person's columns: which a sweep should consider, and which make room."""

import numpy as np

from app.solvers.compiled import Flags2, Floats, Floats2, Ints, Ints2, compiled
from app.solvers.roster.master.admm import Cells, Pool

_NEAR = 3
"""So many unused columns, the cheapest, stay under consideration."""


@compiled
def lean(pool: Pool, person: int, strength: float, worth: Floats2) -> None:
    """Give each duty a bonus in proportion to how much of it the person already has."""
    bonus = np.zeros(worth.shape)
    for column in range(pool.costs.shape[1]):
        share = strength * pool.weights[person, column]
        for day in range(len(worth) if share else 0):
            bonus[day, pool.lines[person, column, day]] += share
            worth[day, pool.lines[person, column, day]] += share
    for column in range(pool.costs.shape[1]):
        cost = pool.costs[person, column]
        for day in range(len(worth) if strength and cost < np.inf else 0):
            cost -= bonus[day, pool.lines[person, column, day]]
        pool.leaned[person, column] = cost


@compiled
def cheapest_duties(
    worth: Floats2, option: Ints, allowed: Flags2, prices: Floats2, duties: Ints2
) -> None:
    """Fills in, by day and option, its best allowed duty and that duty's price."""
    for day in range(len(worth)):
        for one in range(prices.shape[1]):
            prices[day, one] = np.inf
        for duty in range(worth.shape[1]):
            if not allowed[day, duty]:
                worth[day, duty] = -np.inf
            elif -worth[day, duty] < prices[day, option[duty]]:
                prices[day, option[duty]], duties[day, option[duty]] = -worth[day, duty], duty


@compiled
def rank(pool: Pool, person: int, worth: Floats2, reduced: Floats) -> tuple[float, float]:
    """Fills in the columns' reduced costs. Returns the least of them, and that of the mix."""
    least, mixed = np.inf, 0.0
    for column in range(len(reduced)):
        cost = pool.costs[person, column]
        for day in range(len(worth) if cost < np.inf else 0):
            cost -= worth[day, pool.lines[person, column, day]]
        reduced[column], least = cost, min(least, cost)
        pool.near[person, column] = pool.weights[person, column] > 0
        if pool.near[person, column]:
            mixed += cost * pool.weights[person, column]
    for _ in range(_NEAR):
        best, cost = 0, np.inf
        for column in range(len(reduced)):
            if not pool.near[person, column] and reduced[column] < cost:
                best, cost = column, reduced[column]
        pool.near[person, best] |= cost < np.inf
    return least, mixed


@compiled
def room_for(pool: Pool, person: int, line: Ints, reduced: Floats) -> int:
    """The column that holds this line, or else the one that would be missed least."""
    worst = 0
    for column in range(len(reduced)):
        day = 0
        while day < len(line) and pool.lines[person, column, day] == line[day]:
            day += 1
        if day == len(line) and pool.costs[person, column] < np.inf:
            return column
        lighter = pool.weights[person, worst] - pool.weights[person, column]
        if lighter > 0 or (lighter == 0 and reduced[column] > reduced[worst]):
            worst = column
    return worst


@compiled
def presence(cells: Cells, pool: Pool, person: int, weights: Floats) -> Floats:
    """By slot: how much of the person is there, with these weights on their columns."""
    there = np.zeros(len(cells.slots))
    days = pool.lines.shape[2]
    duties = (len(cells.served_from) - 1) // days
    for column in range(len(weights)):
        for day in range(days if weights[column] else 0):
            duty = day * duties + pool.lines[person, column, day]
            for entry in range(cells.served_from[duty], cells.served_from[duty + 1]):
                there[cells.served[entry]] += weights[column]
    return there
