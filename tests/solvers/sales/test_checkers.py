"""Each checker refuses an answer that has been tampered with."""

import pytest

from app.problems.base import CheckFailed
from app.problems.kinds import KINDS, parse_problem
from app.solvers.dispatch import solve
from tests.given import case
from tests.solvers.sales.test_next_training import team
from tests.solvers.sales.test_staffing import small

SALES = case("expected-sales-easton", given={"present": {"a": 1}, "demand": {"A": 2}})


def sell_less(result):
    result.completions["a"]["A"] -= 0.01
    result.methods["exact"].sales = result.objective = result.objective - 0.01


def sell_more(result):
    for figures in (result.total, result.schedule[0]):
        figures.sales += 0.01
    result.total.contribution = result.objective = result.objective + 0.01


def gain_more(result):
    result.chosen.gain.value = result.objective = result.objective + 0.01


@pytest.mark.parametrize(
    ("document", "tamper", "message"),
    [
        (SALES, sell_less, "Expected sales are"),
        (SALES, lambda r: r.completions["a"].update(B=0.1), "cannot do"),
        (SALES, lambda r: r.completions["a"].update(A=2.8), "more than its people can"),
        (SALES, lambda r: setattr(r, "sampled", True), "called optimal"),
        (SALES, lambda r: r.allocation.prices.update(A=0), "best allocation"),
        (small(), sell_more, "Expected sales are"),
        (small(), lambda r: r.tours[0].periods.pop(), "do not fit the pattern"),
        (small(), lambda r: r.tours.pop(), "do not follow from the tours"),
        (small(), lambda r: setattr(r.total, "cost", 0), "labour cost"),
        (team(budget=0.1), gain_more, "Expected sales are"),
        (team(), lambda r: setattr(r.ranking[0], "task", "A"), "cannot be trained"),
    ],
)
def test_a_tampered_answer_is_refused(document, tamper, message):
    problem = parse_problem(document)
    result = solve(problem)
    tamper(result)
    with pytest.raises(CheckFailed, match=message):
        KINDS[problem.kind].check(problem, result)


@pytest.mark.parametrize(
    ("document", "tighter", "message"),
    [
        (small(), {"max_people": 1}, "outside 0 to 1"),
        (team(1, budget=1), {"budget": 0}, "over the budget"),
    ],
)
def test_an_answer_past_a_limit_is_refused(document, tighter, message):
    with pytest.raises(CheckFailed, match=message):
        KINDS[document["kind"]].check(
            parse_problem(document | tighter), solve(parse_problem(document))
        )
