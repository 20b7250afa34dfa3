"""Answers about sales in a manager's words."""

from collections.abc import Mapping

from app import words
from app.problems.sales.groups import Estimate
from app.problems.sales.next_training import NextTrainingProblem, Worth
from app.problems.sales.staffing import StaffGroup, StaffingProblem, StaffingResult, StaffMove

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
    groups = {group.name: group for group in problem.groups}
    return [_step(step, groups) for step in result.steps]


def _training(step: StaffMove, who: str, groups: Mapping[str, StaffGroup]) -> str:
    """A group that is nothing but what is learned is not named again."""
    has, needs = (groups[name or ""].skills.keys() for name in (step.from_group, step.to_group))
    text = f"Train {who} {'further ' * (step.further == step.learn)}in {words.listed(step.learn)}"
    if needs - set(step.learn):
        return f"{text}, to join {step.to_group}."
    return f"{text}, and keep them on that work." if has - needs else f"{text}."


def _step(step: StaffMove, groups: Mapping[str, StaffGroup]) -> str:
    members = groups[step.from_group].members if step.from_group else []
    who = words.listed(members, 4)
    if step.count < len(members):
        who = f"{step.count:,} of {who}"
    if step.action == "train":
        return _training(step, who, groups)
    return {
        "hire": f"Hire {words.people(step.count)} for {step.to_group}.",
        "move": f"Use {who} as {step.to_group}: no training is needed.",
        "spare": f"This demand does not pay for {words.people(step.count)} in {step.from_group}.",
    }[step.action]
