"""Does today's matrix hold? If not, its worst case. And whose absence hurts most."""

from dataclasses import replace

from app.problems.progress import OnProgress, Progress
from app.problems.training.documents import StressTestProblem
from app.problems.training.results import KeyPerson, StressTestResult
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags
from app.solvers.training.cover import Cover, describe_case, holders_needed, present_skills
from app.solvers.training.findings import Findings
from app.solvers.training.key_people import key_people, ranked
from app.solvers.training.notes import notes_on
from app.solvers.training.search import search, shortfall_bound

_RANKING_SECONDS = 3


def solve(problem: StressTestProblem, stop: Stop, on_progress: OnProgress) -> StressTestResult:
    cover, skills = Cover.of(problem), present_skills(problem)
    on_progress(Progress(message="Trying every mix of work with every choice of people away."))
    findings = search(Findings(cover, skills, lambda: stop.due))
    result = StressTestResult(
        status="optimal" if findings.proven else "feasible",
        objective=findings.shortfall,
        bound=shortfall_bound(findings),
        holds=findings.worst is None,
        workload=problem.planned_hours,
        holders=holders_needed(problem),
        notes=notes_on(problem),
    )
    if findings.worst is not None:
        result.worst_case = describe_case(problem, cover, skills, findings.worst)
    elif not findings.proven:
        result.status, result.holds, result.objective = "unknown", None, None
        result.reason = (
            "No shortfall was found, but the check ended before every case was tried. "
            "Allow more time to be sure."
        )
    on_progress(Progress(message="Ranking the absences.", objective=result.objective))
    seconds = _RANKING_SECONDS if problem.explain else 0
    result.key_people = _key_people(problem, findings, stop.within(seconds))
    return result


def _key_people(problem: StressTestProblem, findings: Findings, stop: Stop) -> list[KeyPerson]:
    """Everybody, by the worst shortfall with them among the absent, then by what rests on them.

    The sets already found short give each person a floor; a search of their own settles it.
    """
    cover, skills = findings.cover, findings.skills
    people = key_people(problem, cover, skills, findings.short.values())
    for person in people:
        is_the_worst = person.shortfall >= findings.shortfall - cover.mixes.tolerance
        person.proven = findings.proven and cover.absences > 0 and is_the_worst
    _settle(people, replace(cover, absences=max(cover.absences - 1, 0)), skills, stop)
    return ranked(people)


def _settle(people: list[KeyPerson], others_away: Cover, skills: Flags, stop: Stop) -> None:
    searched: dict[tuple[float, bytes], Findings] = {}
    for person in sorted(range(len(people)), key=lambda index: -people[index].shortfall):
        entry, profile = people[person], (others_away.hours[person], skills[person].tobytes())
        if entry.proven or (stop.due and profile not in searched):
            continue
        if profile not in searched:
            without = skills.copy()
            without[person] = False
            searched[profile] = search(
                Findings(others_away, without, lambda: stop.due, allowance=entry.shortfall)
            )
        entry.shortfall = max(entry.shortfall, searched[profile].shortfall)
        entry.proven = searched[profile].proven
