"""The people behind a check's counts: who holds a task, whose skill lapses, who is missed most."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta

from sqlalchemy import select

from app import words
from app.db.models.matrix import Skill, Task, Worker
from app.problems.training.documents import CoverProblem, StressTestProblem
from app.problems.training.results import Case, KeyPerson, MissingHolders, StressTestResult
from app.services.access import Access
from app.services.matrix import EXPIRY_WARNING
from app.services.question import Solved
from app.services.training import dates, wording


def who_holds(problem: CoverProblem, missing: MissingHolders) -> str:
    """Only Ana covers it. It has expired for Ben."""
    people = [worker for worker in problem.workers if worker.crew == missing.crew]
    said = []
    if holders := [worker.name for worker in people if missing.task in worker.skills]:
        said.append(f"Only {words.listed(holders, 4)} cover{'s' * (len(holders) == 1)} it.")
    if lapsed := [worker.name for worker in people if missing.task in worker.lapsed]:
        said.append(f"It has expired for {words.listed(lapsed, 4)}.")
    return " ".join(said)


@dataclass(frozen=True)
class Lapse:
    short_from: date
    sentence: str


def lapses_ahead(access: Access, check: Solved[StressTestProblem, StressTestResult]) -> list[Lapse]:
    """Tasks that have enough holders on the check's day and soon will not, the earliest first."""
    day, people = dates.day_of(check), {worker.name: worker for worker in check.problem.workers}
    expiring = (
        select(Skill.expires_on, Worker.name, Task.name)
        .join(Worker, Worker.id == Skill.worker_id)
        .join(Task, Task.id == Skill.task_id)
        .where(Skill.team_id == access.team.id, Skill.expires_on.between(day, day + EXPIRY_WARNING))
        .order_by(Skill.expires_on, Worker.name)
    )
    ends = defaultdict(list)
    for end, name, task in access.db.execute(expiring):
        if end and name in people and task in people[name].skills:
            ends[people[name].crew, task].append((end, name))
    found = []
    for row in check.result.holders:
        own, spare = ends[row.crew, row.task], row.holders - row.needed
        if 0 <= spare < len(own):
            last = own[spare][0]
            who = words.listed([name for end, name in own if end <= last], 4)
            sentence = (
                f"{row.task} has too few holders{wording.in_crew(row.crew)} after "
                f"{words.day(last)}, unless it is renewed for {who}."
            )
            found.append(Lapse(last + timedelta(1), sentence))
    return sorted(found, key=lambda lapse: lapse.short_from)


def most_missed(result: StressTestResult) -> list[KeyPerson]:
    """A crew that is short anyway shows a shortfall for everybody, so that alone names nobody."""
    cases: list[tuple[str | None, Case | None]] = [(c.crew, c.worst_case) for c in result.crews]
    missed = set()
    for crew, case in cases or [(None, result.worst_case)]:
        people = [person for person in result.key_people if person.crew == crew]
        anyway = min((person.shortfall for person in people), default=0)
        named = [p for p in people if p.task_hours_lost or p.shortfall > anyway + 1e-6]
        missed |= {p.worker for p in named or (people if case and case.absent else [])}
    return [person for person in result.key_people if person.worker in missed]
