"""Answers about sales in a manager's words."""

from collections.abc import Iterable, Mapping, Sequence
from math import floor

from app import words
from app.problems.base import Worker
from app.problems.sales.groups import Estimate
from app.problems.sales.next_training import NextTrainingProblem, Worth
from app.problems.sales.staffing import (
    StaffGroup,
    StaffingProblem,
    StaffingResult,
    StaffMove,
    Target,
)

_YEAR_WEEKS = 52
_FEWER_HOURS = 0.95


def is_priced(problem: StaffingProblem) -> bool:
    """A team without a wage is staffed at 1 an hour, which is no sum of money."""
    return problem.sells or any(group.cost_per_period != 1 for group in problem.groups)


def hours_at_work(problem: StaffingProblem, on_duty: Mapping[str, list[int]]) -> float:
    lengths = problem.period_lengths
    return sum(n * hours for row in on_duty.values() for n, hours in zip(row, lengths, strict=True))


def part_time(problem: StaffingProblem, result: StaffingResult) -> str:
    """Empty unless whole weekly patterns give the present team clearly more hours than it has."""
    present = result.alternatives.get("present")
    if not present or not (people := sum(present.people.values())):
        return ""
    counted = hours_at_work(problem, present.on_duty)
    hours = sum(problem.contracts) + counted * max(0, 1 - len(problem.contracts) / people)
    if hours >= _FEWER_HOURS * counted:
        return ""
    return (
        f"Everyone counts as working a whole weekly pattern. The present team of {people:,} has "
        f"about {words.hours(round(hours))} a week by its contracts, not {round(counted):,}, "
        "so compare hours rather than people."
    )


def gain(problem: NextTrainingProblem, amount: float, currency: str) -> str:
    """In the goal's unit."""
    if problem.goal == "sales":
        return words.money(amount, currency)
    if problem.goal == "served":
        return words.hours(amount)
    return words.counted(amount, "call", places=int(abs(amount) < 10))


def likely_range(estimate: Estimate, currency: str) -> str:
    """Empty where the figure is exact."""
    low, high = (words.money(end, currency) for end in (estimate.low, estimate.high))
    return "" if low == high else f"{low} to {high}"


def gain_range(problem: NextTrainingProblem, estimate: Estimate, currency: str) -> str:
    """As `likely_range`, in the goal's unit."""
    if problem.goal == "sales":
        return likely_range(estimate, currency)
    low, high = (gain(problem, end, currency) for end in (estimate.low, estimate.high))
    return "" if low == high else f"{low.split()[0]} to {high}"


def change(estimate: Estimate | None, currency: str) -> str:
    if estimate is None:
        return "–"
    reach = estimate.high - estimate.value
    text = "+" * (estimate.value >= 0.5) + words.money(round(estimate.value), currency)
    return f"{text} ± {words.number(reach, 0)}" if reach >= 0.5 else text


def why_not_more(problem: StaffingProblem, result: StaffingResult, group: StaffGroup) -> str:
    """Empty where one more is allowed."""
    margin = result.margins.get(group.name)
    if not (margin and margin.more_is_barred):
        return ""
    if group.max_people is not None and result.people[group.name] >= group.max_people:
        return f"the group may have {group.max_people:,} at most"
    if problem.max_people is not None and sum(result.people.values()) >= problem.max_people:
        return f"the team may have {problem.max_people:,} at most"
    return "too many would be on duty at once"


def why_not_fewer(problem: StaffingProblem, result: StaffingResult, group: StaffGroup) -> str:
    """Empty where one fewer is allowed."""
    margin = result.margins.get(group.name)
    if not (margin and margin.fewer_is_barred):
        return ""
    if result.people[group.name] <= group.min_people:
        return f"the group must keep {group.min_people:,}"
    if sum(result.people.values()) <= problem.min_people:
        return f"the team must keep {problem.min_people:,}"
    if problem.goal == "service":
        return "a target would be missed"
    return f"under {words.percent(problem.min_served or 0, 1)} would be served"


def aim(problem: StaffingProblem) -> str:
    """What a team must do, to follow “that”. Empty without targets."""
    parts = ["meets the queues' targets each day"] if problem.goal == "service" else []
    if problem.min_served:
        period = "day" if problem.interval else "shift" if _in_shifts(problem) else "period"
        parts.append(f"serves {words.percent(problem.min_served, 1)} of each {period}'s demand")
    return " and ".join(parts)


def _in_shifts(problem: StaffingProblem) -> bool:
    return min(problem.period_lengths) > 4


def missed(targets: Sequence[Target]) -> str:
    """Empty where all are met."""
    worst = min(targets, key=lambda target: target.reached - target.target, default=None)
    if worst is None or worst.is_met:
        return ""
    reached = words.percent(floor(1000 * worst.reached) / 1000, 1)
    what = f"of {worst.task} in time" if worst.task else "served"
    count = sum(not target.is_met for target in targets)
    return (
        f"misses {count:,} of {words.counted(len(targets), 'target')} (at worst {reached} {what})"
    )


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


def cannot_learn(
    problem: StaffingProblem, result: StaffingResult, people: Iterable[Worker]
) -> list[str]:
    """Groups are planned without these marks, so a step may name someone who has one."""
    members = {group.name: group.members for group in problem.groups}
    barred = {person.name: person.cannot_learn for person in people}
    unable: dict[str, list[str]] = {}
    for step in result.steps:
        for task in step.learn:
            for name in members.get(step.from_group or "", ()):
                if task in barred.get(name, ()) and name not in unable.setdefault(task, []):
                    unable[task].append(name)
    return [
        f"{words.listed(names)} cannot learn {task}. Choose someone else, or hire for it."
        for task, names in unable.items()
    ]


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
        "spare": f"This demand does not call for {words.people(step.count)} in {step.from_group}.",
    }[step.action]
