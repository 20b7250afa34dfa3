"""Does today's matrix hold? If not, its worst case. And whose absence hurts most."""

from dataclasses import replace

from app.problems.progress import OnProgress, Progress
from app.problems.training.documents import StressTestProblem
from app.problems.training.results import CrewCover, KeyPerson, StressTestResult
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags
from app.solvers.training.cover import Cover, holders_needed, present_skills
from app.solvers.training.crews import Crews, Measure
from app.solvers.training.findings import Findings
from app.solvers.training.key_people import key_people, ranked
from app.solvers.training.mix_by_mix import mix_by_mix
from app.solvers.training.notes import notes_on
from app.solvers.training.search import search

_RANKING_SECONDS = 3


def solve(problem: StressTestProblem, stop: Stop, on_progress: OnProgress) -> StressTestResult:
    crews, skills = Crews(problem), present_skills(problem)
    on_progress(Progress(message="Trying every mix of work with every choice of people away."))
    measure = crews.measure(skills, stop.within(stop.remaining / (2 if problem.mixes else 1)))
    result = StressTestResult(
        status="optimal" if measure.proven else "feasible",
        objective=_shortfall(measure),
        bound=max(measure.bound, _shortfall(measure)),
        holds=measure.holds,
        worst_case=measure.worst_case,
        workload=crews.problem.planned_hours,
        holders=holders_needed(crews.problem),
        missing_holders=measure.missing,
        open_posts=measure.open_posts,
        crews=[_crew_cover(crew.name, measure.of_crew(crew.name)) for crew in problem.crews],
        mixes=mix_by_mix(problem, skills, problem.mixes, stop),
        notes=notes_on(crews.problem),
    )
    if result.holds is None:
        result.status, result.objective = "unknown", None
        result.reason = (
            "No shortfall was found, but the check ended before every case was tried. "
            "Allow more time to be sure."
        )
        if not stop.due and problem.is_slowed:
            result.reason = (
                "No shortfall was found, but with so many products and with skills under 100% "
                f"it could not be ruled out. None exceeds {result.bound:,.1f} hours."
            )
    on_progress(Progress(message="Ranking the absences.", objective=result.objective))
    ranking = stop.within(_RANKING_SECONDS if problem.explain else 0)
    result.key_people = ranked(p for f in measure.hours for p in _key_people(problem, f, ranking))
    return result


def _shortfall(measure: Measure) -> float:
    """With paces, an unfinished search may know less of its worst case than the case itself."""
    if measure.proven or measure.worst_case is None:
        return measure.shortfall
    return measure.worst_case.shortfall


def _crew_cover(name: str, measure: Measure) -> CrewCover:
    cover = measure.hours[0].cover
    return CrewCover(
        crew=name,
        holds=measure.holds,
        shortfall=_shortfall(measure),
        proven=measure.proven,
        worst_case=measure.worst_case,
        workload=cover.mixes.workload,
        absences=cover.absences,
    )


def _key_people(problem: StressTestProblem, findings: Findings, stop: Stop) -> list[KeyPerson]:
    """A crew's people, each with the worst shortfall when they are among the absent.

    The sets already found short give each person a floor; a search of their own settles it.
    """
    cover, skills = findings.cover, findings.skills
    people = key_people(problem, cover, skills, findings.short.values())
    for person in people:
        is_the_worst = person.shortfall >= findings.shortfall - cover.mixes.tolerance
        person.proven = findings.proven and cover.absences > 0 and is_the_worst
    _settle(people, replace(cover, absences=max(cover.absences - 1, 0)), skills, stop)
    return people


def _settle(people: list[KeyPerson], others_away: Cover, skills: Flags, stop: Stop) -> None:
    searched: dict[tuple[float, bytes], Findings] = {}
    paces = others_away.paces_with(skills)
    for person in sorted(range(len(people)), key=lambda index: -people[index].shortfall):
        entry, profile = people[person], (others_away.hours[person], paces[person].tobytes())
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
