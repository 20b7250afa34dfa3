"""Among equally cheap plans, one that shares the trainings evenly among people."""

from dataclasses import replace

import numpy as np

from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags
from app.solvers.training.draft import Draft
from app.solvers.training.planner import Planner

_SMALL_MATRIX = 200
_ATTEMPTS = 8


def even_out(planner: Planner, plan: Flags, seed: int, stop: Stop) -> Flags:
    """A verified plan that costs no more: the busiest learner's load first, then the others'."""
    plan = _lighten_the_busiest(planner, plan, seed, stop)
    for _ in range(_ATTEMPTS):
        if stop.due:
            break
        draft = Draft(planner.team, planner.needs, planner.allowance, plan, planner.rng)
        draft.trim(stop)
        _hand_over(draft, stop)
        if (draft.plan == plan).all() or planner.verify(draft.plan, stop):
            return draft.plan
    return plan


def _lighten_the_busiest(planner: Planner, plan: Flags, seed: int, stop: Stop) -> Flags:
    team = planner.team
    known = team.present.sum(axis=1)
    while not stop.due:
        most = (plan.sum(axis=1) - known).max() - 1
        lighter = replace(team, caps=np.minimum(team.caps, known + most))
        start = plan.copy()
        for person in np.flatnonzero(plan.sum(axis=1) > lighter.caps):
            choices = np.flatnonzero((plan & team.open & ~team.relied_on(plan))[person])
            start[person, planner.rng.permutation(choices)[:1]] = False
        if (lighter.caps - known).sum() < (plan & ~team.present).sum() and team.costs_are_equal:
            break
        attempt = Planner(
            lighter,
            planner.needs,
            seed,
            allowance=planner.allowance,
            affordable=team.price(plan),
            any_plan=True,
        )
        attempt.rows |= planner.rows
        attempt.run(stop, start, patience=0.6 if plan.size <= _SMALL_MATRIX else 0)
        if attempt.best is None:
            break
        plan = attempt.best
    return plan


def _hand_over(draft: Draft, stop: Stop) -> None:
    """Pass trainings to people with at least two fewer, wherever the known needs allow."""
    team = draft.team
    known, prices = team.present.sum(axis=1), team.prices.counts
    choices = np.argwhere(draft.droppable())
    for giver, task in choices[np.argsort((known - draft.counts)[choices[:, 0]], kind="stable")]:
        load = draft.counts - known
        takers = (
            team.ready_for(draft.plan)[:, task] & ~draft.plan[:, task] & (draft.counts < draft.most)
        )
        takers &= (load <= load[giver] - 2) & (prices[:, task] <= prices[giver, task])
        if stop.due or not takers.any() or not draft.droppable()[giver, task]:
            continue
        draft.flip(giver, task)
        takers &= (draft.known[:, draft.slack() < 0] == 0).all(axis=1)
        for taker in sorted(np.flatnonzero(takers).tolist(), key=lambda person: load[person]):
            draft.flip(taker, task)
            if (draft.slack() >= 0).all():
                break
            draft.flip(taker, task)
        else:
            draft.flip(giver, task)
