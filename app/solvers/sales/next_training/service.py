"""The next training for queues: each is simulated on the same calls and absences as the others.

A training counts first by how far it closes the gap to the queues' daily targets, then by the
calls that it gets answered in time. A set grows by the training that counts most for its cost.
"""

from dataclasses import dataclass

import numpy as np

from app.problems.progress import OnProgress, Progress
from app.problems.sales.groups import as_matrix
from app.problems.sales.next_training import (
    NextTrainingProblem,
    NextTrainingResult,
    QueueService,
    RankedTraining,
    TrainingSet,
    Worth,
)
from app.solvers.compiled import Floats2, Ints3
from app.solvers.sales.calls import CALLS_PER_SECOND, CallSample
from app.solvers.sales.estimates import estimate
from app.solvers.sales.next_training.options import Options, Pair, Trainings
from app.solvers.sales.next_training.situations import duty_of, forecast_of
from app.solvers.stop import Stop

_TRIES_PER_STEP = 5
_CURVE_POINTS = 12
_MEASURED_AFRESH = 10
_BEYOND_TARGET = 0.05
"""What a call in time counts for where the target is met, against 1 where it is not."""


@dataclass(frozen=True)
class _Answered:
    in_time: Ints3
    """[replication, day, queue]"""
    missing: Floats2
    """[day, queue]"""

    @property
    def score(self) -> float:
        return float(_BEYOND_TARGET * self.in_time.mean(axis=0).sum() - self.missing.sum())


class _Centre:
    def __init__(self, problem: NextTrainingProblem, seconds: float, stream: int) -> None:
        people = len(problem.workers)
        self.problem = problem
        self.sample = CallSample.draw(
            problem, forecast_of(problem), people, seconds, stream, problem.scenarios
        )
        self.skills = as_matrix([worker.skills for worker in problem.workers], problem.task_names)
        self.at_work = self.sample.at_work(duty_of(problem), np.arange(people))
        self.offered = self.sample.by_day(self.sample.calls.offered).mean(axis=0)
        self.known: dict[Trainings, _Answered] = {}

    def after(self, trainings: Trainings) -> _Answered:
        if trainings not in self.known:
            skills = self.skills.copy()
            for pair in trainings:
                skills[pair] = self.problem.productivity
            in_time = self.sample.by_day(self.sample.simulate(skills, self.at_work).in_time)
            missing = np.maximum(self.sample.targets * self.offered - in_time.mean(axis=0), 0)
            self.known[trainings] = _Answered(in_time, missing)
        return self.known[trainings]

    def hopes(self, trainings: Trainings) -> Floats2:
        """People by tasks, to choose what to simulate: the late calls of a queue while a person
        is at work, weighed by how much more they are missed than those of the person's own."""
        sample, skills = self.sample, self.skills.copy()
        for pair in trainings:
            skills[pair] = self.problem.productivity
        found = sample.simulate(skills, self.at_work)
        late = 1 - found.in_time.sum(axis=0) / np.maximum(found.offered.sum(axis=0), 1)
        weight = (self.after(trainings).missing > 0)[sample.day_of] + _BEYOND_TARGET
        need = late * weight * found.offered.any(axis=0)
        hopes, duty = np.zeros(skills.shape), self.at_work.mean(axis=0).T
        for person, own in enumerate(skills[:, sample.tasks]):
            present = (need * own).sum(axis=1, keepdims=True) / max(np.count_nonzero(own), 1)
            more = (self.problem.productivity - own) / (1 + np.count_nonzero(own))
            hopes[person, sample.tasks] = duty[person] @ np.maximum(need - present / 2, 0) * more
        return hopes

    def service(self, trainings: Trainings) -> QueueService:
        answered, offered = self.after(trainings), self.offered
        late = offered - answered.in_time.mean(axis=0)
        names = [self.problem.tasks[task].name for task in self.sample.tasks]
        overall = 1 - late.sum(axis=0) / np.maximum(offered.sum(axis=0), 1e-9)
        worst = 1 - (late / np.maximum(offered, 1e-9)).max(axis=0)
        spare = ((1 - self.sample.targets) * offered - late).sum(axis=1)
        return QueueService(
            in_time=dict(zip(names, overall.tolist(), strict=True)),
            worst_day=dict(zip(names, worst.tolist(), strict=True)),
            calls_missing=answered.missing.sum(),
            days_short=np.flatnonzero(spare < 0).tolist(),
        )

    def everything(self) -> Trainings:
        """Everyone in every queue, whether they can learn it or not."""
        lacking = np.argwhere(self.skills < self.problem.productivity).tolist()
        return frozenset((person, task) for person, task in lacking if task in self.sample.tasks)

    def worth(self, trainings: Trainings, cost: float) -> Worth:
        more = self.after(trainings).in_time - self.after(frozenset()).in_time
        gain, service = estimate(more.sum(axis=(1, 2), dtype=float)), self.service(trainings)
        return Worth(cost=cost, gain=gain, payback_periods=None, service=service)


