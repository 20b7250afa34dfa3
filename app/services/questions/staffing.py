"""Staffing: how many specialists and cross-trained people pay best?"""

from app import words
from app.problems.sales.staffing import StaffingProblem, StaffingResult
from app.reports import sales_schedule
from app.reports.model import Report
from app.services.question import Question, Solved, Summary
from app.services.sales import documents, wording
from app.services.sales.options import StaffingOptions

Answer = Solved[StaffingProblem, StaffingResult]


def _summarise(solved: Answer) -> Summary:
    result, currency = solved.result, solved.team.currency
    assert result.total is not None
    total, people = result.total, sum(result.people.values())
    crossed = sum(result.people[g.name] for g in solved.problem.groups if len(g.skills) > 1)
    best = "The best team" if result.status == "optimal" else "The best team found"
    outcome = f"{'lose' if total.contribution < 0 else 'earn'} "
    outcome += words.money(abs(total.contribution), currency)
    sentence = (
        f"{best} has {words.people(people)}, {f'{crossed:,}' if crossed else 'none'} of them "
        f"cross-trained, and is expected to {outcome} a week after wages"
    )
    served = f"It serves {words.percent(total.share_served, 1)} of demand"
    if present := result.alternatives.get("present"):
        gap = words.money(abs(present.behind.value), currency)
        side = "better" if present.behind.value > 0 else "worse"
        is_clear = present.behind.low > 0.005 or present.behind.high < -0.005
        sentence += f": {f'{gap} {side} than' if is_clear else 'the same as'} the present team"
        served += f", against {words.percent(present.total.share_served, 1)} now"
    sentence += f". {served}"
    if not people:
        sentence = "No team was found that earns its wages. Check the wage and each task's revenue"
    figures = {
        "People": f"{people:,}",
        "Expected sales": words.money(total.sales, currency),
        "Labour cost": words.money(total.cost, currency),
        "Contribution": words.money(total.contribution, currency),
        "Demand served": words.percent(total.share_served, 1),
    }
    items = [f"{name}: {words.people(count)}" for name, count in result.people.items() if count]
    return Summary(f"{sentence}.", figures, items, good=total.contribution > 0)


def _report(solved: Answer) -> Report:
    team, problem, result = solved.team, solved.problem, solved.result
    tables = sales_schedule.tables(problem, result, wording.steps(problem, result))
    lead = _summarise(solved).sentence
    return Report("Expected-sales schedule", team.name, team.today, lead, tables, result.notes)


QUESTION = Question(
    kind="staffing",
    title="Staffing",
    page="staffing",
    options=StaffingOptions,
    problem=documents.staffing,
    topics=("matrix", "demand", "rules", "pay"),
    summarise=_summarise,
    report=_report,
)
