"""A made-up call centre with hourly history. Worth finding: its rota ignores the Monday peak."""

from collections.abc import Iterator
from datetime import date, time, timedelta

import numpy as np

from app.db.base import Json
from app.services.samples.sample import Sample, away, expire, people, rows

_TASKS = rows(
    "name training_cost revenue handling_minutes",
    ("Billing", 500, 40, 5),
    ("Orders", 400, 62, 4),
    ("Technical help", 1600, 48, 11),
    ("Cancellations", 900, 80, 8),
    ("Spanish line", 4000, 45, 7),
)
_CALLS_A_DAY = (420, 480, 200, 95, 75)
_WEEKDAYS = (1.4, 1.15, 1.05, 1, 1, 0.6, 0.4)
_FROM_EIGHT = (4, 7, 9, 9, 8, 7, 7, 7, 7, 8, 8, 7, 6, 3, 2, 1)
_WEEKS_OF_HISTORY = 16
_LEVELS = {
    "Aiko": "4....",
    "Basil": "3.1..",
    "Cora": "33...",
    "Dario": "3...4",
    "Edda": ".4...",
    "Finn": ".3...",
    "Gita": ".3.2.",
    "Hamid": "..4..",
    "Iris": "..3..",
    "Joao": "..3..",
    "Kemi": "3..4.",
    "Leon": "2.3..",
    "Mara": "3....",
    "Nils": "4..2.",
    "Olga": "3....",
    "Pilar": ".3..4",
    "Quinn": ".3...",
    "Rosa": "24...",
    "Sven": "..4..",
    "Tariq": "..3..",
    "Una": ".23..",
    "Viktor": "...3.",
}


def _history(today: date) -> Iterator[Json]:
    """Busy days are busy in every queue, as they are in real call centres."""
    rng = np.random.default_rng(1)
    by_hour = np.array(_FROM_EIGHT) / sum(_FROM_EIGHT)
    for days_ago in range(7 * _WEEKS_OF_HISTORY, 0, -1):
        day = today - timedelta(days_ago)
        busy = _WEEKDAYS[day.weekday()] * rng.lognormal(0, 0.08)
        for task, calls in zip(_TASKS, _CALLS_A_DAY, strict=True):
            counts = rng.poisson(calls * busy * rng.lognormal(0, 0.15) * by_hour)
            for hour, count in enumerate(counts.tolist(), 8):
                yield {"date": day, "time": time(hour), "task": task["name"], "amount": count}


def sample(today: date) -> Sample:
    tasks = [task["name"] for task in _TASKS]
    no_spanish = {"cannot_learn": ["Spanish line"]}
    speakers = ("Dario", "Pilar", "Joao", "Rosa", "Leon")
    workers = people(_LEVELS, tasks, 160, **{n: no_spanish for n in _LEVELS if n not in speakers})
    expire(workers, "Viktor", "Cancellations", today + timedelta(50))
    document = {
        "team": {
            "name": "Call centre",
            "currency": "$",
            "absences": 2,
            "workload": 3000,
            "absence_rate": 0.08,
        },
        "tasks": _TASKS,
        "workers": workers,
        "products": rows(
            "name max_share hours",
            ("New customer", 0.45, {"Orders": 0.3, "Technical help": 0.15, "Billing": 0.05}),
            ("Monthly bill", 0.45, {"Billing": 0.1, "Cancellations": 0.03}),
            ("Outage", 0.35, {"Technical help": 0.2, "Cancellations": 0.02}),
            ("Spanish-speaking customer", 0.1, {"Spanish line": 0.12}),
        ),
        "demand": {
            "shifts": rows(
                "name start end", ("Day", "08:00", "16:00"), ("Evening", "16:00", "00:00")
            ),
            "history": list(_history(today)),
        },
        "roster": {"leave": [away("Edda", today, 17, 5, "Holiday")]},
        "staffing": {"pay": {"wage": 22, "premium": 0.05}},
    }
    rota = {name: (int(n >= 13), (5, 0, 2, 5, 3)[n % 5]) for n, name in enumerate(_LEVELS)}
    return Sample(document, rota)
