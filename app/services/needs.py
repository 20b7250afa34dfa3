"""Task by task and with no solver: the holders needed, and the people on whom most rests."""

from app import words
from app.errors import Invalid
from app.problems.training import cover
from app.problems.training import key_people as ranking
from app.problems.training.documents import StressTestProblem
from app.problems.training.results import KeyPerson, TaskCover
from app.services import matrix
from app.services.access import Access
from app.services.matrix import Matrix
from app.services.training import documents
from app.services.training.options import CoverOptions
from app.services.training.readiness import work_of

_MOST_NAMED = 5


def _problem(access: Access, team: Matrix) -> StressTestProblem | None:
    work = work_of(access)
    if not work.is_stated or not team.workers:
        return None
    options = CoverOptions(absences=min(access.team.absences, len(team.workers) - 1))
    try:
        return documents.state(team, work, options, StressTestProblem)
    except Invalid:
        return None


def task_cover(access: Access, team: Matrix) -> list[TaskCover]:
    """In the order of the tasks. Empty while the team has not said how busy they can get."""
    problem = _problem(access, team)
    return cover.holders_needed(problem) if problem else []


def holders_needed(access: Access, team: Matrix | None = None) -> dict[int, int]:
    """By task id. Empty while the team has not said how busy its tasks can get."""
    team = team or matrix.load(access)
    needs = zip(team.tasks, task_cover(access, team), strict=False)
    return {task.id: need.needed for task, need in needs}


def ranked_people(access: Access, team: Matrix) -> list[KeyPerson]:
    """Those whose absence leaves some task short, the most missed first."""
    problem = _problem(access, team)
    if problem is None:
        return []
    people = ranking.key_people(problem, cover.Cover.of(problem), cover.present_skills(problem))
    return [person for person in ranking.ranked(people) if person.shortfall]


def key_people(access: Access, team: Matrix) -> list[tuple[str, str]]:
    """The few whose absence hurts most, each with the reason in words."""
    missed = [person for person in ranked_people(access, team) if person.task_hours_lost]
    return [(person.worker, _reason(person)) for person in missed[:_MOST_NAMED]]


def _reason(person: KeyPerson) -> str:
    reason = f"With them among the absent, a task can be {words.hours(person.shortfall)} short."
    if person.only_holder_of:
        return f"The only one who covers {words.listed(person.only_holder_of, 3)}. {reason}"
    return reason
