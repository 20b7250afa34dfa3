"""The best allocation when people divide their time, by a primal-dual method.

Each task has a price for labour: what one more unit would save. Everyone always works where
productivity times price is highest. Spare labour keeps a tiny price, so prices are positive and
only their ratios matter. From there one operation does everything: `_balance` takes labour that a
task lacks (or has too much of) and spreads it over a growing tree of tasks between which people can
move at no loss. The prices in the tree move in proportion, as in the Hungarian method.
"""

from typing import NamedTuple

import numpy as np

from app.solvers.compiled import Floats, Floats2, Ints, Ints2, compiled, compiled_step
from app.solvers.recourse.network import Network

_SPARE_PRICE = 1e-20
"""Of the smallest rate, which itself only breaks ties."""
_TIGHT = 1 + 1e-12
_LINKED = 0.5
"""The distance of a task that shares a group with the tree. These join first, so the flows stay a
forest and, as in the simplex method, no tree comes back."""
_NONE = -1


class State(NamedTuple):
    flow: Floats
    """People per arc."""
    price: Floats
    short: Floats
    """Below zero where labour is spare."""
    exchange: Floats2
    """[from, to]: the most labour that arrives for a unit that leaves, by one person's move."""
    leaves: Ints2
    """The two arcs of that move."""
    arrives: Ints2
    tree: Ints
    """Its tasks, parents first. The rest is scratch space for `_balance`, per task."""
    parent: Ints
    out_arc: Ints
    in_arc: Ints
    distance: Floats
    """The factor by which the tree's prices must move before a task joins; 0 once it has."""
    intake: Floats
    carried: Floats
    change: Floats
    """Per arc."""
    flipped: Ints

    @classmethod
    def empty(cls, arcs: int, tasks: int) -> "State":
        return cls(
            flow=np.zeros(arcs),
            price=np.zeros(tasks),
            short=np.zeros(tasks),
            exchange=np.zeros((tasks, tasks)),
            leaves=np.zeros((tasks, tasks), np.int64),
            arrives=np.zeros((tasks, tasks), np.int64),
            tree=np.zeros(tasks, np.int64),
            parent=np.zeros(tasks, np.int64),
            out_arc=np.zeros(tasks, np.int64),
            in_arc=np.zeros(tasks, np.int64),
            distance=np.zeros(tasks),
            intake=np.zeros(tasks),
            carried=np.zeros(tasks),
            change=np.zeros(arcs),
            flipped=np.zeros(2 * tasks, np.int64),
        )


@compiled_step
def _list_moves(net: Network, state: State, task: int) -> None:
    flow, exchange = state.flow, state.exchange
    for other in range(len(exchange)):
        exchange[task, other] = 0.0
    for at in range(
        net.grade_start[net.task_start[task]], net.grade_start[net.task_start[task + 1]]
    ):
        arc = net.by_grade[at]
        if flow[arc] > 0:
            group = net.group[arc]
            for onto in range(net.group_start[group], net.group_start[group + 1]):
                other, ratio = net.task[onto], net.productivity[onto] / net.productivity[arc]
                best = exchange[task, other]
                if flow[onto] > 0 or (
                    ratio >= best
                    and (best == 0 or flow[state.arrives[task, other]] == 0)
                    and (ratio > best or flow[arc] > flow[state.leaves[task, other]])
                ):
                    exchange[task, other] = ratio
                    state.leaves[task, other], state.arrives[task, other] = arc, onto


@compiled_step
def _note_flip(net: Network, state: State, arc: int) -> None:
    """The arc has gained its first people or lost its last."""
    task, group = net.task[arc], net.group[arc]
    _list_moves(net, state, task)
    for other in range(net.group_start[group], net.group_start[group + 1]):
        if state.flow[arc] > 0 and state.flow[other] > 0:
            source = net.task[other]
            state.exchange[source, task] = net.productivity[arc] / net.productivity[other]
            state.leaves[source, task], state.arrives[source, task] = other, arc


