"""A made-up team of any size, with members who are signed in."""

import random
from dataclasses import dataclass

from app.db.models.matrix import Skill
from app.db.session import Database
from app.services import accounts, credentials, members, products, tasks, teams, workers


@dataclass(frozen=True)
class LoadTeam:
    url: str
    worker_ids: list[int]
    task_ids: list[int]
    sessions: list[str]
    token: str


def make_team(database: Database, people: int, task_count: int, users: int) -> LoadTeam:
    chance = random.Random(people)
    with database.transaction() as db:
        emails = [f"user{number}-of-{people}@example.org" for number in range(users)]
        owner, *others = [
            accounts.create(db, accounts.AccountFields(email=email), None) for email in emails
        ]
        access = teams.create(db, owner, teams.TeamFields(name=f"{people} people"))
        for other in others:
            members.add(access, members.MemberFields(email=other.email, role="planner"))
        jobs = [tasks.create(access, tasks.TaskFields(name=f"Task {n}")) for n in range(task_count)]
        crew = [
            workers.create(access, workers.WorkerFields(name=f"Person {n}")) for n in range(people)
        ]
        db.add_all(
            Skill(team_id=access.team.id, worker=person, task=task, level=chance.randint(1, 4))
            for person in crew
            for task in chance.sample(jobs, task_count // 4)
        )
        for number in range(20):
            hours = {task.name: chance.randint(1, 8) for task in chance.sample(jobs, 5)}
            fields = products.ProductFields(name=f"Product {number}", hours=hours, max_share=0.2)
            products.create(access, fields)
        return LoadTeam(
            f"/teams/{access.team.id}",
            [person.id for person in crew],
            [task.id for task in jobs],
            [credentials.issue(db, user, "session", "Load", 1)[1] for user in (owner, *others)],
            credentials.issue(db, owner, "token", "Load", 1)[1],
        )
