"""Answers about sales in a manager's words."""

from app import words
from app.problems.sales.groups import Estimate
from app.problems.sales.next_training import NextTrainingProblem, Worth
from app.problems.sales.staffing import StaffingProblem, StaffingResult, StaffMove

_YEAR_WEEKS = 52


def likely_range(estimate: Estimate, currency: str) -> str:
    """Empty where the figure is exact."""
    low, high = (words.money(end, currency) for end in (estimate.low, estimate.high))
    return "" if low == high else f"{low} to {high}"


def change(estimate: Estimate | None, currency: str) -> str:
    if estimate is None:
        return "–"
    reach = estimate.high - estimate.value
    text = "+" * (estimate.value >= 0.5) + words.money(round(estimate.value), currency)
    return f"{text} ± {words.number(reach, 0)}" if reach >= 0.5 else text


def payback_weeks(problem: NextTrainingProblem, worth: Worth) -> float | None:
    """A stored team's periods make up one week."""
    return None if worth.payback_periods is None else worth.payback_periods / problem.periods


def payback(problem: NextTrainingProblem, worth: Worth) -> str:
    weeks = payback_weeks(problem, worth)
    if weeks is None:
        return "never"
    if weeks > 10 * _YEAR_WEEKS:
        return "over 10 years"
    if weeks > 2 * _YEAR_WEEKS:
        return words.counted(weeks / _YEAR_WEEKS, "year")
    return "under a week" if weeks < 1 else words.counted(weeks, "week", places=int(weeks < 10))


def steps(problem: StaffingProblem, result: StaffingResult) -> list[str]:
    members = {group.name: group.members for group in problem.groups}
    return [_step(step, members.get(step.from_group or "", [])) for step in result.steps]


def _step(step: StaffMove, members: list[str]) -> str:
    who = words.listed(members, 4)
    if step.count < len(members):
        who = f"{step.count:,} of {who}"
    return {
        "hire": f"Hire {words.people(step.count)} for {step.to_group}.",
        "train": f"Train {who} in {words.listed(step.learn)}, to join {step.to_group}.",
        "move": f"Use {who} as {step.to_group}: no training is needed.",
        "spare": f"This demand does not pay for {words.people(step.count)} in {step.from_group}.",
    }[step.action]
