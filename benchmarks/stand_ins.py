"""Stand-ins for one shift of a ward of 100, against trying each person on the Roster page's sheet.

The ward is made up, and has two published rosters of four weeks on a rotation.
"""

import datetime as dt
import random
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from app.db import embedded
from app.db.migrate import migrate
from app.db.models.matrix import Skill
from app.db.models.teams import Team
from app.db.session import Database
from app.services import tasks, teams, workers
from app.services.access import Access
from app.services.amendments import sick_calls, stand_ins
from app.services.amendments.judging import Judge
from app.services.amendments.terms import Slot
from app.services.demand import shifts, typed
from app.services.roster import drafts, published, rulebook, sheet
from app.services.roster.frame import Frame
from app.services.roster.rule_fields import RuleFields
from benchmarks.measure import print_table

_FIRST = dt.date(2100, 3, 1)
_SLOT = Slot(date=_FIRST + dt.timedelta(26), shift="Early")
_SHIFTS = {"Early": ("06:00", "14:00"), "Late": ("14:00", "22:00"), "Night": ("22:00", "06:00")}
_ROTATION = "EEELL..NNN...."


def make_ward(access: Access, people: int, task_count: int = 8) -> None:
    chance = random.Random(people)
    jobs = [tasks.create(access, tasks.TaskFields(name=f"Task {n}")) for n in range(task_count)]
    names = [f"Person {n}" for n in range(people)]
    for name in names:
        person = workers.create(access, workers.WorkerFields(name=name, contract_hours=32))
        access.db.add_all(
            Skill(team_id=access.team.id, worker=person, task=task, level=chance.randint(2, 4))
            for task in chance.sample(jobs, 3)
        )
    daily = [{"name": name, "start": start, "end": end} for name, (start, end) in _SHIFTS.items()]
    shifts.replace(access, shifts.Shifts(shifts=daily))
    demand = {"type": "poisson", "mean": people / 6 / task_count}
    every = {"tasks": [task.name for task in jobs], "weekdays": [*range(7)], "shifts": [*_SHIFTS]}
    typed.fill(access, typed.Fill(**every, demand=demand))
    rulebook.add(access, RuleFields(type="post", task="Task 0", min=1))
    for start in (0, 28):
        frame = Frame(_FIRST + dt.timedelta(start), 4, shifts.list_shifts(access), "served", 0)
        on_duty = {
            name: [
                3 * day + "ELN".index(letter)
                for day in range(28)
                if (letter := _ROTATION[(day + number) % len(_ROTATION)]) != "."
            ]
            for number, name in enumerate(names)
        }
        choice = drafts.Publication(despite_broken_rules=True, version=None)
        drafts.publish(access, drafts.create(access, frame, on_duty).id, choice)
    sick_calls.record(
        access, sick_calls.SickCall(worker=names[2], first=_SLOT.date, last=_SLOT.date)
    )


def _ranked(access: Access) -> int:
    return len(stand_ins.rank(Judge(access), _SLOT).ranked)


def _one_by_one(access: Access) -> int:
    """Each person's edit and review, as in a draft. It does not look at the next roster."""
    roster = published.in_force(access)[_SLOT.date]
    shown, day = sheet.of_roster(access, roster), (_SLOT.date - roster.first).days
    return sum(not shown.with_day(name, day, 0).review.broken for name in shown.on_duty)


def _seconds(database: Database, team_id: int, way: Callable[[Access], int]) -> tuple[float, float]:
    """On the clock, and of this process alone."""
    with database.transaction() as db:
        started, used = time.perf_counter(), time.process_time()
        way(Access(db, None, db.get_one(Team, team_id), "planner"))
        return time.perf_counter() - started, time.process_time() - used


def _rows(database: Database) -> Iterator[list[object]]:
    for people in (30, 100, 300):
        with database.transaction() as db:
            access = teams.create(db, None, teams.TeamFields(name="Ward", overtime_hours=4))
            make_ward(access, people)
            team_id, found = access.team.id, _ranked(access)
        times = [_seconds(database, team_id, _ranked) for _ in range(5)]
        clock, used = map(median, zip(*times, strict=True))
        _, baseline = _seconds(database, team_id, _one_by_one)
        yield [people, found, f"{clock:.2f}", f"{used:.2f}", f"{baseline / used:.1f}"]


if __name__ == "__main__":
    with (
        TemporaryDirectory() as folder,
        embedded.running(Path(folder)) as url,
        closing(Database(url)) as database,
    ):
        migrate(database)
        header = ["People", "Ranked", "Seconds", "Processor seconds", "One by one, times as much"]
        print_table("Stand-ins for one shift (target: 1 s for 100)", header, _rows(database))
