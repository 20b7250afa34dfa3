"""Task by task and with no solver: the holders needed, and the people on whom most rests."""

from contextlib import suppress
from dataclasses import dataclass

from app import words
from app.errors import Invalid
from app.problems.training.documents import StressTestProblem
from app.problems.training.results import KeyPerson, TaskCover
from app.services.access import Access
from app.services.matrix import Matrix
from app.services.training import documents
from app.services.training.options import CoverOptions
from app.services.training.readiness import work_of
from app.solvers.training import cover
from app.solvers.training import key_people as ranking

_MOST_NAMED = 5


@dataclass(frozen=True)
class Needs:
    team: Matrix
    problem: StressTestProblem | None
    """None while the team has not said how busy its tasks can get. Then all below is empty."""

    @staticmethod
    def of(access: Access, team: Matrix) -> "Needs":
        work = work_of(access)
        if work.is_stated and team.workers:
            options = CoverOptions(absences=min(access.team.absences, len(team.workers) - 1))
            with suppress(Invalid):
                return Needs(team, documents.state(team, work, options, StressTestProblem))
        return Needs(team, None)

    def holders(self) -> list[TaskCover]:
        """In the order of the tasks."""
        return cover.holders_needed(self.problem) if self.problem else []

    def by_task_id(self) -> dict[int, int]:
        needs = zip(self.team.tasks, self.holders(), strict=False)
        return {task.id: need.needed for task, need in needs}

    def key_people(self) -> list[KeyPerson]:
        """Those whose absence leaves some task short, the most missed first."""
        if (problem := self.problem) is None:
            return []
        people = ranking.key_people(problem, cover.Cover.of(problem), cover.present_skills(problem))
        return [person for person in ranking.ranked(people) if person.shortfall]

    def most_missed(self) -> list[tuple[str, str]]:
        """The few whose absence hurts most, each with the reason in words."""
        missed = [person for person in self.key_people() if person.task_hours_lost]
        return [(person.worker, _reason(person)) for person in missed[:_MOST_NAMED]]


def _reason(person: KeyPerson) -> str:
    reason = f"With them among the absent, a task can be {words.hours(person.shortfall)} short."
    if person.only_holder_of:
        return f"The only one who covers {words.listed(person.only_holder_of, 3)}. {reason}"
    return reason
