"""A made-up hospital unit on three shifts. Worth finding: dialysis certificates are running out."""

from datetime import date, timedelta

from app.services.samples.sample import Sample, away, expire, people, rows, usual_week

_TASKS = rows(
    "name training_cost revenue weight",
    ("Bedside care", 600, 60, 1),
    ("Medication", 1500, 75, 2),
    ("Admissions", 800, 60, 1),
    ("Ventilators", 3500, 110, 3),
    ("Dialysis", 3000, 100, 2),
)
_SHIFTS = rows(
    "name start end",
    ("Early", "06:00", "14:00"),
    ("Late", "14:00", "22:00"),
    ("Night", "22:00", "06:00"),
)
_NEEDED = ((2.6, 2.2, 1.4), (1.2, 1.1, 0.7), (0.9, 0.8, 0.3), (1.0, 1.0, 0.9), (0.9, 0.6, 0))
_LEVELS = {
    "Abena": "34.3.",
    "Bilal": "33..4",
    "Carmen": "4.3..",
    "Dmitri": "33.4.",
    "Elif": "3.4..",
    "Femi": "34...",
    "Greta": "3...1",
    "Hugo": "3.3..",
    "Ines": "33..3",
    "Jonas": "33.4.",
    "Keiko": "34.2.",
    "Lars": "3.4..",
    "Maya": "33..4",
    "Nuno": "3....",
    "Oona": "33.3.",
    "Pavel": "42...",
    "Rania": "3.3..",
    "Sami": "34...",
    "Tess": "33.4.",
    "Umar": "3.2..",
    "Vera": "34.1.",
    "Wen": "33.3.",
    "Yara": "4.3..",
}
_PART_TIME = {"Carmen": 32, "Hugo": 24, "Keiko": 32, "Nuno": 24, "Sami": 32, "Umar": 24}
_STUDENTS = ["Greta", "Nuno"]


def sample(today: date) -> Sample:
    names = [task["name"] for task in _TASKS]
    workers = people(_LEVELS, names, 160, Nuno={"cannot_learn": ["Medication", "Ventilators"]})
    for worker in workers:
        worker["contract_hours"] = _PART_TIME.get(worker["name"], 40)
        worker["hours"] = 4 * worker["contract_hours"]
    expire(workers, "Bilal", "Dialysis", today + timedelta(30))
    expire(workers, "Ines", "Dialysis", today + timedelta(45))
    expire(workers, "Oona", "Ventilators", today - timedelta(10))
    shifts = [shift["name"] for shift in _SHIFTS]
    weekdays = (1.1, 1, 1, 1, 1.1, 0.85, 0.8)
    document = {
        "team": {
            "name": "Hospital unit",
            "currency": "£",
            "absences": 2,
            "workload": 3000,
            "absence_rate": 0.06,
            "period_weeks": 4,
            "week_start": 0,
        },
        "tasks": _TASKS,
        "workers": workers,
        "products": rows(
            "name max_share hours",
            ("General patient", 0.7, {"Bedside care": 10, "Medication": 3, "Admissions": 2.5}),
            (
                "Ventilated patient",
                0.45,
                {"Bedside care": 8, "Medication": 5, "Ventilators": 14, "Admissions": 1},
            ),
            (
                "Kidney patient",
                0.3,
                {"Bedside care": 4, "Medication": 2, "Dialysis": 6, "Admissions": 1},
            ),
        ),
        "demand": {
            "shifts": _SHIFTS,
            "typed": {
                name: usual_week(
                    {s: n for s, n in zip(shifts, needs, strict=True) if n}, weekdays, 0.3
                )
                for name, needs in zip(names, _NEEDED, strict=True)
            },
        },
        "roster": {
            "rules": {
                "max_days": 5,
                "longest_run": 6,
                "rest_hours": 11,
                "fair_weekends": True,
                "fair_nights": True,
            },
            "groups": [{"name": "Students", "workers": _STUDENTS}],
            "typed_rules": [
                {"type": "post", "task": "Medication", "min": 1},
                {"type": "headcount", "shifts": ["Night"], "min": 3},
                {"type": "run", "of": "work", "nights": True, "max": 5},
                {"type": "total", "of": "shifts", "nights": True, "max": 0, "group": "Students"},
                {
                    "type": "total",
                    "of": "weekends",
                    "max": 3,
                    "within": 28,
                    "reach_back": True,
                    "penalty": 0.3,
                },
            ],
            "leave": [
                away("Carmen", today, 16, 7, "Holiday"),
                away("Jonas", today, 19, 2, "Course"),
            ],
        },
        "staffing": {"pay": {"wage": 30, "premium": 0.05}},
    }
    # The first nine work earlies, the next eight lates and the rest nights.
    rota = {name: ((n >= 9) + (n >= 17), 2 * n % 6) for n, name in enumerate(_LEVELS)}
    return Sample(document, rota)
