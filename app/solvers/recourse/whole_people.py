"""Whole people: the allocation of shared time, rounded, then improved by chains of moves.

In a chain someone leaves a task for a second, where someone leaves for a third, and so on. With one
productivity per task the tasks in between keep their labour, the problem is a convex flow, and an
allocation that no chain improves is the best. Otherwise this is a local search, which also tries
chains that end where they began.
"""

from typing import NamedTuple

import numpy as np

from app.solvers.compiled import Floats, Floats2, Ints, compiled, compiled_step
from app.solvers.recourse.network import Network

_NONE = -1


class _Case(NamedTuple):
    flow: Floats
    """People per arc."""
    short: Floats
    """Per task; below zero where labour is spare."""
    rates: Floats
    squared: bool
    noise: float
    """A saving up to this may be a rounding error."""


class Chains(NamedTuple):
    move_start: Ints
    """Divides the moves by the grade at their near end."""
    near_arc: Ints
    far_arc: Ints
    seen: Ints
    best: Floats
    """Per grade, the cheapest chain that takes a person from it, or (backwards) adds one."""
    reached: Floats
    """Per grade, the cheapest chain up to a move whose far end it is."""
    grade: Ints
    """Per link, as are the rest. Links are never changed, so each stands for a whole chain."""
    cost: Floats
    previous: Ints
    move: Ints

    @classmethod
    def empty(cls, net: Network) -> "Chains":
        grades, skills = len(net.grade_task), np.diff(net.group_start)
        near, far = np.empty((2, min(int(skills @ skills), grades**2)), np.int64)
        start, seen = np.empty(grades + 1, np.int64), np.empty(grades, np.int64)
        best, reached = np.empty((2, grades))
        links = len(net.task_start) ** 2 + 16 * grades
        grade, previous, move = np.empty((3, links), np.int64)
        return cls(start, near, far, seen, best, reached, grade, np.empty(links), previous, move)


@compiled_step
def _change(short: float, more_labour: float, rate: float, squared: bool) -> float:
    old, new = max(short, 0.0), max(short - more_labour, 0.0)
    return rate * (new - old) * (new + old if squared else 1.0)


@compiled_step
def _list_moves(net: Network, flow: Floats, chains: Chains, forwards: bool) -> None:
    """One move for each pair of grades that someone can move between."""
    count, seen = 0, chains.seen
    for grade in range(len(seen)):
        seen[grade] = _NONE
    for grade in range(len(seen)):
        chains.move_start[grade] = count
        for at in range(net.grade_start[grade], net.grade_start[grade + 1]):
            near = net.by_grade[at]
            if forwards and flow[near] == 0:
                continue
            group = net.group[near]
            for far in range(net.group_start[group], net.group_start[group + 1]):
                if far != near and seen[net.grade[far]] != grade and (forwards or flow[far] > 0):
                    seen[net.grade[far]] = grade
                    chains.near_arc[count], chains.far_arc[count] = near, far
                    count += 1
    chains.move_start[len(seen)] = count


@compiled_step
def _search(
    net: Network, case: _Case, chains: Chains, origin: int, forwards: bool
) -> tuple[int, int]:
    """Label the grades, from one origin or all. Gives the last link and move of the best chain."""
    short, rates, squared, noise = case.short, case.rates, case.squared, case.noise
    best, reached, output = chains.best, chains.reached, net.grade_productivity
    sign, links = 1.0 if forwards else -1.0, 0
    for grade in range(len(best)):
        best[grade] = reached[grade] = np.inf
        if origin < 0 or origin == grade:
            task = net.grade_task[grade]
            best[grade] = _change(short[task], -sign * output[grade], rates[task], squared)
            chains.grade[links], chains.cost[links] = grade, best[grade]
            chains.previous[links] = _NONE
            links += 1
    least, last_link, last_move, link = -noise, _NONE, _NONE, -1
    while link + 1 < links:
        link += 1
        grade, cost = chains.grade[link], chains.cost[link]
        if cost > best[grade]:
            continue
        for move in range(chains.move_start[grade], chains.move_start[grade + 1]):
            far = net.grade[chains.far_arc[move]]
            task = net.grade_task[far]
            if cost >= reached[far] - noise and (origin == _NONE or task != net.grade_task[origin]):
                continue
            earlier = link
            while earlier != _NONE and net.grade_task[chains.grade[earlier]] != task:
                earlier = chains.previous[earlier]
            if earlier != _NONE:
                # Back on a task of the chain. If that is where it began, it closes as a cycle.
                lost = output[chains.grade[earlier]]
                total = cost - chains.cost[earlier]
                total += _change(short[task], output[far] - lost, rates[task], squared)
                if total < least and chains.previous[earlier] == _NONE:
                    least, last_link, last_move = total, link, move
                continue
            reached[far] = cost
            total = cost + _change(short[task], sign * output[far], rates[task], squared)
            if total < least:
                least, last_link, last_move = total, link, move
            for onward in range(net.task_start[task], net.task_start[task + 1]):
                more = sign * (output[far] - output[onward])
                total = cost + _change(short[task], more, rates[task], squared)
                if total < best[onward] - noise and links < len(chains.cost):
                    best[onward] = total
                    chains.grade[links], chains.cost[links] = onward, total
                    chains.previous[links], chains.move[links] = link, move
                    links += 1
    return last_link, last_move


