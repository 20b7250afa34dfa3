"""A made-up furniture workshop. Worth finding: one person does all the spraying."""

from datetime import date, timedelta

from app.services.samples.sample import Sample, away, expire, people, rows, usual_week

_TASKS = rows(
    "name training_cost revenue",
    ("Sawing", 400, 52),
    ("CNC routing", 1400, 75),
    ("Sanding", 150, 42),
    ("Assembly", 500, 55),
    ("Spraying", 1100, 70),
    ("Upholstery", 1300, 68),
    ("Dispatch", 250, 40),
)
_NEEDED = (1.3, 1.5, 1.5, 3.0, 1.4, 1.5, 0.9)
_LEVELS = {
    "Amara": "43.....",
    "Bruno": "3.3....",
    "Chen": ".4.2...",
    "Dagny": "23.....",
    "Emeka": "..3.1..",
    "Farah": "..32..3",
    "Goran": "...4...",
    "Hana": "..23...",
    "Ivo": "...3.1.",
    "Jun": "..3.4..",
    "Kirsi": ".....4.",
    "Luis": "...2.3.",
    "Mina": "......4",
}


def sample(today: date) -> Sample:
    names = [task["name"] for task in _TASKS]
    workers = people(
        _LEVELS,
        names,
        160,
        Bruno={"cannot_learn": ["Spraying"]},
        Goran={"max_skills": 2},
        Mina={"hours": 120, "contract_hours": 30},
    )
    expire(workers, "Farah", "Dispatch", today + timedelta(24))
    weekdays = (1, 1, 1, 1.1, 0.9)
    document = {
        "team": {"name": "Furniture workshop", "currency": "€", "absences": 1, "workload": 1600},
        "tasks": _TASKS,
        "workers": workers,
        "products": rows(
            "name max_share hours",
            (
                "Table",
                0.5,
                {
                    "Sawing": 2,
                    "CNC routing": 1,
                    "Sanding": 2,
                    "Assembly": 2,
                    "Spraying": 2,
                    "Dispatch": 0.5,
                },
            ),
            ("Armchair", 0.4, {"Sawing": 1, "Assembly": 2, "Upholstery": 5, "Dispatch": 0.5}),
            (
                "Cabinet",
                0.5,
                {
                    "Sawing": 1,
                    "CNC routing": 4,
                    "Sanding": 1.5,
                    "Assembly": 5,
                    "Spraying": 2,
                    "Dispatch": 1,
                },
            ),
            (
                "Flat-pack shelf",
                0.3,
                {"Sawing": 0.4, "CNC routing": 0.5, "Sanding": 0.3, "Dispatch": 0.4},
            ),
        ),
        "demand": {
            "shifts": rows("name start end", ("Day", "07:30", "15:30")),
            "typed": {
                name: usual_week({"Day": need}, weekdays, 0.35)
                for name, need in zip(names, _NEEDED, strict=True)
            },
        },
        "roster": {"leave": [away("Chen", today, 15, 5, "Holiday")]},
        "staffing": {"pay": {"wage": 27, "premium": 0.04}},
    }
    return Sample(document, dict.fromkeys(_LEVELS, (0, 5)))
