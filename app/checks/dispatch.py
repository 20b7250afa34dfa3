"""The one way to check a result: what all results claim, then its kind's checker."""

from pkgutil import resolve_name

from app.checks.verdict import Verdict
from app.problems.base import CheckFailed, Problem, Result, is_proven

_CHECKERS = {
    "training": ["training.plans:check_training"],
    "stress-test": ["training.stress_test:check_stress_test"],
    "resilience": ["training.plans:check_resilience"],
    "training-schedule": ["schedule.lessons:check_lessons", "schedule.weeks:check_weeks"],
    "allocation": ["allocation:check_allocation"],
    "day-plan": ["day_plan:check_day_plan"],
    "roster": ["roster.check:check_roster"],
    "expected-sales": ["sales.expected:check_expected_sales", "sales.sums:check_expected_sums"],
    "staffing": ["sales.staffing:check_staffing", "sales.sums:check_staffing_sums"],
    "next-training": ["sales.next_training:check_next_training", "sales.sums:check_training_sums"],
}
"""Imported when first used, so that a quick solve does not wait for the other kinds' libraries."""
_MAY_TAKE_LONGER = {"training", "stress-test", "resilience", "training-schedule"}
"""Their checkers take `thorough`, and then do more than a solve can wait for."""
_ONLY_IF_THOROUGH = {
    "expected-sales": ["sales.revalued:check_other_methods"],
    "staffing": ["sales.revalued:check_other_teams"],
    "next-training": ["sales.revalued:check_other_trainings"],
}
_WITH_PLANS_BESIDE = {"training", "resilience"}
"""A result without an answer may still hold plans for other limits."""


def check(problem: Problem, result: Result) -> Verdict:
    """Recompute a result's claims from it and its problem, as far as can be done in a minute."""
    try:
        if result.kind != problem.kind:
            raise CheckFailed(f"A result of “{result.kind}” does not answer “{problem.kind}”.")
        check_claims(result)
        verdict = Verdict()
        if result.has_answer or problem.kind in _WITH_PLANS_BESIDE:
            verdict = verify(problem, result, thorough=True)
    except CheckFailed as failure:
        return Verdict(cause=str(failure))
    except (LookupError, ValueError) as misfit:
        # Anyone may have written the file: a name may be missing, or a list too short.
        return Verdict(cause=f"It does not have the names and sizes of the problem: {misfit}.")
    if result.has_answer and result.kind in ("stress-test", "expected-sales"):
        return verdict
    return verdict + Verdict(unchecked=_SOLVERS_WORD[result.status])


_SOLVERS_WORD = {
    "optimal": ["That no answer is better: the bound is the solver's own."],
    "feasible": ["The bound, which is the solver's own."],
    "infeasible": ["That there is no answer, and why not."],
    "unknown": ["There is no answer to check."],
}


def verify(problem: Problem, result: Result, thorough: bool = False) -> Verdict:
    """Raises CheckFailed at the first claim that is false."""
    kind, verdict = problem.kind, Verdict()
    options = {"thorough": thorough} if kind in _MAY_TAKE_LONGER else {}
    for name in _CHECKERS[kind] + (_ONLY_IF_THOROUGH.get(kind, []) if thorough else []):
        verdict += resolve_name(f"app.checks.{name}")(problem, result, **options)
    return verdict


def check_claims(result: Result) -> None:
    if not result.has_answer:
        if not result.reason:
            raise CheckFailed("There is neither an answer nor a reason.")
    elif result.objective is None or result.bound is None:
        raise CheckFailed("The answer lacks its objective or its bound.")
    elif result.status == "optimal" and not is_proven(result.objective, result.bound):
        raise CheckFailed(f"{result.objective} is called optimal, with a bound of {result.bound}.")
