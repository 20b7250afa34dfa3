"""The solver of `day-plan`: each interval's best allocation, with few moves from the last."""

from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from app.problems.allocation.day import DayCallIn, DayPlanProblem, DayPlanResult, Stint
from app.problems.allocation.document import Shares
from app.problems.base import is_proven
from app.problems.progress import OnProgress, Progress
from app.problems.roster.result import Service
from app.problems.sales.groups import as_matrix
from app.solvers import queues
from app.solvers.allocation.division import divide
from app.solvers.allocation.pool import Pool
from app.solvers.allocation.prices import relax
from app.solvers.allocation.search import TIE, first_plan, prove, send_home
from app.solvers.allocation.switches import smooth
from app.solvers.allocation.worth import Work, cover, main_task, whole, worth
from app.solvers.recourse import allocate
from app.solvers.stop import Stop

_CALLS, _REPLICATIONS = 1_000_000, (6, 400)
_LISTED = 3


def solve(problem: DayPlanProblem, stop: Stop, on_progress: OnProgress) -> DayPlanResult:
    day: list[Work] = [
        {name: past[at] for name, past in problem.earlier.items() if past[at]}
        for at in range(problem.first_open)
    ]
    before = {name: shares for work in day for name, shares in work.items()}
    latest, bound = whole({w.name: w.primary for w in problem.workers}) | before, 0.0
    for at in range(problem.first_open, problem.intervals):
        on_progress(Progress(message=f"Planning interval {at + 1} of {problem.intervals}."))
        turn = stop.within(min(2, stop.remaining * 0.8 / (problem.intervals - at)))
        work, most = _place(problem, at, latest, turn)
        day.append(work)
        latest, bound = latest | work, bound + most * problem.hours
    if not problem.shares_time:
        smooth(problem, day, before)
    result = _result(problem, day, bound)
    result.service = _service(problem)
    if result.hours_short:
        result.call_in = _most_helpful(problem)
    return result


def _place(problem: DayPlanProblem, at: int, latest: Work, stop: Stop) -> tuple[Work, float]:
    """The interval's work, and a worth that none passes."""
    there = [worker for worker in problem.workers if at in worker.at_work]
    homes = {name: main_task(shares) for name, shares in latest.items()}
    pool = Pool(problem, problem.demand_in(at), there, homes)
    if problem.shares_time:
        return divide(pool, latest), relax(pool).bound
    found = prove(first_plan(pool), stop.within(stop.remaining / 2), problem.seed)
    if pool.worth(pool.at_home()) >= found.worth * (1 - TIE):
        return replace(found, plan=pool.at_home()).work, found.bound
    return send_home(found, stop, problem.seed).work, found.bound


def _result(problem: DayPlanProblem, day: list[Work], bound: float) -> DayPlanResult:
    rows = [cover(problem, problem.demand_in(at), problem.workers, w) for at, w in enumerate(day)]
    objective = problem.hours * sum(worth(problem, row) for row in rows[problem.first_open :])
    by_task = dict(zip(problem.task_names, zip(*rows, strict=True), strict=True))
    short = {task: [row.short for row in own] for task, own in by_task.items()}
    hours = {task: problem.hours * sum(own[problem.first_open :]) for task, own in short.items()}
    work = {w.name: [each.get(w.name, {}) for each in day] for w in problem.workers}
    timeline = {name: _stints(shares) for name, shares in work.items()}
    return DayPlanResult(
        status="optimal" if is_proven(objective, bound) else "feasible",
        objective=objective,
        bound=max(bound, objective),
        work=work,
        timeline=timeline,
        switches=sum(
            one.shares.keys() != other.shares.keys() and other.first >= problem.first_open
            for stints in timeline.values()
            for one, other in pairwise(stints)
        ),
        labour={task: [row.labour for row in own] for task, own in by_task.items()},
        short=short,
        hours_short=sum(hours.values()),
        hours_short_by_task=hours,
        calls_short={
            task.name: hours[task.name] * 3600 / task.queue.handle_seconds
            for task in problem.tasks
            if task.queue
        },
    )