@compiled_step
def _balance(
    net: Network, state: State, rates: Floats, spare: float, squared: bool, root: int, extra: float
) -> None:
    """Absorb `extra` labour, of either sign, that the flows already bring to the root."""
    flow, price, short, exchange = state.flow, state.price, state.short, state.exchange
    tree, parent, out_arc, in_arc = state.tree, state.parent, state.out_arc, state.in_arc
    distance, intake, carried, change = state.distance, state.intake, state.carried, state.change
    tasks, falling, left = len(price), extra > 0, abs(extra)
    size, joining = 0, root
    for _ in range(1000 + 100 * tasks * (len(flow) + tasks)):
        if left <= 0:
            return
        if joining != _NONE:
            if size == 0:
                for task in range(tasks):
                    distance[task] = np.inf
            tree[size], distance[joining] = joining, 0.0
            size += 1
            for task in range(tasks):
                source, target = (joining, task) if falling else (task, joining)
                if distance[task] > 0 and exchange[source, target] > 0:
                    factor = price[source] / (exchange[source, target] * price[target])
                    factor = factor if factor > _TIGHT else 1.0
                    if flow[state.arrives[source, target]] > 0:
                        factor = _LINKED
                    if factor < distance[task]:
                        distance[task], parent[task] = factor, joining
                        out_arc[task] = state.leaves[source, target]
                        in_arc[task] = state.arrives[source, target]

        # A sink absorbs labour at a constant price. Without one, prices move up to the next event.
        sink, event, factor, joining = _NONE, _NONE, np.inf, _NONE
        for at in range(size):
            task = tree[at]
            if short[task] < 0 or (short[task] > 0 and not squared):
                reach = 1.0
            elif falling:
                reach = price[task] / spare
            else:
                reach = np.inf if squared else rates[task] / price[task]
            if reach <= 1:
                sink = task
                break
            if reach < factor:
                event, factor = task, reach
        if sink == _NONE:
            for task in range(tasks):
                if 0 < distance[task] < factor:
                    event, factor = task, distance[task]
            if factor <= 1:
                joining = event
                continue

        # Amounts are in money (labour times price), which a move within the tree conserves.
        step, whole_way, emptied = 0.0, 1 - 1 / factor if falling else factor - 1, False
        if sink != _NONE or squared:
            for at in range(size):
                task = tree[at]
                if sink == _NONE:
                    intake[task] = price[task] * price[task] / (2 * rates[task])
                else:
                    intake[task] = 1.0 if task == sink else 0.0
                carried[task] = intake[task]
            for at in range(size - 1, 0, -1):
                task = tree[at]
                carried[parent[task]] += carried[task]
                arc = out_arc[task]
                people = carried[task] / (net.productivity[arc] * price[net.task[arc]])
                change[arc] -= people
                change[in_arc[task]] += people
            if sink != _NONE:
                ends = short[sink] > 0 if falling else short[sink] < 0
                whole_way = abs(short[sink]) * price[sink] if ends else np.inf
            enough = left * price[root] / carried[root]
            step = min(whole_way, enough)
            for at in range(1, size):
                arc = out_arc[tree[at]]
                if change[arc] < 0:
                    step = min(step, flow[arc] / -change[arc])
            left = 0.0 if step >= enough * (1 - 1e-14) else left * (1 - step / enough)
            for at in range(size):
                task = tree[at]
                short[task] += (-step if falling else step) * intake[task] / price[task]
                if sink == _NONE:
                    short[task] = max(short[task], 0.0)
            flips = 0
            for end in range(2 * size - 2):
                task = tree[1 + end // 2]
                arc = in_arc[task] if end % 2 else out_arc[task]
                before = flow[arc]
                after = before + step * change[arc]
                flow[arc], change[arc] = after if after > 1e-13 * before else 0.0, 0.0
                if (before > 0) != (flow[arc] > 0):
                    emptied |= before > 0
                    state.flipped[flips] = arc
                    flips += 1
            for at in range(flips):
                _note_flip(net, state, state.flipped[at])
            if sink != _NONE and step == whole_way:
                short[sink] = 0.0
            elif sink == _NONE and step < whole_way:
                event, factor = _NONE, min(factor, 1 / (1 - step) if falling else 1 + step)
        if sink == _NONE:
            for task in range(tasks):
                if distance[task] > 0:
                    nearer = distance[task] / factor
                    distance[task] = nearer if nearer > _TIGHT else 1.0
                else:
                    price[task] = price[task] / factor if falling else price[task] * factor
            if event != _NONE and distance[event] == 0:
                price[event], short[event] = spare if falling else rates[event], 0.0
        if emptied:
            size, joining = 0, root
    raise ArithmeticError("The allocation did not converge.")


@compiled_step
def _copy(source: State, target: State) -> None:
    for arc in range(len(source.flow)):
        target.flow[arc] = source.flow[arc]
    for task in range(len(source.price)):
        target.price[task], target.short[task] = source.price[task], source.short[task]
        for other in range(len(source.price)):
            target.exchange[task, other] = source.exchange[task, other]
            target.leaves[task, other] = source.leaves[task, other]
            target.arrives[task, other] = source.arrives[task, other]


@compiled_step
def _saving(before: Floats, after: Floats, rates: Floats, squared: bool) -> float:
    total = 0.0
    for task in range(len(rates)):
        old, new = max(before[task], 0.0), max(after[task], 0.0)
        total += rates[task] * (old - new) * (old + new if squared else 1.0)
    return total


@compiled
def solve(
    state: State,
    trial: State,
    net: Network,
    heads: Floats2,
    demand: Floats2,
    rates: Floats,
    true_rates: Floats,
    squared: bool,
    homes: Ints,
    flows: Floats2,
    labour: Floats2,
    prices: Floats2,
    gain: Floats2,
    loss: Floats2,
) -> None:
    """Fills the last five; `gain` and `loss` only if they have rows. `rates` are above zero."""
    tasks, arcs = len(rates), len(net.task)
    flow, price, short = state.flow, state.price, state.short
    lacking, known = np.empty(tasks), np.empty((2, len(net.grade_task)))
    spare = np.inf
    for task in range(tasks):
        spare = min(spare, _SPARE_PRICE * rates[task])
    for case in range(len(heads)):
        for task in range(tasks):
            lacking[task] = demand[case, task]
        for group in net.specialists_first:
            best, most, need = _NONE, 0.0, 0.0
            for arc in range(net.group_start[group], net.group_start[group + 1]):
                flow[arc], task = 0.0, net.task[arc]
                here = np.inf if task == homes[group] else lacking[task]
                if net.productivity[arc] > most or (net.productivity[arc] == most and here > need):
                    best, most, need = arc, net.productivity[arc], here
            if best != _NONE:
                flow[best] = heads[case, group]
                lacking[net.task[best]] -= most * heads[case, group]
        for task in range(tasks):
            price[task], short[task] = spare, min(lacking[task], 0.0)
            _list_moves(net, state, task)
        for task in range(tasks):
            if lacking[task] > 0:
                _balance(net, state, rates, spare, squared, task, -lacking[task])
        for arc in range(arcs):
            flows[case, arc] = flow[arc]
        for task in range(tasks):
            labour[case, task] = max(demand[case, task] - short[task], 0.0)
            prices[case, task] = price[task]
        if len(gain) == 0:
            continue

        # One person more or fewer is tried once per grade, and shared among its groups.
        for grade in range(known.shape[1]):
            known[0, grade] = known[1, grade] = -1.0
        for group in range(heads.shape[1]):
            for arc in range(net.group_start[group], net.group_start[group + 1]):
                task, grade, output = net.task[arc], net.grade[arc], net.productivity[arc]
                promising = price[task] > spare and output * price[task] > gain[case, group]
                for side in range(0 if promising else 1, 2 if flow[arc] > 0 else 1):
                    if known[side, grade] < 0:
                        _copy(state, trial)
                        extra = -output if side else output
                        _balance(net, trial, rates, spare, squared, task, extra)
                        known[side, grade] = abs(_saving(short, trial.short, true_rates, squared))
                if promising:
                    gain[case, group] = max(gain[case, group], known[0, grade])
                if flow[arc] > 0:
                    loss[case, group] += known[1, grade] * flow[arc] / heads[case, group]
