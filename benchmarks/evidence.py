"""Plans made from earlier days, replayed on later ones, against two rules of thumb.

python -m benchmarks.evidence HISTORY.csv    (columns: date, task, amount)
"""

import argparse
import csv
import random
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from statistics import mean

import numpy as np

from app.problems.kinds import parse_problem
from app.services.training.past import Past
from app.solvers import dispatch
from benchmarks.measure import print_table
from benchmarks.training.teams import Document

PEOPLE, USUAL = 14, 0.95
Day = dict[str, float]
Trainings = list[tuple[str, str]]


def read_days(path: Path) -> list[Day]:
    days: dict[str, Day] = defaultdict(dict)
    with path.open(newline="") as file:
        for row in csv.DictReader(file):
            days[row["date"]][row["task"]] = float(row["amount"])
    return [days[date] for date in sorted(days)]


def usual_days(days: list[Day]) -> list[Day]:
    """As the pages choose them."""
    tasks = sorted(days[0])
    hours = np.array([[day[task] for task in tasks] for day in days])
    return Past("days", np.arange(len(days)), tasks, hours, 7).usual(USUAL).mixes()


def made_up_team(seed: int, earlier: list[Day]) -> Document:
    """Everybody knows one task. Each task has a holder, and the busier ones have the others."""
    rng, tasks = random.Random(seed), sorted(earlier[0])
    work = {task: sum(day[task] for day in earlier) for task in tasks}
    known = list(tasks)
    while len(known) < PEOPLE:
        known.append(max(tasks, key=lambda task: work[task] / (known.count(task) + 0.5)))
    return {
        "tasks": [{"name": task, "training_cost": rng.randint(1, 5)} for task in tasks],
        "workers": [
            {"name": f"W{n}", "hours": rng.choice([4, 6, 8]), "skills": {task: 1}}
            for n, task in enumerate(known)
        ],
        "absences": 1,
    }


def three_holders(team: Document) -> Trainings:
    """The task with the fewest holders first, taught to whoever has fewest skills and most hours.

    Past three holders each it goes on to four, so that it can spend any budget.
    """
    skills = {w["name"]: set(w["skills"]) for w in team["workers"]}
    hours = {w["name"]: w["hours"] for w in team["workers"]}
    tasks = [task["name"] for task in sorted(team["tasks"], key=lambda task: task["training_cost"])]
    trainings: Trainings = []
    for holders in range(1, PEOPLE + 1):
        for task in tasks:
            others = [name for name in skills if task not in skills[name]]
            if PEOPLE - len(others) < holders:
                learner = min(others, key=lambda name: (len(skills[name]), -hours[name]))
                skills[learner].add(task)
                trainings.append((learner, task))
    return trainings


def chain(team: Document, earlier: list[Day]) -> Trainings:
    """Busy and quiet tasks alternate in a ring, and people learn the next one, then the one after.

    Every link gets its longest-working person before any gets a second.
    """
    by_work = sorted(earlier[0], key=lambda task: sum(day[task] for day in earlier))
    ring = [by_work.pop(-(place % 2)) for place in range(len(by_work))]
    turns: dict[int, Iterator[int]] = defaultdict(count)
    people = []
    for worker in sorted(team["workers"], key=lambda worker: -worker["hours"]):
        place = ring.index(*worker["skills"])
        people.append((next(turns[place]), place, worker["name"]))
    return [
        (name, ring[(place + ahead) % len(ring)])
        for ahead in range(1, len(ring))
        for _, place, name in sorted(people)
    ]


def cost_of(team: Document, trainings: Trainings) -> float:
    costs = {task["name"]: task["training_cost"] for task in team["tasks"]}
    return sum(costs[task] for _, task in trainings)


def up_to(team: Document, trainings: Trainings, budget: float) -> Trainings:
    """As many as reach the budget. The last may overrun it, in the rule's favour."""
    return next(trainings[:n] for n in count() if cost_of(team, trainings[:n]) >= budget)


def planned(team: Document, days: list[Day], **more: object) -> Trainings:
    document = team | {"kind": "training", "mixes": days, "set_aside_beyond_hours": True} | more
    return [(t.worker, t.task) for t in dispatch.solve(parse_problem(document)).train]


def replayed(team: Document, trainings: Trainings, days: list[Day]) -> tuple[float, int, float]:
    """The cost, and the days and hours short with the worst absence of each day."""
    workers = [
        w | {"skills": w["skills"] | {task: 1 for name, task in trainings if name == w["name"]}}
        for w in team["workers"]
    ]
    document = team | {"kind": "stress-test", "workers": workers, "mixes": days, "explain": True}
    short = [day.shortfall for day in dispatch.solve(parse_problem(document)).mixes]
    return cost_of(team, trainings), sum(hours > 0 for hours in short), sum(short)


def compare(days: list[Day], later: int, seed: int) -> dict[str, tuple[float, int, float]]:
    """Amounts become hours such that the team's hours suffice for 98% of the earlier days."""
    team = made_up_team(seed, days[:-later])
    hours = sum(sorted(worker["hours"] for worker in team["workers"])[:-1])
    totals = sorted(sum(day.values()) for day in days[:-later])
    pace = hours / totals[int(0.98 * len(totals))]
    days = [{task: round(amount * pace, 2) for task, amount in day.items()} for day in days]
    earlier = days[:-later]
    usual = usual_days(earlier)
    rules = {"Three holders": three_holders(team), "A chain": chain(team, earlier)}
    lacking = sum(
        max(3 - sum(task in w["skills"] for w in team["workers"]), 0) for task in earlier[0]
    )
    plans = {"No training": [], "Skillmix, for the usual days": (ours := planned(team, usual))}
    for name, rule in zip(("The fewest holders first", "A chain"), rules.values(), strict=True):
        plans[f"{name}, at that cost"] = up_to(team, rule, cost_of(team, ours))
    for name, size in (("Three holders", lacking), ("A chain", PEOPLE)):
        plans[f"{name}, as the rule has it"] = rule = rules[name][:size]
        plans[f"Skillmix, within the cost of {name.lower()}"] = planned(
            team, usual, budget=cost_of(team, rule)
        )
    plans["Everybody knows everything"] = rules["A chain"]
    return {name: replayed(team, plan, days[-later:]) for name, plan in plans.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("history", type=Path)
    parser.add_argument("--later", type=int, default=180, help="days to replay")
    parser.add_argument("--seeds", type=int, default=10, help="made-up teams")
    flags = parser.parse_args()
    days = read_days(flags.history)
    runs = [compare(days, flags.later, seed) for seed in range(flags.seeds)]

    def row(name: str) -> list[object]:
        costs, short, hours = zip(*(run[name] for run in runs), strict=True)
        days_short = f"{mean(short):.1f} ({min(short)} to {max(short)})"
        return [name, f"{mean(costs):.1f}", days_short, f"{mean(hours):.1f}"]

    print_table(
        f"Planned on {len(days) - flags.later} days, replayed on {flags.later}: "
        f"means of {flags.seeds} teams",
        ["Plan", "Cost", "Days short (range)", "Hours short"],
        map(row, runs[0]),
    )


if __name__ == "__main__":
    main()