def solve(problem: NextTrainingProblem, stop: Stop, on_progress: OnProgress) -> NextTrainingResult:
    options, seconds = Options(problem), min(problem.time_limit, 60)
    twins = {people[0]: people for people in options.alike}
    distinct = [pair for pair in options.pairs if pair[0] in twins]
    on_progress(Progress(message=f"Simulating {len(options.pairs):,} possible trainings."))
    seen = _Centre(problem, seconds / 6 / (min(len(distinct), 100) + 60), stream=0)
    hopes, turn = seen.hopes(frozenset()), stop.within(stop.remaining / 2)
    affordable = max(20, int(CALLS_PER_SECOND * seconds / 6 / (len(seen.sample.calls.queue) + 1)))
    tried: list[Pair] = []
    for pair in sorted(distinct, key=lambda pair: -hopes[pair])[:affordable]:
        if tried and turn.due:
            break
        seen.after(frozenset([pair]))
        tried.append(pair)
    tried.sort(key=lambda pair: (-seen.after(frozenset([pair])).score, options.cost([pair]), pair))

    on_progress(Progress(message="Choosing trainings that work well together."))
    chosen, path = _choose(options, seen, tried, stop.within(stop.remaining / 2))
    fresh = _Centre(problem, seconds / (2_000 if stop.due else 300), stream=1)
    worth = fresh.worth(chosen, options.cost(chosen))
    before = estimate(fresh.after(frozenset()).in_time.sum(axis=(1, 2)))
    late = max(fresh.offered.sum() - before.value, 0)
    step = max(1, len(path) // _CURVE_POINTS)
    points = sorted(
        {*path[::-step], chosen} - {frozenset()}, key=lambda p: (options.cost(p), len(p))
    )
    curve = [
        TrainingSet(
            train=[options.named(pair) for pair in sorted(point)],
            **dict(fresh.worth(point, options.cost(point))),
        )
        for point in points
        if not stop.due
    ]

    def alone(pair: Pair) -> Worth:
        """The first few are on the answer's own calls, so that their figures agree with it."""
        single = frozenset([pair])
        is_first = single == chosen or (pair in tried[:_MEASURED_AFRESH] and not stop.due)
        return (fresh if is_first else seen).worth(single, options.cost(single))

    result = NextTrainingResult(
        status="feasible",
        objective=worth.gain.value,
        bound=max(late, worth.gain.value),
        sampled=True,
        scenario_count=fresh.sample.sampler.count,
        sales=before,
        lost_sales=late,
        service=fresh.service(frozenset()),
        ranking=[
            RankedTraining(
                **dict(options.named((twin, task))),
                **dict(alone((person, task))),
            )
            for person, task in tried
            for twin in twins[person]
        ],
        train=[options.named(pair) for pair in sorted(chosen)],
        chosen=worth,
        curve=curve,
    )
    if fresh.after(frozenset()).missing.any():
        result.all_trained = fresh.service(fresh.everything())
    if len(result.ranking) < len(options.pairs):
        result.notes.append(
            f"There was time to simulate the {len(result.ranking):,} most promising of "
            f"{len(options.pairs):,} trainings."
        )
    return result


def _choose(
    options: Options, centre: _Centre, ranked: list[Pair], stop: Stop
) -> tuple[Trainings, list[Trainings]]:
    """The set to train, and growing sets that go on beyond it."""
    budget, nothing = options.problem.budget, Trainings()
    if budget is None:
        best = max(
            [nothing, *(frozenset([pair]) for pair in ranked[:1])],
            key=lambda trainings: centre.after(trainings).score,
        )
        return best, [best, *_grow(options, centre, best, ranked, np.inf, _CURVE_POINTS, stop)]
    path = [nothing, *_grow(options, centre, nothing, ranked, budget, np.inf, stop)]
    beyond = _grow(options, centre, path[-1], ranked, 2 * budget or np.inf, 2 * len(path), stop)
    return path[-1], path + beyond


def _grow(
    options: Options,
    centre: _Centre,
    chosen: Trainings,
    ranked: list[Pair],
    budget: float,
    most: float,
    stop: Stop,
) -> list[Trainings]:
    """Tries those that did best when last tried, and for each queue the most promising now."""
    alone = centre.after(frozenset()).score
    latest = {pair: centre.after(frozenset([pair])).score - alone for pair in ranked}
    path = []
    while len(chosen) < most and not stop.due:
        possible = [pair for pair in options.pairs if options.may_add(chosen, pair, budget)]
        costs = {pair: max(options.cost([pair]), 1e-9) for pair in possible}
        hopes, now = centre.hopes(chosen), centre.after(chosen).score
        known = [pair for pair in possible if pair in latest]
        known.sort(key=lambda pair: -latest[pair] / costs[pair])
        hopeful = {pair[1]: pair for pair in sorted(possible, key=lambda pair: hopes[pair])}
        promising = sorted(hopeful.values(), key=lambda pair: -hopes[pair] / costs[pair])
        tries = list(dict.fromkeys(known[:_TRIES_PER_STEP] + promising[:3]))
        for pair in tries:
            latest[pair] = 0 if stop.due else centre.after(chosen | {pair}).score - now
        best = max(tries, key=lambda pair: latest[pair] / costs[pair], default=None)
        if best is None or latest[best] <= 0:
            break
        chosen |= {best}
        path.append(chosen)
    return path
