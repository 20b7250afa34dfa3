"""A made-up furniture workshop in two crews. Worth finding: only the early crew can spray."""

from datetime import date, timedelta

from app.db.base import Json
from app.services.samples.sample import Sample, away, expire, people, rows, usual_week, workload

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
_NEEDED = (0.8, 0.9, 0.7, 1.3, 0.6, 0.8, 0.5)
"""People in each shift."""
_CREWS = {
    "Early": {
        "Amara": "43.....",
        "Bruno": "334....",
        "Chen": "34.2...",
        "Emeka": "..3.3..",
        "Goran": "...4.3.",
        "Ivo": "...33..",
        "Jun": "..3.4.3",
        "Kirsi": "3..3.43",
    },
    "Late": {
        "Dagny": "43.....",
        "Farah": "..42..3",
        "Hana": "..24.4.",
        "Luis": "...3.3.",
        "Mina": "3.....4",
        "Noor": "33.3...",
        "Otto": "..331..",
        "Petra": "3..2.3.",
    },
}
_LEARNING: dict[str, dict[str, object]] = {
    "Sawing": {"hours_to_learn": 24},
    "Sanding": {"hours_to_learn": 8},
    "Assembly": {"hours_to_learn": 32},
    "CNC routing": {
        "hours_to_learn": 60,
        "prerequisites": ["Sawing"],
        "course_fee": 900,
        "course_wait_weeks": 2,
    },
    "Spraying": {
        "hours_to_learn": 40,
        "months_valid": 24,
        "course_fee": 650,
        "course_wait_weeks": 1,
    },
    "Upholstery": {"hours_to_learn": 60, "course_fee": 800},
    "Dispatch": {"hours_to_learn": 12, "months_valid": 36, "course_fee": 250},
}


def _records(today: date) -> list[Json]:
    """One training that is signed off, and one under way."""
    began, signed = today - timedelta(90), today - timedelta(60)
    return [
        {"worker": "Petra", "task": "Upholstery", "teacher": "Hana", "started_on": began}
        | {"signed_on": signed, "signed_by": "Hana", "level": 3},
        {"worker": "Farah", "task": "Assembly", "teacher": "Hana"}
        | {"started_on": today - timedelta(7), "planned_end": today + timedelta(14)},
    ]


def sample(today: date) -> Sample:
    names = [task["name"] for task in _TASKS]
    crew_of = {name: crew for crew, levels in _CREWS.items() for name in levels}
    workers = people(
        _CREWS["Early"] | _CREWS["Late"],
        names,
        {"Mina": 32},
        Bruno={"cannot_learn": ["Spraying"]},
        Goran={"max_skills": 2},
    )
    expire(workers, "Farah", "Dispatch", today + timedelta(24))
    expire(workers, "Ivo", "Spraying", today + timedelta(52))
    typed = {
        name: usual_week(dict.fromkeys(_CREWS, need), (1, 1, 1, 1.1, 0.9), 0.3)
        for name, need in zip(names, _NEEDED, strict=True)
    }
    tours: dict[str, list[str | None]] = {crew: [*[crew] * 5, None, None] for crew in _CREWS}
    tours["Late, four days"] = [None, *["Late"] * 4, None, None]
    tour_of = crew_of | {"Mina": "Late, four days"}
    document = {
        "team": {
            "name": "Furniture workshop",
            "workplace": "workshop",
            "currency": "€",
            "absences": 1,
            "workload": workload(typed),
        },
        "cover_aim": {"min_holders": 2},
        "tasks": _TASKS,
        "crews": [{"name": crew, "share": 0.5} for crew in _CREWS],
        "workers": [worker | {"crew": crew_of[worker["name"]]} for worker in workers],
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
            "shifts": rows(
                "name start end", ("Early", "06:00", "14:00"), ("Late", "14:00", "22:00")
            ),
            "typed": typed,
        },
        "roster": {
            "tours": rows("name days", *tours.items()),
            "own_rules": {name: {"tours": [tour]} for name, tour in tour_of.items()},
            "leave": [away("Chen", today, 15, 5, "Holiday")],
        },
        "staffing": {"pay": {"wage": 27, "premium": 0.04}},
        "training": {
            "learning": {
                task: how | {"taught_by": "either" if "course_fee" in how else "colleague"}
                for task, how in _LEARNING.items()
            },
            "records": _records(today),
        },
    }
    return Sample(document, {name: tours[tour] for name, tour in tour_of.items()})
