"""A made-up ward on three shifts. Worth finding: its dialysis certificates are running out."""

from datetime import date, timedelta

from app.services.samples.sample import Sample, away, expire, people, rows, usual_week, workload

_TASKS = rows(
    "name training_cost revenue weight max_share",
    ("Bedside care", 600, 60, 1, 0.6),
    ("Medication", 1500, 75, 2, 0.3),
    ("Ventilators", 3500, 110, 3, 0.25),
    ("Dialysis", 3000, 100, 2, 0.14),
    ("Charge nurse", 2000, 80, 3, 0.1),
)
_SHIFTS = rows(
    "name start end",
    ("Early", "07:00", "15:00"),
    ("Late", "15:00", "23:00"),
    ("Night", "23:00", "07:00"),
)
_NEEDED = {
    "Bedside care": (2.4, 2.0, 1.4),
    "Medication": (1.2, 1.1, 0.6),
    "Ventilators": (0.8, 0.8, 0.7),
    "Dialysis": (0.7, 0.5, 0),
    "Charge nurse": (0.4, 0.4, 0.2),
}
"""People on each shift. Being in charge leaves time for other work."""
_NURSES = {
    "Abena": ("343.4", "NNN..LL..LLLLL"),
    "Bilal": ("33.4.", "EEE..NNN..EEEE"),
    "Carmen": ("43..3", "..EEEEE..NNN.."),
    "Dmitri": ("334.3", "LLLLL..LL..NNN"),
    "Elif": ("43...", "L..LLLLL..NN.."),
    "Femi": ("34..3", "NNN..EEEE..LLL"),
    "Greta": ("31.1.", "L..EEEEE..LLLL"),
    "Hugo": ("33...", "..NN...LLLL..."),
    "Ines": ("33.3.", "EEE..EEEEE..NN"),
    "Jonas": ("334..", "NN..EEEE..LLLL"),
    "Keiko": ("342.3", "..NNN..EEEEE.."),
    "Lars": ("433..", "EEEEE..NNN..EE"),
    "Maya": ("33.43", "EEEEE..LLLLL.."),
    "Nuno": ("3....", ".LLL....EEE..."),
    "Oona": ("333..", "NN..LLLL..EEEE"),
    "Pavel": ("42...", "...NN...LLLL.."),
    "Rania": ("33.3.", "LLL..EEEE..EEE"),
    "Sami": ("34...", "..LLLLL.NNN..."),
    "Tess": ("334.3", "E..NNNN..EEEEE"),
    "Umar": ("33.2.", "...LLLL..EE..."),
    "Vera": ("341.3", "EEEEE..NN..EEE"),
    "Wen": ("333..", "LLLLL..EEENN.."),
    "Yara": ("43..2", "LL..NNN..EEE.."),
    "Zeki": ("333..", "EEEEE..LLL..NN"),
}
"""Their levels, and the two weeks that they work at present."""
_PART_TIME = {"Carmen": 32, "Hugo": 24, "Keiko": 32, "Nuno": 24, "Sami": 32, "Umar": 24}
_PART_TIME |= {"Elif": 32, "Pavel": 24, "Yara": 32}
_STUDENTS = ["Greta", "Nuno"]


def sample(today: date) -> Sample:
    workers = people(
        {name: levels for name, (levels, _) in _NURSES.items()},
        [task["name"] for task in _TASKS],
        _PART_TIME,
        **{name: {"cannot_learn": ["Ventilators", "Charge nurse"]} for name in _STUDENTS},
    )
    expire(workers, "Bilal", "Dialysis", today + timedelta(30))
    expire(workers, "Ines", "Dialysis", today + timedelta(45))
    expire(workers, "Oona", "Ventilators", today - timedelta(10))
    shifts = {shift["name"][0]: shift["name"] for shift in _SHIFTS}
    typed = {
        task: usual_week(
            {shift: n for shift, n in zip(shifts.values(), needs, strict=True) if n},
            (1.05, 1, 1, 1, 1.05, 0.85, 0.85),
            0.2,
        )
        for task, needs in _NEEDED.items()
    }
    document = {
        "team": {
            "name": "Hospital unit",
            "workplace": "ward",
            "country": "GB",
            "currency": "£",
            "absences": 2,
            "workload": workload(typed),
            "absence_rate": 0.04,
            "overtime_hours": 8,
        },
        "tasks": _TASKS,
        "workers": workers,
        "demand": {"shifts": _SHIFTS, "typed": typed},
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
                {"type": "post", "task": "Charge nurse", "min": 1},
                {"type": "headcount", "shifts": ["Night"], "min": 3},
                {"type": "run", "of": "work", "nights": True, "max": 5},
                {"type": "total", "of": "shifts", "nights": True, "max": 0, "group": "Students"},
                {"type": "total", "of": "weekends", "max": 3, "within": 28}
                | {"reach_back": True, "penalty": 0.3},
            ],
            "leave": [
                away("Carmen", today, 16, 7, "Holiday"),
                away("Jonas", today, 19, 2, "Course"),
            ],
        },
        "staffing": {"pay": {"wage": 30, "premium": 0.05}},
        "training": {
            "learning": {
                "Medication": {"hours_to_learn": 30},
                "Ventilators": {"hours_to_learn": 60, "months_valid": 24},
                "Dialysis": {"hours_to_learn": 48, "months_valid": 12},
                "Charge nurse": {"hours_to_learn": 40, "prerequisites": ["Medication"]},
            }
        },
    }
    rota = {name: [shifts.get(code) for code in line] for name, (_, line) in _NURSES.items()}
    return Sample(document, rota)
