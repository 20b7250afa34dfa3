"""A made-up call centre in half hours. Worth finding: its rota ignores the Monday peak."""

from collections.abc import Iterator
from datetime import date, time, timedelta

import numpy as np

from app.db.base import Json
from app.problems.roster.calendar import name_by_hours
from app.services.samples.sample import Sample, away, expire, people, rows

_TASKS = rows(
    "name training_cost revenue handling_minutes service_target answer_seconds patience_seconds",
    ("Billing", 500, 40, 5, 0.8, 20, 180),
    ("Orders", 400, 62, 4, 0.8, 20, 120),
    ("Technical help", 1600, 48, 11, 0.8, 20, 300),
)
_CALLS_A_DAY = (390, 380, 112)
_WEEKDAYS = (1.3, 1.1, 1.05, 1, 1, 0.4, 0)
_FROM_EIGHT = (4, 6, 8, 10, 11, 11, 10, 9, 8, 7, 7, 8, 9, 9, 8, 7, 6, 5, 4, 3)
"""Per half hour."""
_LUNCH = {"minutes": 30, "earliest": 180, "latest": 300, "paid": False}
_RULES = {
    "max_days": 5,
    "longest_run": 6,
    "rest_hours": 11,
    "fair_weekends": True,
}
_WEEKS_OF_HISTORY = 12
_LEVELS = {
    "Aiko": "4..",
    "Basil": "3.1",
    "Cora": "33.",
    "Dario": "3..",
    "Edda": ".4.",
    "Finn": ".3.",
    "Gita": "23.",
    "Hamid": "..4",
    "Iris": "..3",
    "Joao": "..3",
    "Kemi": "34.",
    "Leon": "3.3",
    "Mara": "3..",
    "Nils": "4..",
    "Olga": "3..",
    "Pilar": ".3.",
    "Quinn": ".3.",
    "Rosa": "34.",
    "Sven": "..4",
    "Tariq": "..3",
    "Una": ".23",
    "Viktor": "3..",
}
_PART_TIME = {"Dario": 20, "Finn": 20, "Olga": 20, "Quinn": 30, "Viktor": 30}
_SHIFT_OF = {20: ("09:00–13:00", "13:00–17:00"), 30: ("09:00–15:30", "11:30–18:00")}
_SHIFT_OF |= {40: ("08:00–16:30", "09:30–18:00")}
"""By contract: the early and the late shift of the present rota."""


def _history(today: date) -> Iterator[Json]:
    """Busy days are busy in every queue, as they are in real call centres."""
    rng = np.random.default_rng(1)
    by_time = np.array(_FROM_EIGHT) / sum(_FROM_EIGHT)
    for days_ago in range(7 * _WEEKS_OF_HISTORY, 0, -1):
        day = today - timedelta(days_ago)
        busy = _WEEKDAYS[day.weekday()] * rng.lognormal(0, 0.06)
        for task, calls in zip(_TASKS, _CALLS_A_DAY, strict=True):
            counts = rng.poisson(calls * busy * rng.lognormal(0, 0.05) * by_time)
            for half, count in enumerate(counts.tolist() if busy else (), 16):
                yield {"date": day, "time": _at(half), "task": task["name"], "amount": count}


def _at(half_hours: int) -> time:
    return time(*divmod(30 * half_hours, 60))


def _shifts() -> list[Json]:
    """From 08:00 to 18:00: days of eight and six hours with a lunch, and half days."""
    spans = [(start, start + 17) for start in range(16, 20)]
    spans += [(start, start + 13) for start in (16, 18, 20, 23)]
    spans += [(start, start + 8) for start in range(16, 29, 2)]
    return [
        {
            "name": name_by_hours(_at(start), _at(end)),
            "start": _at(start),
            "end": _at(end),
            "breaks": [_LUNCH] if end - start > 12 else [],
        }
        for start, end in sorted(spans)
    ]


def sample(today: date) -> Sample:
    tasks = [task["name"] for task in _TASKS]
    workers = people(_LEVELS, tasks, _PART_TIME)
    expire(workers, "Iris", "Technical help", today + timedelta(50))
    document = {
        "team": {
            "name": "Call centre",
            "workplace": "call-centre",
            "country": "US",
            "currency": "$",
            "absences": 3,
            "absence_rate": 0.05,
            "interval": 30,
        },
        "tasks": _TASKS,
        "workers": workers,
        "cover_aim": {"ready_for": "days", "days_a_week": 5, "growth": 0.1},
        "demand": {
            "shifts": _shifts(),
            "history": list(_history(today)),
        },
        "roster": {"rules": _RULES, "leave": [away("Edda", today, 17, 5, "Holiday")]},
        "staffing": {"pay": {"wage": 22, "premium": 0.05}},
    }
    rota = {}
    for n, worker in enumerate(workers):
        shift, days_off = (
            _SHIFT_OF[worker["contract_hours"]][n % 2],
            (0 if n % 5 in (1, 3) else 5, 6),
        )
        rota[worker["name"]] = [None if day in days_off else shift for day in range(7)]
    return Sample(document, rota)
