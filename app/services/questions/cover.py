"""Cover: does the matrix hold for every mix of work, whoever is away?"""

from app import words
from app.problems.training.documents import StressTestProblem
from app.problems.training.results import StressTestResult
from app.services.access import Access
from app.services.question import Question, Solved, Summary
from app.services.training import documents, wording
from app.services.training.options import CoverOptions


def _problem(access: Access, options: CoverOptions) -> StressTestProblem:
    return documents.problem(access, options, StressTestProblem, explain=True)


def _summarise(solved: Solved[StressTestProblem, StressTestResult]) -> Summary:
    problem, result = solved.problem, solved.result
    thin = [task for task in result.holders if task.holders < task.needed]
    sentence = f"Cover holds for every mix of work, {wording.away(problem.absences)}."
    shortfall = wording.short_hours(result.objective or 0)
    if result.worst_case:
        at_least = "" if result.status == "optimal" else "at least "
        sentence = (
            f"Cover does not hold: in the worst case the team is {at_least}{shortfall} short."
        )
    figures = {
        "Worst shortfall": shortfall,
        "Tasks with too few holders": f"{len(thin):,} of {len(result.holders):,}",
    }
    items = [f"{t.task}: {words.counted(t.holders, 'holder')}, needs {t.needed:,}" for t in thin]
    return Summary(sentence, figures | wording.asked(problem), items, good=bool(result.holds))


QUESTION = Question(
    kind="stress-test",
    title="Cover",
    page="cover",
    options=CoverOptions,
    problem=_problem,
    topics=("matrix", "products"),
    summarise=_summarise,
)
