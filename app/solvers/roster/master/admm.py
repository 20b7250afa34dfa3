"""Solving the master by the alternating direction method of multipliers.

A cell is one task in one slot and scenario, with a convex cost of its labour. A sweep lets each
person shift weight between their lines, lets each group divide its time anew, and then moves each
cell's multiplier. Known demand is the case of one scenario, and any multipliers give a bound.
"""

from typing import NamedTuple

import numpy as np

from app.solvers.compiled import (
    Flags,
    Flags2,
    Floats,
    Floats2,
    Ints,
    Ints2,
    Ints3,
    compiled,
    compiled_step,
)

NEED, SCENARIOS, CELL, SUPPLY, SHARE, PRESENT = range(6)
"""The columns of `Cells.slots`. The last four are where a slot's entries start; each runs over
the scenarios within a task, a group, a group's skill, and a person."""


class Cells(NamedTuple):
    slots: Ints2
    stiffness: Floats
    """[slot]: how much a price falls for each further person."""
    served_from: Ints
    served: Ints
    """The slots of each (day, duty), as compressed rows."""
    groups_from: Ints
    """[need]: its first group."""
    group: Ints2
    """[person, need], or -1."""
    skills_from: Ints
    """[group]: its first entry in `task` and `level`."""
    task: Ints
    level: Floats
    squared: Flags
    """[need]"""
    present: Floats
    supply: Floats
    share: Floats
    demand: Floats
    rate: Floats
    step: Floats
    labour: Floats
    multiplier: Floats
    price: Floats
    """The multiplier, corrected for what has changed since."""


class Pool(NamedTuple):
    """Each person's columns: [person, column]."""

    lines: Ints3
    costs: Floats2
    """By the person's own rules; infinite where there is no column."""
    leaned: Floats2
    """The costs that a sweep sees: less a bonus for being like the person's present mix."""
    weights: Floats2
    near: Flags2
    """Whether it was cheap enough, when last priced, for a sweep to consider it."""


@compiled
def shift_weight(cells: Cells, person: int, slots: Ints, amounts: Floats) -> None:
    """Add so much of the person, by slot, to these slots."""
    for slot in slots:
        need, count = cells.slots[slot, NEED], cells.slots[slot, SCENARIOS]
        group, amount = cells.group[person, need], amounts[slot]
        if group < 0 or amount == 0:
            continue
        first = cells.groups_from[need]
        there = np.uint64(cells.slots[slot, PRESENT] + person * count)
        supply = np.uint64(cells.slots[slot, SUPPLY] + (group - first) * count)
        for scenario in range(np.uint64(count)):
            cells.supply[supply + scenario] += amount * cells.present[there + scenario]
        for skill in range(cells.skills_from[group], cells.skills_from[group + 1]):
            cell = np.uint64(cells.slots[slot, CELL] + cells.task[skill] * count)
            share = np.uint64(cells.slots[slot, SHARE] + (skill - cells.skills_from[first]) * count)
            output, stiffness = amount * cells.level[skill], cells.stiffness[slot]
            for scenario in range(np.uint64(count)):
                added = output * cells.present[there + scenario] * cells.share[share + scenario]
                cells.labour[cell + scenario] += added
                cells.price[cell + scenario] -= stiffness * added


@compiled_step
def _slope(cells: Cells, person: int, slot: int, worth: Floats, curvature: Floats) -> int:
    """Fills in what more of the person is worth in the slot, and how fast that falls."""
    need, count = cells.slots[slot, NEED], cells.slots[slot, SCENARIOS]
    group, value, square, steps = cells.group[person, need], 0.0, 0.0, 0
    base = cells.skills_from[cells.groups_from[need]]
    there = np.uint64(cells.slots[slot, PRESENT] + person * count)
    for skill in range(cells.skills_from[group], cells.skills_from[group + 1] if group >= 0 else 0):
        cell = np.uint64(cells.slots[slot, CELL] + cells.task[skill] * count)
        share = np.uint64(cells.slots[slot, SHARE] + (skill - base) * count)
        level = cells.level[skill]
        for scenario in range(np.uint64(count)):
            part = level * cells.present[there + scenario] * cells.share[share + scenario]
            value += part * cells.price[cell + scenario]
            square += part * part
        steps += 2 * count + 8
    worth[slot], curvature[slot] = value, square * cells.stiffness[slot]
    return steps


