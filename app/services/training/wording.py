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
    return "whoever is away" if absences == 1 else f"whichever {absences:,} people are away"


def short_hours(hours: float) -> str:
    """A shortfall is never rounded to nothing."""
    return words.hours(hours) if hours >= 0.05 or hours == 0 else "a few minutes"


def case_in_words(problem: CoverProblem, case: Case) -> str:
    """With Ana away and much work on Shirt, Cutting is 40 hours short."""
    heaviest = sorted(case.mix, key=lambda product: -case.mix[product])
    conditions = [f"{words.listed(case.absent, 4)} away"] if case.absent else []
    if set(heaviest) != set(case.short_tasks):
        conditions.append(f"much work on {words.listed(heaviest, 2)}")
    conditions = conditions or ["demand at its peak"]
    tasks = "all tasks" if 3 < len(case.short_tasks) == len(problem.tasks) else None
    verb = "is" if len(case.short_tasks) == 1 else "together are"
    return (
        f"with {', and '.join(conditions)}, {tasks or words.listed(case.short_tasks, 3)} "
        f"{verb} {short_hours(case.shortfall)} short"
    )


def reason(problem: CoverProblem, step: Step) -> str:
    sentences = [_NOT_FOR_COVER[step.why]] if step.why != "cover" else []
    if step.breaks_without:
        sentences.append(f"Without it, {case_in_words(problem, step.breaks_without)}.")
    return " ".join(sentences)


def asked(problem: CoverProblem) -> dict[str, str]:
    """The figures that say what the question was."""
    return {"People away": f"{problem.absences:,}", "Work": words.hours(problem.planned_hours)}
