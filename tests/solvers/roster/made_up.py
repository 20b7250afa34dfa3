"""Small random documents that use every kind of rule, and their costs by the checker."""

import random
from datetime import date, datetime, timedelta
from itertools import product
from math import inf

from app.checks.roster import review

SHIFTS = [
    {"name": "Day", "start": "07:00", "end": "15:00"},
    {"name": "Night", "start": "21:00", "end": "07:30"},
    {"name": "Late", "start": "13:00", "end": "21:30"},
]
LUNCH = {"minutes": 30, "earliest": 120, "latest": 240, "paid": False}


def some(rng, things):
    return rng.sample(things, rng.randint(1, len(things)))


def constraint(rng, names, days, start):
    low = rng.randint(0, 3)
    ends = rng.choice(
        [{"min": low}, {"max": low + 1}, {"min": low, "max": low + rng.randint(0, 3)}]
    )
    shifts = rng.choice([{}, {"shifts": some(rng, names)}])
    window = rng.choice(
        [{}, {"within": rng.randint(2, days + 2), "reach_back": rng.random() < 0.5}]
    )
    minutes = {end: 430 * value for end, value in ends.items()}
    rule = rng.choice(
        [
            {"type": "total", "of": "shifts"} | ends | shifts | window,
            {"type": "total", "of": "minutes"} | minutes | shifts | window,
            {"type": "total", "of": "weekends", rng.choice(["min", "max"]): low % 2} | window,
            {"type": "run", "of": "work"} | ends | shifts,
            {"type": "run", "of": "rest"} | ends | shifts,
            {
                "type": "succession",
                "after": some(rng, names),
                "not": some(rng, names),
                "days": low + 1,
            },
            {"type": "whole-weekends"} | shifts,
            {"type": "rest-after", "shifts": some(rng, names), "days": low + 1},
            {"type": "steady-starts", "minutes": rng.choice([0, 400])},
            {
                "type": "rotation",
                "days": rng.choices([None, *names], k=low + 2),
                "start": str(start),
            },
        ]
    )
    return rule | ({} if rng.random() < 0.15 else {"penalty": rng.choice([0.25, 1, 3])})


def weekly_rules(rng):
    rules = {
        "min_days": 2,
        "max_days": 5,
        "min_hours": 12,
        "max_hours": 45,
        "consecutive_days_off": 2,
        "longest_run": 4,
        "rest_hours": rng.choice([11, 30]),
        "fair_weekends": True,
        "fair_nights": True,
    }
    chosen = {name: value for name, value in rules.items() if rng.random() < 0.25}
    return chosen | ({"fair_holidays": True} if len(chosen) % 2 else {})


def worker(rng, number, shifts, days, start):
    names, periods = [shift["name"] for shift in shifts], range(days * len(shifts))
    away = start + timedelta(rng.randrange(days))
    others = []
    for day in rng.sample([*range(-9, 0), days, days + 1], rng.randint(0, 6)):
        begins = rng.choice([*(shift["start"] for shift in shifts), "09:00"])
        moment = datetime.fromisoformat(f"{start + timedelta(day)}T{begins}")
        others.append({"start": str(moment), "end": str(moment + timedelta(hours=8))})
    optional = {
        "leave": [{"first": str(away), "last": str(away)} | rng.choice([{}, {"end": "10:00"}])],
        "unavailable": rng.sample(periods, 2),
        "wishes": [{"periods": rng.sample(periods, 3), "work": rng.random() < 0.5}],
        "contract_hours": rng.choice([15, 22.5, 37.5]),
        "balance_hours": rng.choice([-6, 5]),
        "overtime_hours": 9,
    }
    return {
        "name": f"P{number}",
        "skills": dict.fromkeys(some(rng, ["Care", "Charge"]), 1),
        "other_shifts": others,
        "holiday_balance": (len(others) - 3) / 2,
        "pinned": rng.sample(periods, rng.random() < 0.15),
        "constraints": [constraint(rng, names, days, start) for _ in range(rng.randint(0, 2))],
    } | {name: value for name, value in optional.items() if rng.random() < 0.35}


def document(seed, people, days, shifts):
    rng = random.Random(seed)
    start, daily = date(2027, 3, 20) + timedelta(rng.randrange(9)), SHIFTS[:shifts]
    daily = [shift | {"breaks": [LUNCH] * (rng.random() < 0.3)} for shift in daily]
    names, periods = [shift["name"] for shift in daily], range(days * shifts)
    workers = [worker(rng, number, daily, days, start) for number in range(people)]
    penalty = rng.choice([{}, {"penalty": 2}, {"penalty": 2}])
    optional = {
        "posts": [
            {"task": "Care", "periods": rng.sample(periods, 4), "target": 2, "penalty": 3},
            {"task": "Charge", "periods": rng.sample(periods, 2), "min": seed % 2, "target": 1},
        ],
        "headcounts": [
            {"periods": rng.sample(periods, 2), "min": seed % 3 // 2, "max": 1} | penalty
        ],
        "minimums": [{"task": "Care", "people": 1, "periods": rng.sample(periods, 1)}],
        "surplus_penalty": 0.5,
        "shift_penalty": 0.2,
    }
    rare = {
        "tours": [
            {"name": str(n), "periods": rng.sample(range(7 * shifts), n), "cost": n / 2}
            for n in range(4)
        ],
        "replan": {"on_duty": {"P0": rng.sample(periods, 2)}, "change_cost": 0.7, "first_open": 2},
    }
    return (
        {
            "kind": "roster",
            "tasks": [{"name": "Care", "weight": 2}, {"name": "Charge"}],
            "workers": workers,
            "periods": len(periods),
            "calendar": {
                "start": str(start),
                "days": days,
                "shifts": daily,
                "timezone": "Europe/Berlin",
                "weekend": rng.choice([[5, 6], [4, 5], [6, 0], [4, 6], [4, 5, 6]]),
                "week_start": rng.choice([None, 0, 6]),
                "holidays": {"2027-03-26": "Good Friday", "2027-03-29": "Easter Monday"},
            },
            "rules": weekly_rules(rng),
            "closed": list(periods)[seed % 7 :: 5] if seed % 3 == 0 else [],
            "constraints": [constraint(rng, names, days, start) for _ in range(rng.randint(0, 3))],
            "demand": {"Care": rng.choices([0, 1, 1, 2], k=len(periods))},
        }
        | {name: value for name, value in optional.items() if rng.random() < 0.4}
        | {name: value for name, value in rare.items() if rng.random() < 0.1}
    )


def every_row(days, shifts):
    return product(range(shifts + 1), repeat=days)


def periods_of(row, shifts):
    return [day * shifts + int(option) - 1 for day, option in enumerate(row) if option]


def checked_cost(problem, on_duty, only=None):
    """Of the rules, by the checker. With `only`, the rules across people may be broken."""
    found = review(problem, on_duty, only)
    broken = [note for note in found.broken if note.worker or not only]
    return inf if broken else found.penalty + found.tour_cost
