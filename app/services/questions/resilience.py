"""The price of resilience: what cover costs for more absences, or for wider product shares."""

from app import words
from app.problems.training.documents import ResilienceProblem
from app.problems.training.results import Price, ResilienceResult
from app.services.access import Access
from app.services.question import Question, Solved, Summary
from app.services.training import documents, wording
from app.services.training.options import ResilienceOptions


def _problem(access: Access, options: ResilienceOptions) -> ResilienceProblem:
    return documents.problem(access, options, ResilienceProblem)


def _summarise(solved: Solved[ResilienceProblem, ResilienceResult]) -> Summary:
    problem, result = solved.problem, solved.result

    def cost(price: Price) -> str:
        if price.cost is None:
            return "cannot be done" if price.status == "infeasible" else "is not known yet"
        at_most = "" if price.status == "optimal" else "at most "
        return f"costs {at_most}{wording.cost(problem, price.cost, solved.team.currency)}"

    prices = {price.absences: price for price in result.by_absences}
    sentence = (
        f"Training to be ready with {words.people(problem.absences)} away "
        f"{cost(prices[problem.absences])}."
    )
    if one_more := prices.get(problem.absences + 1):
        sentence += f" With {one_more.absences:,} away it {cost(one_more)}."
    items = [f"{words.people(price.absences)} away {cost(price)}" for price in prices.values()]
    items += [f"Shares × {price.share_factor:g} {cost(price)}" for price in result.by_shares]
    figures = {"Cost": wording.cost(problem, result.objective or 0, solved.team.currency)}
    return Summary(sentence, figures | wording.asked(problem), items)


QUESTION = Question(
    kind="resilience",
    title="Price of resilience",
    page="training/resilience",
    options=ResilienceOptions,
    problem=_problem,
    topics=("matrix", "products"),
    summarise=_summarise,
)
