"""Schedules of 50 trainings in 5 s, against taking the plan in its own order.

python -m benchmarks.schedule
"""

import random

from app.problems.kinds import parse_problem
from app.solvers import dispatch
from app.solvers.schedule.drafting import fill
from app.solvers.schedule.shortfalls import Shortfalls
from app.solvers.schedule.slots import Slots
from app.solvers.stop import Stop
from benchmarks.measure import print_table
from benchmarks.training.teams import Document

SECONDS, TRAININGS = 5, 50


def team(seed: int, crews: int) -> Document:
    """36 people, a third of them part-time, who each know one or two of 12 tasks."""
    rng, tasks = random.Random(seed), [f"T{n}" for n in range(12)]
    workers = [
        {
            "name": f"W{n}",
            "crew": f"C{n % crews}" if crews > 1 else None,
            "hours": 100 if n // crews % 3 == 2 else 160,
            "skills": dict.fromkeys([tasks[n // crews % len(tasks)], rng.choice(tasks)], 1),
        }
        for n in range(36)
    ]
    shares = {task: round(rng.uniform(0.12, 0.25) - 0.03 * crews, 2) for task in tasks}
    return {
        "tasks": [{"name": task, "training_cost": 100 * rng.randint(1, 8)} for task in tasks],
        "workers": workers,
        "crews": [{"name": f"C{n}", "share": 1 / crews} for n in range(crews) if crews > 1],
        "products": [{"name": t, "hours": {t: 1}, "max_share": shares[t]} for t in tasks],
        "workload": 4_200,
        "absences": 1,
    }


def instance(seed: int, crews: int) -> Document:
    """The team's cheapest plan in its own order, after renewals that make up the number.

    Everybody teaches their first task, and has a week's leave soon and two at some time.
    """
    rng, cover = random.Random(seed), team(seed, crews)
    plan = dispatch.solve(
        parse_problem(cover | {"kind": "training", "explain": True, "time_limit": 3})
    )
    hours = {task["name"]: task["training_cost"] / 100 * 6 for task in cover["tasks"]}
    trainings = [{"worker": s.worker, "task": s.task, "hours": hours[s.task]} for s in plan.steps]
    for worker in cover["workers"]:
        holiday = rng.randrange(50)
        worker["teaches"] = list(worker["skills"])[:1]
        worker["away"] = [rng.randrange(12), holiday, holiday + 1]
    second = [(worker, task) for worker in cover["workers"] for task in list(worker["skills"])[1:]]
    for worker, task in rng.sample(second, max(TRAININGS - len(trainings), 3)):
        worker["lapses"] = {task: rng.randint(3, 30)}
        trainings.insert(0, {"worker": worker["name"], "task": task, "hours": 8})
    return cover | {"kind": "training-schedule", "start": "2027-03-01", "trainings": trainings}


def in_the_plans_order(document: Document) -> tuple[float, int]:
    """Renewals first, then each training at the earliest that a teacher is free."""
    slots = Slots(parse_problem(document))
    schedule = fill(slots, {}, range(slots.count))
    cover = Shortfalls(slots).measure(slots.held(schedule), Stop(60), thorough=True)
    return sum(week.shortfall for week in cover), short_weeks(cover)


def short_weeks(cover: list) -> int:
    return sum(not week.holds for week in cover)


def row(seed: int, crews: int) -> list[object]:
    document = instance(seed, crews)
    plain, plain_weeks = in_the_plans_order(document)
    ours = dispatch.solve(parse_problem(document | {"time_limit": SECONDS}))
    return [
        *(crews, seed, len(document["trainings"]), len(ours.left_out), f"{ours.seconds:.1f}"),
        f"{ours.objective / plain:.2f}",
        f"{short_weeks(ours.cover)} against {plain_weeks}",
        "proven" if ours.status == "optimal" else f"{ours.objective / ours.bound - 1:.0%}",
    ]


if __name__ == "__main__":
    header = ["Crews", "Seed", "Trainings", "Left out", "Seconds", "Shortfall, of the baseline's"]
    rows = (row(seed, crews) for crews in (1, 2) for seed in range(3))
    print_table("Training schedules", [*header, "Weeks short", "Above the bound"], rows)