@compiled
def _mix(cells: Cells, pool: Pool, people: Ints, moves: int) -> int:
    """Each person moves weight from their dearest line to their cheapest, by exact line search."""
    slots, days = len(cells.slots), pool.lines.shape[2]
    duties = (len(cells.served_from) - 1) // days
    worth, curvature, change = np.empty(slots), np.empty(slots), np.zeros(slots)
    sign, met, order = np.zeros(slots), np.full(slots, -1), np.empty(slots, np.int64)
    duty_worth, duty_met = np.empty(days * duties), np.full(days * duties, -1)
    steps = turn = 0
    for person in people:
        known = 0
        for _ in range(moves):
            turn += 1
            best, worst, least, most = -1, -1, np.inf, -np.inf
            for column in range(pool.costs.shape[1]):
                if not pool.near[person, column]:
                    continue
                cost = pool.leaned[person, column]
                for day in range(days):
                    duty = day * duties + pool.lines[person, column, day]
                    if duty_met[duty] != turn:
                        duty_met[duty], duty_worth[duty] = turn, 0.0
                        for entry in range(cells.served_from[duty], cells.served_from[duty + 1]):
                            slot = cells.served[entry]
                            if met[slot] != person:
                                met[slot], order[known], known = person, slot, known + 1
                                steps += _slope(cells, person, slot, worth, curvature)
                            duty_worth[duty] += worth[slot]
                            steps += 2
                    cost -= duty_worth[duty]
                steps += 2 * days
                if cost < least:
                    best, least = column, cost
                if cost > most and pool.weights[person, column] > 0:
                    worst, most = column, cost
            if most - least <= 1e-12 * abs(least):
                break
            for column, direction in ((best, 1.0), (worst, -1.0)):
                for day in range(days):
                    if pool.lines[person, best, day] != pool.lines[person, worst, day]:
                        duty = day * duties + pool.lines[person, column, day]
                        for entry in range(cells.served_from[duty], cells.served_from[duty + 1]):
                            sign[cells.served[entry]] += direction
            bend = 1e-300
            for index in range(known):
                bend += curvature[order[index]] * sign[order[index]] ** 2
            moved = min(pool.weights[person, worst], (most - least) / bend)
            pool.weights[person, worst] -= moved
            pool.weights[person, best] += moved
            for index in range(known):
                slot = order[index]
                worth[slot] -= curvature[slot] * moved * sign[slot]
                change[slot] += moved * sign[slot]
                sign[slot] = 0.0
            steps += 4 * known + 8 * days
        shift_weight(cells, person, order[:known], change)
        for index in range(known):
            change[order[index]] = 0.0
    return steps


@compiled
def _divide(cells: Cells) -> int:
    """Each group moves time from the task where it is worth least to where it is worth most."""
    steps = 0
    for slot in range(len(cells.slots)):
        need, count = cells.slots[slot, NEED], cells.slots[slot, SCENARIOS]
        first, stiffness = cells.groups_from[need], cells.stiffness[slot]
        for group in range(first, cells.groups_from[need + 1]):
            start, end = cells.skills_from[group], cells.skills_from[group + 1]
            if end - start < 2:
                continue
            steps += 4 * count * (end - start)
            for scenario in range(count):
                cell = cells.slots[slot, CELL] + scenario
                share = cells.slots[slot, SHARE] + scenario - cells.skills_from[first] * count
                best, worst, most, least = start, start, -np.inf, np.inf
                for skill in range(start, end):
                    value = cells.level[skill] * cells.price[cell + cells.task[skill] * count]
                    if value > most:
                        best, most = skill, value
                    if value < least and cells.share[share + skill * count] > 0:
                        worst, least = skill, value
                if most <= least:
                    continue
                people = cells.supply[
                    cells.slots[slot, SUPPLY] + (group - first) * count + scenario
                ]
                bend = stiffness * (cells.level[best] ** 2 + cells.level[worst] ** 2)
                part = min(
                    cells.share[share + worst * count], (most - least) / (bend * abs(people))
                )
                for skill, moved in ((best, part), (worst, -part)):
                    cells.share[share + skill * count] += moved
                    added = moved * people * cells.level[skill]
                    cells.labour[cell + cells.task[skill] * count] += added
                    cells.price[cell + cells.task[skill] * count] -= stiffness * added
    return steps


@compiled
def _shortage_cost(demand: float, labour: float, squared: bool) -> float:
    short = max(demand - labour, 0.0)
    return short * short if squared else short


