"""Cover and Training results in a manager's words."""

from app import words
from app.problems.training.documents import CoverProblem
from app.problems.training.results import Case, Step

_NOT_FOR_COVER = {
    "pinned": "You pinned it.",
    "spread": "It keeps people's numbers of skills close, as you asked.",
    "spare": "No known case breaks without it.",
}


def away(absences: int) -> str:
    if absences == 0:
        return "with everybody at work"
    who = "one person is" if absences == 1 else f"{absences:,} people are"
    return f"whichever {who} away"


def short_hours(hours: float) -> str:
    """A shortfall is never rounded to nothing."""
    return words.hours(hours) if hours >= 0.05 or hours == 0 else "a few minutes"


def case_in_words(problem: CoverProblem, case: Case) -> str:
    """Cutting is 40 hours short when Ana is away and there is much work on Shirt"""
    tasks = words.listed(case.short_tasks, 3)
    if 3 < len(case.short_tasks) == len(problem.tasks):
        tasks = "all tasks"
    verb = "is" if len(case.short_tasks) == 1 else "together are"
    heaviest = sorted(case.mix, key=lambda product: -case.mix[product])
    when = f"there is much work on {words.listed(heaviest[:2])}"
    if set(heaviest) == set(case.short_tasks):
        when = "demand is at its peak"
    if case.absent:
        are = "is" if len(case.absent) == 1 else "are"
        when = f"{words.listed(case.absent, 4)} {are} away and {when}"
    return f"{tasks} {verb} {short_hours(case.shortfall)} short when {when}"


def reason(problem: CoverProblem, step: Step) -> str:
    sentences = [_NOT_FOR_COVER[step.why]] if step.why != "cover" else []
    if step.breaks_without:
        sentences.append(f"Without it, {case_in_words(problem, step.breaks_without)}.")
    return " ".join(sentences)


def asked(problem: CoverProblem) -> dict[str, str]:
    """The figures that say what the question was."""
    return {"People away": f"{problem.absences:,}", "Work": words.hours(problem.planned_hours)}
