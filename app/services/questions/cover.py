"""Cover: does the matrix hold for every mix of work, whoever is away?"""

from app import words
from app.problems.training.documents import StressTestProblem
from app.problems.training.results import StressTestResult
from app.services.access import Access
from app.services.question import Question, Solved, Summary
from app.services.training import dates, documents, evidence, wording
from app.services.training.options import CoverOptions

Check = Solved[StressTestProblem, StressTestResult]


def _problem(access: Access, options: CoverOptions) -> StressTestProblem:
    return documents.problem(access, options, StressTestProblem, explain=True)


def _faults(problem: StressTestProblem, result: StressTestResult) -> list[str]:
    faults = []
    if case := result.worst_case:
        hours = wording.short_hours(result.objective or 0)
        hours = hours if result.status == "optimal" else f"at least {hours}"
        fault = f"in the worst case {wording.crew(case.crew)} is {hours} short"
        if short := evidence.short(evidence.checked(problem, result)):
            periods = words.counted(len(problem.mixes), f"past {wording.unit(problem)}")
            away = wording.with_away(problem)
            fault = f"{len(short):,} of {periods} fall short {away}, and {fault}"
        faults.append(fault)
    if missing := result.missing_holders:
        worst = min(missing, key=lambda task: task.holders - task.min_holders)
        faults.append(wording.too_few(problem, worst))
        if others := [f"{m.task}{wording.in_crew(m.crew)}" for m in missing if m is not worst]:
            have = "has" if len(others) == 1 else "have"
            faults.append(f"{words.listed(others, 2)} also {have} too few")
    named = {each.crew for each in result.missing_holders}
    if unfilled := [case for case in result.open_posts if case.crew not in named]:
        faults.append(wording.case_in_words(problem, unfilled[0]))
    return faults


def _sentence(problem: StressTestProblem, result: StressTestResult, beyond: int) -> str:
    if not result.holds:
        sentence = f"Cover does not hold: {'; '.join(_faults(problem, result))}."
    elif not wording.counts_hours(problem) and wording.has_posts(problem):
        sentence = f"Cover holds: the team is {wording.ready(problem)}."
    elif not wording.counts_hours(problem):
        sentence = f"Every task has enough holders{' in each crew' * bool(problem.crews)}."
    elif wording.all_beyond(problem, beyond):
        sentence = "Cover does not hold, for want of hours. Check the handling times and the hours."
    else:
        work = wording.work(problem, beyond)
        sentence = f"Cover holds for {work}, {wording.whoever_is_away(problem)}."
    return f"{sentence} {wording.beyond_hours(problem, beyond)}".strip()


def _summarise(solved: Check) -> Summary:
    problem, result = solved.problem, solved.result
    thin = [task for task in result.holders if task.holders < task.needed]
    beyond = len(evidence.beyond(evidence.checked(problem, result)))
    figures = {}
    if wording.counts_hours(problem) and not wording.all_beyond(problem, beyond):
        figures["Worst shortfall"] = wording.short_hours(result.objective or 0)
    figures["Tasks with too few holders"] = (
        f"{len({task.task for task in thin}):,} of {len(problem.tasks):,}"
    )
    figures |= wording.asked(problem) | {"As of": words.day(dates.day_of(solved))}
    items = [
        f"{t.task}{wording.in_crew(t.crew)}: {words.counted(t.holders, 'holder')}, "
        f"needs {t.needed:,}"
        for t in thin
    ]
    sentence = dates.dated(solved, _sentence(problem, result, beyond))
    return Summary(sentence, figures, items, good=bool(result.holds) and not beyond)


QUESTION = Question(
    kind="stress-test",
    title="Cover",
    page="cover",
    options=CoverOptions,
    problem=_problem,
    topics=("matrix", "products"),
    summarise=_summarise,
)