@compiled
def _move_multipliers(cells: Cells) -> int:
    """To the marginal cost at the labour that the cell would like, a proximal step away.

    Where labour comes in whole people, the cost is taken as straight between them.
    """
    for slot in range(len(cells.slots)):
        stiffness, squared = cells.stiffness[slot], cells.squared[cells.slots[slot, NEED]]
        end = cells.slots[slot + 1, CELL] if slot + 1 < len(cells.slots) else len(cells.demand)
        for cell in range(cells.slots[slot, CELL], end):
            old, demand, rate = cells.multiplier[cell], cells.demand[cell], cells.rate[cell]
            origin, step = cells.labour[cell] - old / stiffness, cells.step[cell]
            new = max(stiffness * (demand - origin), 0.0)
            new = new * 2 * rate / (stiffness + 2 * rate) if squared else min(new, rate)
            if step:
                below = np.floor((origin + new / stiffness) / step) * step
                outer, low = _shortage_cost(demand, below - step, squared), below
                at_low = _shortage_cost(demand, low, squared)
                at_high = _shortage_cost(demand, low + step, squared)
                beyond = _shortage_cost(demand, low + 2 * step, squared)
                new = rate * (at_low - at_high) / step
                new = max(new, min(stiffness * (low - origin), rate * (outer - at_low) / step))
                new = min(
                    new, max(stiffness * (low + step - origin), rate * (at_high - beyond) / step)
                )
            cells.multiplier[cell], cells.price[cell] = new, 2 * new - old
    return 12 * len(cells.demand)


@compiled
def sweep(cells: Cells, pool: Pool, people: Ints, sweeps: int, moves: int) -> int:
    """Returns the steps taken."""
    steps, order, state = 0, people.copy(), len(people)
    for _ in range(sweeps):
        for index in range(1, len(order)):  # a fixed order can make the method cycle
            state = (state * 48_271 + 11) % 2_147_483_647
            other = state % (index + 1)
            order[index], order[other] = order[other], order[index]
        steps += _mix(cells, pool, order, moves) + _divide(cells) + _move_multipliers(cells)
    return steps


@compiled
def worth_of_duties(cells: Cells, person: int, worth: Floats2) -> int:
    """Fills in, by day and duty, what the multipliers pay the person. Returns the steps taken."""
    by_slot, steps = np.zeros(len(cells.slots)), len(cells.served)
    for slot in range(len(cells.slots)):
        group, count = cells.group[person, cells.slots[slot, NEED]], cells.slots[slot, SCENARIOS]
        if group < 0:
            continue
        start, end = cells.skills_from[group], cells.skills_from[group + 1]
        for scenario in range(count):
            cell, most = cells.slots[slot, CELL] + scenario, 0.0
            for skill in range(start, end):
                most = max(
                    most, cells.level[skill] * cells.multiplier[cell + cells.task[skill] * count]
                )
            by_slot[slot] += (
                most * cells.present[cells.slots[slot, PRESENT] + person * count + scenario]
            )
        steps += 2 * count * (1 + end - start)
    for day in range(len(worth)):
        for duty in range(worth.shape[1]):
            row, total = day * worth.shape[1] + duty, 0.0
            for entry in range(cells.served_from[row], cells.served_from[row + 1]):
                total += by_slot[cells.served[entry]]
            worth[day, duty] = total
    return steps


@compiled
def dual_value(cells: Cells) -> float:
    """By weak duality, no allocation of the present supply of people costs less than this.

    It is linear in the supply, with the slopes of `worth_of_duties`.
    """
    value = 0.0
    for slot in range(len(cells.slots)):
        need, count = cells.slots[slot, NEED], cells.slots[slot, SCENARIOS]
        squared, first = cells.squared[need], cells.groups_from[need]
        end = cells.slots[slot + 1, CELL] if slot + 1 < len(cells.slots) else len(cells.demand)
        for cell in range(cells.slots[slot, CELL], end):
            price, demand, rate = cells.multiplier[cell], cells.demand[cell], cells.rate[cell]
            low = high = demand if price < rate else 0.0
            if squared and rate:
                low = high = max(demand - price / (2 * rate), 0.0)
            if cells.step[cell]:
                low = np.floor(low / cells.step[cell]) * cells.step[cell]
                high = low + cells.step[cell]
            value += min(
                rate * _shortage_cost(demand, low, squared) + price * low,
                rate * _shortage_cost(demand, high, squared) + price * high,
            )
        for group in range(first, cells.groups_from[need + 1]):
            for scenario in range(count):
                cell, most = cells.slots[slot, CELL] + scenario, 0.0
                for skill in range(cells.skills_from[group], cells.skills_from[group + 1]):
                    price = cells.multiplier[cell + cells.task[skill] * count]
                    most = max(most, cells.level[skill] * price)
                value -= (
                    most
                    * cells.supply[cells.slots[slot, SUPPLY] + (group - first) * count + scenario]
                )
    return value
