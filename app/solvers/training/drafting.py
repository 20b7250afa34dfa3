"""Choosing a task's learners all at once: a first draft, and sweeps that mend a large one."""

import numpy as np

from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Floats
from app.solvers.training.draft import Draft
from app.solvers.training.needs import Needs
from app.solvers.training.team import Team

_FEW_MISSING_HOLDERS = 25
_MOST_SWEEPS = 6


def first_draft(
    team: Team, needs: Needs, allowance: float, start: Flags, rng: np.random.Generator
) -> Flags:
    """Give each task by itself its holders, then even out the counts as far as the spread asks."""
    plan, hours = start.copy(), needs.hours.counts
    absences, required = needs.cover.absences, needs.required(allowance)[: plan.shape[1]]
    for task in np.argsort(-required * (1 + team.costs.mean(axis=0))):
        counts, learned = plan.sum(axis=1), (plan & ~team.present).sum(axis=1)
        free = np.flatnonzero(
            team.open[:, task] & ~plan[:, task] & (counts < team.caps) & (hours > 0)
        )
        load = learned[free] + rng.random(len(free))
        value = team.costs[free, task] / hours[free]
        keys = (load, value) if team.spread is None else (load, value, counts[free])
        for person in free[np.lexsort(keys)]:
            if np.sort(hours[plan[:, task]])[::-1][absences:].sum() >= required[task] and (
                plan[:, task].sum() >= needs.heads[task]
            ):
                break
            plan[person, task] = True
    return padded(team, team.closed(plan), rng)


def padded(team: Team, plan: Flags, rng: np.random.Generator) -> Flags:
    """With cheap trainings for those who have fewer skills than the spread allows."""
    plan = plan.copy()
    if team.spread is not None:
        ready = team.ready_for(plan)
        counts = plan.sum(axis=1)
        for person, lack in enumerate(np.maximum(counts.max() - team.spread - counts, 0)):
            tasks = rng.permutation(np.flatnonzero(ready[person] & ~plan[person]))
            plan[person, tasks[np.argsort(team.costs[person, tasks], kind="stable")][:lack]] = True
    return plan


def sweep(draft: Draft, stop: Stop) -> None:
    """While many holders are missing, deal each task's trainings anew, at no higher price."""
    for _ in range(_MOST_SWEEPS):
        short = np.maximum(-draft.slack(), 0)
        if short.sum() <= _FEW_MISSING_HOLDERS * draft.levels[-1]:
            return
        draft.weights[short > 0] += 1
        for task in draft.rng.permutation(draft.plan.shape[1]).tolist():
            if stop.due:
                return
            _deal_anew(draft, task)


def _widens(draft: Draft, task: int) -> Floats:
    """Per person, whether the task helps where all that they do not know can outgrow the others."""
    cover, unknown = draft.needs.cover, ~draft.plan
    others = cover.hours_left(np.ones_like(unknown.T[:1]))[0] - cover.hours + draft.allowance
    before = cover.mixes.ceiling(unknown) - others
    unknown[:, task] = False
    after = cover.mixes.ceiling(unknown) - others
    helps = before > np.maximum(after, 0) + cover.mixes.tolerance
    return np.where(helps, np.where(after < cover.mixes.tolerance, 3.0, 1.0), 0.0)


def _deal_anew(draft: Draft, task: int) -> None:
    team, before, price = draft.team, draft.plan[:, task].copy(), draft.price
    shortage = np.maximum(-draft.slack(), 0) @ draft.weights
    for person in np.flatnonzero(draft.droppable()[:, task]).tolist():
        draft.flip(person, task)
    rows = np.flatnonzero(draft.sets[:, task] & (draft.slack() < 0))
    would_hold = (draft.known[:, rows] == 0).astype(np.float32)
    prices = team.prices.counts[:, task]
    # Ties go to those who had it, so that what has been tested stays as it is.
    load = draft.counts + draft.rng.random(len(prices)) - 10 * before
    widens = _widens(draft, task)
    worth, ready = draft.hours / (prices + 1e-3), team.ready_for(draft.plan)[:, task]
    while True:
        slack = draft.slack()
        free = ready & ~draft.plan[:, task] & (draft.counts < draft.most)
        free &= draft.price + prices <= price
        if not free.any() or (slack[rows] >= 0).all():
            break
        gains = would_hold @ (draft.weights[rows] * (slack[rows] < 0)).astype(np.float32)
        draft.flip(
            int(np.argmax(np.where(free, (gains + widens - 1e-3 * load) * worth, -np.inf))), task
        )
    if np.maximum(-slack, 0) @ draft.weights > shortage:
        for person in np.flatnonzero(draft.plan[:, task] != before).tolist():
            draft.flip(person, task)
