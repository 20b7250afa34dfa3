"""A reading as plain JSON values."""

from collections.abc import Iterator
from dataclasses import asdict
from itertools import islice
from typing import Any

from app.sheets.records import (
    Absence,
    Demand,
    Leave,
    Matrix,
    People,
    Person,
    Products,
    Records,
    Roster,
)


def as_json(records: Records, most: int | None = None) -> dict[str, Any]:
    """With at most `most` people, products or rows."""
    match records:
        case Matrix():
            workers = [
                _person(person) | {"levels": person.levels} for person in records.workers[:most]
            ]
            return {"tasks": records.tasks, "workers": workers}
        case People():
            return {"workers": [_person(person) for person in records.workers[:most]]}
        case Products():
            return {"products": list(map(asdict, records.products[:most])), "tasks": records.tasks}
        case Demand():
            return {"rows": list(islice(_demand_rows(records), most))}
        case Leave():
            return {"leave": list(map(_absence, records.leave[:most]))}
        case Roster():
            days = records.days[:most]
            return {
                "days": [{"worker": d.worker, "date": str(d.date), "code": d.code} for d in days]
            }


def _absence(absence: Absence) -> dict[str, str]:
    fields = {name: value for name, value in vars(absence).items() if value is not None}
    return {
        name: f"{v:%H:%M}" if name in ("start", "end") else str(v) for name, v in fields.items()
    }


def _person(person: Person) -> dict[str, Any]:
    """What the file says about the person, and no more."""
    fields = vars(person) | {
        "productivity": {task: share for task, share in person.productivity.items() if share},
        "expires": {task: day.isoformat() for task, day in person.expires.items() if day},
    }
    del fields["unskilled"], fields["unrated"]
    return {name: value for name, value in fields.items() if value not in (None, {})}


def _demand_rows(demand: Demand) -> Iterator[dict[str, Any]]:
    days = {date: date.isoformat() for date in set(demand.dates)}
    for date, time, task, amount in demand:
        row = {
            "date": days[date],
            "task": task,
            "amount": int(amount) if amount.is_integer() else amount,
        }
        yield (
            row | {"time": time.isoformat("seconds" if time.second else "minutes")} if time else row
        )
