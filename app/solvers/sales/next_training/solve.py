"""The solver of `next-training`: sets are chosen on one sample, and measured on another."""

from dataclasses import replace

import numpy as np

from app.problems.base import is_proven
from app.problems.progress import OnProgress, Progress
from app.problems.sales.groups import Estimate
from app.problems.sales.next_training import (
    NextTrainingProblem,
    NextTrainingResult,
    RankedTraining,
    TrainingSet,
    Worth,
    affordable,
)
from app.solvers.sales.estimates import UNPROVEN_NOTE, batched_sampler
from app.solvers.sales.next_training import service
from app.solvers.sales.next_training.choice import Choice
from app.solvers.sales.next_training.options import Options, Pair, Trainings
from app.solvers.sales.next_training.situations import (
    all_situations,
    draw_situations,
    duty_of,
    forecast_of,
)
from app.solvers.sales.next_training.team import Team, prices_are_exact
from app.solvers.sales.skills import Skills
from app.solvers.stop import Stop

_CURVE_POINTS = 12
_CHEAP_POINTS = 4
_MOST_NUMBERS = 4_000_000


def solve(problem: NextTrainingProblem, stop: Stop, on_progress: OnProgress) -> NextTrainingResult:
    if problem.goal == "service":
        return service.solve(problem, stop, on_progress)
    known = [worker.skills for worker in problem.workers]
    people = Skills.of(known, problem.task_names, problem.rates, problem.sharing)
    options = Options(problem)
    pairs, alike = options.pairs, options.alike
    on_progress(Progress(message=f"Valuing {len(pairs):,} possible trainings."))
    seen, fresh = _teams(problem, people, len(pairs) * len(alike) / people.groups)
    gains = _single_gains(fresh, pairs, alike, stop.within(stop.remaining * 0.6))
    costs = options.costs
    order = sorted(gains, key=lambda pair: (-round(gains[pair].value, 9), costs[pair], pair))

    on_progress(Progress(message="Choosing trainings that work well together."))
    choice = Choice(options, seen)
    chosen, bound = _choose(problem, choice, stop.within(stop.remaining * 0.7))
    if len(chosen) <= 1:
        # One training alone is taken from the ranking, so that the two cannot disagree.
        limit = np.inf if problem.budget is None else problem.budget
        best = [p for p in order if gains[p].value > 0 and affordable(costs[p], limit)][:1]
        if problem.budget is None or (best and chosen):
            chosen = frozenset(best)

    def measure(trainings: Trainings) -> Worth:
        ranked = gains.get(min(trainings)) if len(trainings) == 1 else None
        gain = ranked or fresh.situations.estimate(fresh.gains_of_set(sorted(trainings))[0])
        return _worth(problem, options.cost(trainings), gain)

    choice.value(chosen)
    worth, sampled = measure(chosen), fresh.situations.sampled
    sales = fresh.situations.estimate(fresh.sales)
    possible = float(problem.period_lengths @ forecast_of(problem).means @ people.revenue)
    lost = max(possible - sales.value, 0)
    if problem.budget is None and len(gains) == len(pairs) and fresh.is_exact:
        bound = max([worth.gain.high, *(gain.high for gain in gains.values())])
    else:
        # The bound belongs to the sample that the set was chosen on; the gap carries over.
        bound += worth.gain.high - choice.value(chosen)
    bound = max(min(bound, lost), worth.gain.value)
    result = NextTrainingResult(
        status="optimal" if not sampled and is_proven(worth.gain.value, bound) else "feasible",
        objective=worth.gain.value,
        bound=bound,
        sampled=sampled,
        scenario_count=len(fresh.situations),
        sales=sales,
        lost_sales=lost,
        ranking=[
            RankedTraining(
                **dict(options.named(pair)), **dict(_worth(problem, costs[pair], gains[pair]))
            )
            for pair in order
        ],
        train=[options.named(pair) for pair in sorted(chosen)],
        chosen=worth,
        curve=[
            TrainingSet(
                train=[options.named(pair) for pair in sorted(point)], **dict(measure(point))
            )
            for point in _curve(choice, problem.budget, chosen, order)
            if not stop.requested
        ],
    )
    if len(gains) < len(pairs):
        result.notes.append(
            f"Time ran out after the {len(gains):,} most promising of {len(pairs):,} trainings."
        )
    if not fresh.is_exact:
        result.notes.append(UNPROVEN_NOTE)
    return result


