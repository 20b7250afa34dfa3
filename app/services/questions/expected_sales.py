"""Expected sales: what do these people sell in one shift, once absence and demand vary?"""

from app import words
from app.problems.sales.expected import ExpectedSalesProblem, ExpectedSalesResult
from app.services.question import Question, Solved, Summary
from app.services.sales import documents
from app.services.sales.options import ExpectedSalesOptions


def _summarise(solved: Solved[ExpectedSalesProblem, ExpectedSalesResult]) -> Summary:
    problem, result, currency = solved.problem, solved.result, solved.team.currency
    people, exact = sum(group.scheduled for group in problem.groups), result.methods["exact"]
    about = "about " if exact.sampled else ""
    sentence = (
        f"With {words.people(people)} scheduled ({problem.period_name}), "
        f"expect sales of {about}{words.money(exact.sales, currency)}."
    )
    overstated = words.money(result.overstatement, currency)
    if exact.sales and (share := result.overstatement / exact.sales) >= 0.0005:
        sentence += (
            f" Planning on averages overstates that by {overstated}, or {words.percent(share, 1)}."
        )
    figures = {
        "Expected sales": words.money(result.objective or 0, currency),
        "Lost sales": words.money(result.lost_sales, currency),
        "Demand served": words.percent(result.share_served, 1),
        "Method": "Sampled"
        if result.sampled and result.method == "exact"
        else result.method.title(),
    }
    items = [f"{g.name}: {g.scheduled:,} scheduled" for g in problem.groups if g.scheduled]
    return Summary(sentence, figures, items)


QUESTION = Question(
    kind="expected-sales",
    title="Expected sales",
    page="staffing/expected-sales",
    options=ExpectedSalesOptions,
    problem=documents.expected_sales,
    topics=("matrix", "demand", "rules", "pay"),
    summarise=_summarise,
)