def _stints(work: list[Shares]) -> list[Stint]:
    stints, first = [], 0
    for tasks, run in groupby(work, key=sorted):
        shares = list(run)
        means = {task: sum(each[task] for each in shares) / len(shares) for task in tasks}
        if tasks:
            stints.append(Stint(first=first, end=first + len(shares), shares=means))
        first += len(shares)
    return stints


def _at_work(problem: DayPlanProblem, off_duty: bool = False) -> np.ndarray:
    """Intervals by people."""
    people = problem.off_duty if off_duty else problem.workers
    at_work = np.zeros((problem.intervals, len(people)), dtype=bool)
    for person, worker in enumerate(people):
        at_work[worker.at_work, person] = True
    return at_work


def _service(problem: DayPlanProblem) -> dict[str, Service]:
    terms = {task.name: task.queue for task in problem.tasks if task.queue}
    if not terms:
        return {}
    load = as_matrix([problem.demand_in(at) for at in range(problem.intervals)], list(terms))
    given = list(terms.values()), load, problem.interval
    count = int(np.clip(_CALLS / (queues.calls_per_replication(*given) + 1), *_REPLICATIONS))
    skills = as_matrix([problem.places(worker) for worker in problem.workers], list(terms))
    calls, first = queues.draw_calls(*given, count, problem.seed), problem.first_open
    found = queues.simulate(calls, skills, _at_work(problem), first, warm_up=60 // problem.interval)
    counts = (each.sum(axis=0).T for each in (found.offered, found.in_time, found.abandoned))

    def by_interval(part: np.ndarray, offered: np.ndarray) -> list[float | None]:
        return [
            *[None] * first,
            *(a / b if b else None for a, b in zip(part, offered, strict=True)),
        ]

    return {
        name: Service(
            in_time=level,
            abandoned=abandoned.sum() / max(offered.sum(), 1),
            margin=margin,
            in_time_by_interval=by_interval(in_time, offered),
            abandoned_by_interval=by_interval(abandoned, offered),
        )
        for name, level, margin, offered, in_time, abandoned in zip(
            terms, found.service_level(), found.margin(), *counts, strict=True
        )
    }


def _most_helpful(problem: DayPlanProblem) -> list[DayCallIn]:
    """By the allocations of `recourse` with and without each, whatever switches those take."""
    tasks, first = problem.task_names, problem.first_open
    people = as_matrix([problem.places(worker) for worker in problem.workers], tasks)
    skills, group = np.unique(people, axis=0, return_inverse=True)
    heads = np.zeros((problem.intervals, len(skills)))
    np.add.at(heads.T, group, _at_work(problem).T)
    demand = as_matrix([problem.demand_in(at) for at in range(problem.intervals)], tasks)
    terms = problem.rates, problem.goal == "utility", problem.shares_time
    now = allocate(skills, heads, demand, *terms)
    comes = _at_work(problem, off_duty=True).T & now.short.any(axis=1)
    comes[:, :first] = False
    known: dict[bytes, tuple[float, float]] = {}
    calls = []
    for worker, ats in zip(problem.off_duty, comes, strict=True):
        row = as_matrix([worker.skills], tasks)
        if (key := row.tobytes() + ats.tobytes()) not in known:
            more = np.vstack([skills, row]), np.column_stack([heads, ats])[ats], demand[ats]
            then = allocate(*more, *terms)
            known[key] = (now.cost[ats] - then.cost).sum(), (now.short[ats] - then.short).sum()
        gain, less = (problem.hours * amount for amount in known[key])
        if gain > 1e-9 * now.cost.sum():
            calls.append(DayCallIn(worker=worker.name, gain=gain, less_hours_short=less))
    return sorted(calls, key=lambda call: -float(f"{call.gain:.7g}"))[:_LISTED]
