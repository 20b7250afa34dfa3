"""Task by task and with no solver: the holders needed, and the people on whom most rests."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from pydantic import ValidationError

from app import words
from app.db.models.matrix import Crew
from app.errors import Invalid
from app.problems.training.documents import StressTestProblem
from app.problems.training.results import KeyPerson, TaskCover
from app.services.access import Access
from app.services.matrix import Matrix
from app.services.training import aim, documents, wording
from app.services.training.options import CoverOptions
from app.services.training.readiness import work_of
from app.solvers.training import cover
from app.solvers.training import key_people as ranking

_MOST_NAMED = 5


@dataclass(frozen=True)
class Needs:
    team: Matrix
    problem: StressTestProblem | None
    """None while the team has said neither how busy its tasks can get nor how many holders they
    need. Then all below is empty."""

    @staticmethod
    def of(access: Access, team: Matrix) -> "Needs":
        """People without a crew and crews without people, which Cover refuses, are left out."""
        parts = [(c, part) for c, part in team.by_crew() if part.workers and (c or not team.crews)]
        if not parts:
            return Needs(team, None)
        people = [worker for _, part in parts for worker in part.workers]
        sound = replace(team, workers=people, crews=[crew for crew, _ in parts if crew])
        absences = min(access.team.absences, *(len(part.workers) - 1 for _, part in parts))
        work, chosen = work_of(access), aim.read(access).ready_for or "shares"
        is_guess = chosen == "shares" and not work.is_stated
        for ready_for in dict.fromkeys(["holders" if is_guess else chosen, "holders"]):
            options = CoverOptions.model_validate({"absences": absences, "ready_for": ready_for})
            with suppress(Invalid, ValidationError):
                stated = documents.state(sound, work, options, StressTestProblem, trainable=False)
                return Needs(team, stated)
        return Needs(team, None)

    @cached_property
    def _holders(self) -> list[TaskCover]:
        return cover.holders_needed(self.problem) if self.problem else []

    def holders(self) -> list[TaskCover]:
        """In the order of the tasks, crew after crew."""
        return self._holders

    def by_task_id(self, crew: Crew | None = None) -> dict[int, int]:
        """In one crew, or in a team that has none."""
        own = (need for need in self._holders if need.crew == (crew.name if crew else None))
        return {task.id: need.needed for task, need in zip(self.team.tasks, own, strict=False)}

    @property
    def meaning(self) -> str:
        """Of the number needed."""
        if self.problem is None:
            return ""
        least = "your least number of holders, or what the posts take"
        if not wording.counts_hours(self.problem):
            left = f"and leaves one {wording.with_away(self.problem)}"
            return f"“Needed” is {least}, {left}."
        load = f"a task's heaviest load {wording.with_away(self.problem)}"
        at_least = f", and at least {least}" * any(need.min_holders for need in self._holders)
        return f"“Needed” is the fewest people who could do {load}{at_least}."

    def key_people(self) -> list[KeyPerson]:
        """Those whose absence leaves some task short, the most missed first."""
        people = ranking.most_missed(self.problem) if self.problem else []
        return [person for person in people if person.shortfall]

    def most_missed(self) -> list[tuple[str, str]]:
        """The few whose absence hurts most, each with the reason in words."""
        missed = [person for person in self.key_people() if person.task_hours_lost]
        return [(person.worker, _reason(person)) for person in missed[:_MOST_NAMED]]


def _reason(person: KeyPerson) -> str:
    reason = f"With them among the absent, a task can be {words.hours(person.shortfall)} short."
    if person.only_holder_of:
        tasks = words.listed(person.only_holder_of, 3)
        return f"The only one{wording.in_crew(person.crew)} who covers {tasks}. {reason}"
    return reason