def _teams(
    problem: NextTrainingProblem, people: Skills, distinct_pairs: float
) -> tuple[Team, Team]:
    """The team in the situations to choose on, and in those to measure on."""
    groups = replace(people, productivity=np.unique(people.productivity, axis=0))
    # A training is allocated again only where its person is on duty and the prices leave room.
    again = 0.25 if prices_are_exact(people, problem.productivity) else 0.6
    passes = 60 + again * distinct_pairs * float(duty_of(problem).mean())
    wanted = groups.cases(min(problem.time_limit, 60) / 12) / passes
    most = _MOST_NUMBERS // (groups.numbers_per_case + people.groups)
    if listed := all_situations(problem, min(int(2 * wanted), most, 60_000) + 1):
        team = Team(people, problem.productivity, listed)
        return team, team
    samplers = (
        batched_sampler(problem.seed, stream, min(count, most), 128, 16_384)
        for stream, count in enumerate((min(wanted / 2, 2_048), wanted))
    )
    seen, fresh = (
        Team(people, problem.productivity, draw_situations(problem, sampler))
        for sampler in samplers
    )
    return seen, fresh


def _single_gains(
    team: Team, pairs: list[Pair], alike: list[list[int]], stop: Stop
) -> dict[Pair, Estimate]:
    """The most promising first, in case time runs out."""
    hopes, twins = team.hopes(), {people[0]: people for people in alike}
    gains: dict[Pair, Estimate] = {}
    for person, task in sorted((p for p in pairs if p[0] in twins), key=lambda p: -hopes[p]):
        if gains and stop.due:
            break
        gain = team.situations.estimate(team.gains((person, task)))
        gain.low = max(gain.low, 0)
        gains.update({(twin, task): gain for twin in twins[person]})
    return gains


def _choose(problem: NextTrainingProblem, choice: Choice, stop: Stop) -> tuple[Trainings, float]:
    """The set for a budget, and a gain that none passes. Those valued on the way are the curve."""
    budget, sampled = problem.budget, choice.team.situations.sampled
    if budget is None:
        choice.grow(np.inf, _CURVE_POINTS, stop)
        return frozenset(), np.inf
    choice.grow(budget, np.inf, stop.within(stop.remaining / 3))
    bound = choice.improve(budget, 12 if sampled else 10_000, stop.within(stop.remaining / 2))
    choice.trim(budget, stop.within(stop.remaining * 0.7))
    chosen = choice.best(budget)
    choice.grow(2 * budget or np.inf, 2 * len(chosen) + 3, stop)
    return choice.best(budget), bound


def _curve(
    choice: Choice, budget: float | None, chosen: Trainings, ranked: list[Pair]
) -> list[Trainings]:
    """The best known set at evenly spaced budgets, at the given one, and at the prices of the few
    single trainings that no cheaper one beats."""
    prices: list[float] = []
    for pair in ranked:
        if len(prices) < _CHEAP_POINTS and choice.options.costs[pair] < min(prices, default=np.inf):
            choice.value(frozenset([pair]))
            prices.append(choice.options.costs[pair])
    dearest = choice.options.cost(choice.best(np.inf))
    budgets = {*np.linspace(0, dearest, _CURVE_POINTS + 1).tolist(), budget or 0, *prices}
    points = dict.fromkeys(choice.best(amount) for amount in sorted(budgets))
    instead = {} if budget is None else {choice.best(budget): chosen}
    points = dict.fromkeys(instead.get(point, point) for point in points)
    return sorted(filter(None, points), key=choice.options.cost)


def _worth(problem: NextTrainingProblem, cost: float, gain: Estimate) -> Worth:
    pays = gain.value > 1e-12 and problem.goal == "sales"
    payback = cost / gain.value * problem.periods if pays else None
    return Worth(cost=cost, gain=gain, payback_periods=payback)
