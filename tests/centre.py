"""A small stored call centre: one week of half-hourly volumes, staggered shifts and a lunch."""

from datetime import date, timedelta

from app.services.demand.shifts import list_shifts
from app.services.roster import drafts
from app.services.roster.documents import Frame
from tests.rosters import MONDAY
from tests.world import Team

LUNCH = {"minutes": 30, "earliest": 180, "latest": 300, "paid": False}
RANGE = {"first_start": "08:00", "last_start": "10:00", "hours": [8], "replace": True}
EIGHTY_IN_TWENTY = {"service_target": 0.8, "answer_seconds": 20}
AGENTS = ["Ana", "Ben", "Cho", "Dev", "Eli", "Fay", "Gus", "Hal"]
CALLS = [4, 5, 6, 8, 10, 12, 12, 10, 6, 3, 6, 8, 10, 10, 8, 6, 6, 5, 4, 3]
"""Each half hour from 08:00, on Monday to Friday. Ten of them keep two people busy."""


def volumes(first=date(2100, 2, 22), calls=CALLS):
    return [
        {"date": str(first + timedelta(day)), "time": f"{8 + n // 2:02}:{n % 2 * 30:02}"}
        | {"task": "Calls", "amount": amount}
        for day in range(5)
        for n, amount in enumerate(calls)
    ]


def centre(owner, agents=AGENTS, queue=EIGHTY_IN_TWENTY):
    team = Team(owner, "Centre", absence_rate=0).fill({name: {"Calls": 3} for name in agents})
    api, task = owner.api, f"{team.url}/tasks/{team.tasks['Calls']}"
    assert api.post(f"{team.url}/demand/history", json={"rows": volumes()}).is_success
    assert api.post(f"{team.url}/shifts/range", json=RANGE | {"breaks": [LUNCH]}).is_success
    assert api.patch(task, json={"handling_minutes": 6} | queue).is_success
    return team


def monday_draft(team, goal="served", **shifts):
    """The address of a draft of one day, with each person's shift by its number."""
    with team.access() as access:
        daily, interval = list_shifts(access), access.team.interval
        frame = Frame.of_days(date.fromisoformat(MONDAY), 1, daily, goal, 0, interval)
        made = drafts.create(access, frame, {name: [shift] for name, shift in shifts.items()})
        return f"{team.url}/rosters/{made.id}"
