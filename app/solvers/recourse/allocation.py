"""Many cases allocated at once, and what can be read from them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from app.solvers.compiled import Floats, Floats2, Floats3
from app.solvers.recourse import shared_time, whole_people
from app.solvers.recourse.network import Network, best_earnings, has_one_grade_per_task, network_of

_TIE_BREAK = 1e-10
"""Of the smallest rate, added to all: among equal allocations, the one that serves most wins."""
_ROUNDING = 1e-9
"""People. Three times 0.6 falls short of 1.8 by less than this."""


@dataclass(frozen=True)
class Allocation:
    """Everyone with a skill is on some task, so labour may exceed demand.

    For any other head counts, cost >= bound - worth @ (those heads - these heads).
    """

    network: Network
    flows: Floats2
    """[case, arc]"""
    labour: Floats2
    """[case, task], in fully productive people, as are the next two."""
    short: Floats2
    served: Floats2
    cost: Floats
    exact: bool
    """Whether `cost` is the least possible in every case. It is always that of `sent`."""
    bound: Floats
    """The cost if `exact`, or else the cost with shared time."""
    prices: Floats2
    """[case, task]: the dual value of a unit of labour, which proves `bound`."""
    gain: Floats2
    """[case, group], if asked for: the cost saved by one more whole person.

    Exact for whole people with one productivity per task. Otherwise it is the saving of a real
    rearrangement in which the newcomer takes one task, and so may be a little low.
    """
    loss: Floats2
    """The cost added by one fewer, or 0 where there is nobody. Exact where `gain` is, and for
    shared time where the group works on one task; otherwise close."""

    @cached_property
    def sent(self) -> Floats3:
        """[case, group, task], in people."""
        net = self.network
        sent = np.zeros((len(self.cost), len(net.specialists_first), self.labour.shape[1]))
        sent[:, net.group, net.task] = self.flows
        return sent

    @cached_property
    def worth(self) -> Floats2:
        """[case, group]: the most that a person earns at `prices`."""
        net = self.network
        worth = np.zeros((len(self.cost), len(net.specialists_first)))
        best_earnings(net, self.prices, worth)
        return worth

    def completions(self, weights: Floats) -> Floats2:
        """[group, task]: the work done, summed over the cases with these weights. Where labour is
        spare, those with fewer skills work first, and then the more productive."""
        net, waiting = self.network, self.served.T.copy()
        done = np.zeros((len(net.specialists_first), len(waiting)))
        for arc in np.lexsort((-net.productivity, np.diff(net.group_start)[net.group])):
            task = net.task[arc]
            work = np.minimum(self.flows[:, arc] * net.productivity[arc], waiting[task])
            waiting[task] -= work
            done[net.group[arc], task] = work @ weights
        return done


def allocate(
    productivity: ArrayLike,
    heads: ArrayLike,
    demand: ArrayLike,
    rates: ArrayLike,
    squared: bool,
    sharing: bool,
    *,
    marginals: bool = False,
    homes: ArrayLike | None = None,
) -> Allocation:
    """Least sum of rate × short, or of rate × short² if `squared`, in each case on its own.

    Takes productivity[group, task], heads[case, group], demand[case, task] and rates[task]; a
    single row of heads or demand serves all cases. Heads are whole numbers unless `sharing`.
    homes[group] is the task, or -1, on which a tie tends to leave its people.
    """
    matrix, true_rates = np.asarray(productivity, dtype=float), np.array(rates, dtype=float)
    net, (groups, tasks) = network_of(matrix), matrix.shape
    heads, demand = np.atleast_2d(heads), np.atleast_2d(demand)
    (cases,) = np.broadcast_shapes(heads.shape[:1], demand.shape[:1])
    people, work = np.empty((cases, groups)), np.empty((cases, tasks))
    people[:], work[:] = heads, demand
    if not sharing and heads.dtype.kind == "f" and (heads % 1).any():
        raise ValueError("Whole people need whole head counts.")
    home = np.full(groups, -1) if homes is None else np.array(homes, dtype=np.int64)
    if true_rates.shape != (tasks,) or home.shape != (groups,):
        raise ValueError("Give a rate per task and a home per group.")
    smallest = float(min(true_rates[true_rates > 0], default=1))
    given = net, people, work, true_rates + _TIE_BREAK * smallest, true_rates, squared, home

    def shortage() -> tuple[Floats2, Floats]:
        short = work - labour
        short[short <= _ROUNDING * np.minimum(work, 1)] = 0
        return short, np.einsum("ct,t->c", short * short if squared else short, true_rates)

    flows = np.empty((cases, len(net.task)))
    labour, prices = np.empty_like(work), np.empty_like(work)
    gain, loss = np.zeros((2, cases if marginals else 0, groups))
    wanted = slice(None if sharing else 0)
    state, trial = (shared_time.State.empty(len(net.task), tasks) for _ in range(2))
    shared_time.solve(state, trial, *given, flows, labour, prices, gain[wanted], loss[wanted])
    short, cost = shortage()
    exact, bound = sharing or has_one_grade_per_task(net), cost
    if not sharing:
        chains = whole_people.Chains.empty(net)
        whole_people.solve(chains, *given, exact, flows, labour, prices, gain, loss)
        short, cost = shortage()
    unvalued = short[:, true_rates == 0].max(axis=1, initial=1, keepdims=True)
    prices[prices < 100 * _TIE_BREAK * smallest * (unvalued if squared else 1)] = 0
    bound = cost if exact else np.minimum(bound, cost)
    return Allocation(
        net, flows, labour, short, np.minimum(labour, work), cost, exact, bound, prices, gain, loss
    )