@compiled_step
def _improve(net: Network, case: _Case, chains: Chains, origin: int) -> bool:
    link, move = _search(net, case, chains, origin, True)
    if link == _NONE:
        return False
    while link != _NONE:
        leaves, arrives = chains.near_arc[move], chains.far_arc[move]
        case.flow[leaves] -= 1
        case.flow[arrives] += 1
        case.short[net.task[leaves]] += net.productivity[leaves]
        case.short[net.task[arrives]] -= net.productivity[arrives]
        link, move = chains.previous[link], chains.move[link]
    _list_moves(net, case.flow, chains, True)
    return True


@compiled_step
def _round(net: Network, case: _Case, heads: Floats) -> None:
    """Round down, and send each person left over to where they save most."""
    flow, short = case.flow, case.short
    for arc in range(len(flow)):
        flow[arc] = np.floor(flow[arc] + 1e-9)
        short[net.task[arc]] -= flow[arc] * net.productivity[arc]
    for group in net.specialists_first:
        first, end, left = net.group_start[group], net.group_start[group + 1], heads[group]
        for arc in range(first, end):
            left -= flow[arc]
        for _ in range(int(left) if end > first else 0):
            best, least = first, np.inf
            for arc in range(first, end):
                task = net.task[arc]
                cost = _change(short[task], net.productivity[arc], case.rates[task], case.squared)
                if cost < least:
                    best, least = arc, cost
            flow[best] += 1
            short[net.task[best]] -= net.productivity[best]


@compiled_step
def _send_home(net: Network, case: _Case, homes: Ints) -> None:
    flow, short, rates = case.flow, case.short, case.rates
    for home in range(len(flow)):
        group, task = net.group[home], net.task[home]
        if task != homes[group]:
            continue
        for arc in range(net.group_start[group], net.group_start[group + 1]):
            away = net.task[arc]
            while arc != home and flow[arc] > 0:
                cost = _change(short[away], -net.productivity[arc], rates[away], case.squared)
                cost += _change(short[task], net.productivity[home], rates[task], case.squared)
                if cost > case.noise:
                    break
                flow[arc] -= 1
                flow[home] += 1
                short[away] += net.productivity[arc]
                short[task] -= net.productivity[home]


@compiled
def solve(
    chains: Chains,
    net: Network,
    heads: Floats2,
    demand: Floats2,
    rates: Floats,
    true_rates: Floats,
    squared: bool,
    homes: Ints,
    exact: bool,
    flows: Floats2,
    labour: Floats2,
    prices: Floats2,
    gain: Floats2,
    loss: Floats2,
) -> None:
    """Turns the last five from shared time into whole people; `prices` only if `exact`."""
    tasks, grades = len(rates), len(net.grade_task)
    short = np.empty(tasks)
    for index in range(len(heads)):
        flow, noise = flows[index], 0.0
        for task in range(tasks):
            short[task] = demand[index, task]
            steepness = max(short[task] - labour[index, task], 0.0) + 2 if squared else 1.0
            noise = max(noise, 4e-15 * rates[task] * (short[task] + 1) * steepness)
        case = _Case(flow, short, rates, squared, noise)
        _round(net, case, heads[index])
        _list_moves(net, flow, chains, True)
        origin, fruitless = 0, 0
        for _ in range(1000 + 100 * len(flow)):
            if fruitless == 0 and _improve(net, case, chains, _NONE):
                continue
            above_shared = 0.0
            for task in range(tasks):
                lacking = demand[index, task] - labour[index, task]
                above_shared += _change(lacking, lacking - short[task], rates[task], squared)
            if exact or fruitless == grades or above_shared <= noise:
                break
            origin = (origin + 1) % grades
            fruitless = 0 if _improve(net, case, chains, origin) else fruitless + 1
        _send_home(net, case, homes)
        for task in range(tasks):
            labour[index, task] = 0.0
        for arc in range(len(flow)):
            labour[index, net.task[arc]] += flow[arc] * net.productivity[arc]

        case = _Case(flow, short, true_rates, squared, noise)
        if exact or len(gain):
            _list_moves(net, flow, chains, False)
            _search(net, case, chains, _NONE, False)
        for grade in range(grades if exact else 0):
            saving = max(-chains.best[grade], 0.0)
            prices[index, net.grade_task[grade]] = saving / net.grade_productivity[grade]
        if len(gain):
            for arc in range(len(flow)):
                group = net.group[arc]
                gain[index, group] = max(gain[index, group], -chains.best[net.grade[arc]])
            _list_moves(net, flow, chains, True)
            _search(net, case, chains, _NONE, True)
            for group in range(heads.shape[1]):
                least = np.inf
                for arc in range(net.group_start[group], net.group_start[group + 1]):
                    if flow[arc] > 0:
                        least = min(least, chains.best[net.grade[arc]])
                loss[index, group] = max(least, 0.0) if least < np.inf else 0.0
