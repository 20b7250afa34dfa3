"""The checker of `day-plan`."""

from math import fsum

import numpy as np

from app.checks.allocation import check_shares, labour_of, worth_of
from app.checks.sales.queues import Simulated
from app.checks.verdict import Verdict, require, require_close
from app.problems.allocation.day import DayPlanProblem, DayPlanResult, DayWorker
from app.problems.sales.groups import as_matrix


def check_day_plan(problem: DayPlanProblem, result: DayPlanResult) -> Verdict:
    names = {worker.name for worker in problem.workers}
    require(
        set(result.work) == set(result.timeline) == names, "Not exactly the workers are listed."
    )
    switches = sum(_check_person(problem, result, worker) for worker in problem.workers)
    require_close(result.switches, switches, "The number of switches")
    value, hours = 0.0, dict.fromkeys(problem.task_names, 0.0)
    for at in range(problem.intervals):
        demand = problem.demand_in(at)
        labour = labour_of(
            problem, problem.workers, {n: work[at] for n, work in result.work.items()}
        )
        length = problem.interval / 60 * (at >= problem.first_open)
        value += length * worth_of(problem, demand, labour)
        for task, done in labour.items():
            short = max(demand.get(task, 0) - done, 0)
            require_close(result.labour[task][at], done, f"The labour on {task} in interval {at}")
            require_close(result.short[task][at], short, f"The shortage of {task} in interval {at}")
            hours[task] += length * short
    require_close(result.objective, value, "The objective")
    require((result.bound or 0) >= (result.objective or 0), "The bound lies below the objective.")
    require_close(result.hours_short, fsum(hours.values()), "The hours short")
    for each in problem.tasks:
        what = f"What {each.name} is short"
        require_close(result.hours_short_by_task[each.name], hours[each.name], what)
        if each.queue:
            calls = hours[each.name] * 3600 / each.queue.handle_seconds
            require_close(result.calls_short[each.name], calls, what + ", in calls,", slack=1e-3)
    off_duty = {worker.name for worker in problem.off_duty}
    require(all(call.worker in off_duty for call in result.call_in), "A call-in is not off duty.")
    checked = [
        "Everyone works when they are there, on tasks that they can do, and the past is kept.",
        "The objective, the shortages, the timelines and the switches.",
    ]
    unchecked = ["What each call-in gains."] if result.call_in else []
    return Verdict(checked, unchecked) + _check_service(problem, result)


def _check_person(problem: DayPlanProblem, result: DayPlanResult, worker: DayWorker) -> int:
    """Gives their switches."""
    name, work = worker.name, result.work[worker.name]
    require(len(work) == problem.intervals, f"{name} does not have an entry for each interval.")
    runs: list[list[int]] = []
    switches, last = 0, set[str]()
    for at, shares in enumerate(work):
        if at < problem.first_open:
            past = problem.earlier[name][at] if name in problem.earlier else {}
            require(shares == past, f"What {name} did in interval {at} is changed.")
        elif at in worker.at_work:
            check_shares(problem, worker, shares, problem.shares_time)
        else:
            require(not shares, f"{name} is not at work in interval {at}.")
        if not shares:
            continue
        switches += bool(last) and set(shares) != last and at >= problem.first_open
        if set(shares) == last and runs[-1][-1] == at - 1:
            runs[-1].append(at)
        else:
            runs.append([at])
        last = set(shares)
    stints, wrong = result.timeline[name], f"The timeline of {name} is not their work."
    require([list(range(stint.first, stint.end)) for stint in stints] == runs, wrong)
    for stint, run in zip(stints, runs, strict=True):
        require(set(stint.shares) == set(work[run[0]]), wrong)
        for task, share in stint.shares.items():
            require_close(
                share, fsum(work[at][task] for at in run) / len(run), f"A share of {name}"
            )
    return switches


def _check_service(problem: DayPlanProblem, result: DayPlanResult) -> Verdict:
    queues = [task.name for task in problem.tasks if task.queue]
    require(set(result.service) == set(queues), "The service is not that of exactly the queues.")
    if not queues:
        return Verdict()
    ats = range(max(0, problem.first_open - 60 // problem.interval), problem.intervals)
    demand = [[problem.demand_in(at).get(task, 0) for task in problem.task_names] for at in ats]
    skills = as_matrix([problem.places(worker) for worker in problem.workers], problem.task_names)
    duty = np.array([[at in worker.at_work for at in ats] for worker in problem.workers], float)
    duty = duty.reshape(len(skills), len(ats))
    ours = Simulated(problem.tasks, demand, problem.interval, skills, duty)
    for task, service in result.service.items():
        ours.require(task, service.in_time, None, service.margin, ats.index(problem.first_open))
    unchecked = ["Abandonment, and the service in single intervals.", *ours.unchecked]
    return Verdict(["Each queue's service level, on calls simulated anew."], unchecked)
