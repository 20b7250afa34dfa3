"""Cover and Training results in a manager's words."""

from collections.abc import Sequence
from datetime import date

from app import words
from app.problems.base import Training
from app.problems.training.documents import CoverProblem
from app.problems.training.results import Case, MissingHolders, Step
from app.services.matrix import Matrix
from app.services.training.options import ReadinessOptions

_NOT_FOR_COVER = {
    "pinned": "You pinned it.",
    "spread": "It keeps people's numbers of skills close, as you asked.",
    "spare": "No known case breaks without it.",
    "prerequisite": "It is needed before another of their trainings.",
}


def away(absences: int) -> str:
    if absences == 0:
        return "with everybody at work"
    who = "one person is" if absences == 1 else f"{absences:,} people are"
    return f"whichever {who} away"


def _absences(problem: CoverProblem) -> list[int]:
    return sorted({problem.absences_in(crew) for crew in problem.crews} or {problem.absences})


def whoever_is_away(problem: CoverProblem) -> str:
    counts = _absences(problem)
    return away(counts[0]) if len(counts) == 1 else with_away(problem)


def with_away(problem: CoverProblem) -> str:
    """with one person away"""
    least, *others = _absences(problem)
    if not (least or others):
        return away(0)
    who = "one person" if least == 1 else words.people(least)
    who = f"{least:,} to {words.people(others[-1])}" if others else who
    return f"with {who} away{' from each crew' * bool(problem.crews)}"


def crew(name: str | None) -> str:
    """crew Late, or the team"""
    if name is None:
        return "the team"
    return name if "crew" in name.casefold() else f"crew {name}"


def in_crew(name: str | None) -> str:
    return f" in {crew(name)}" if name else ""


def whole_hours(problem: CoverProblem) -> str:
    return "a whole crew's hours" if problem.crews else "the whole team's hours"


def counts_hours(problem: CoverProblem) -> bool:
    """False where only holders and posts were asked for."""
    return bool(problem.products or any(problem.mixes))


def is_priced(team: CoverProblem | Matrix) -> bool:
    """False while every task has the training cost that it starts with, which is not money."""
    return any(task.training_cost != 1 for task in team.tasks)


def cost(problem: CoverProblem, amount: float, currency: str) -> str:
    """£450, or 1.50 full trainings"""
    if is_priced(problem):
        return words.money(amount, currency)
    return f"{words.money(amount)} full training{'s' * (round(amount, 2) != 1)}"


def cost_unit(problem: CoverProblem, currency: str, has_fees: bool = False) -> list[str]:
    """The notes under a report whose tables have bare numbers."""
    if is_priced(problem):
        return [f"Costs are in {currency}."] * bool(currency)
    unpriced = "No training costs are entered, so Cost is not money: a full training counts as 1."
    return [unpriced, *[f"Course fees are in {currency}."] * bool(currency and has_fees)]


def unit(problem: CoverProblem) -> str:
    """Of a history."""
    return "week" if "W" in problem.mix_names[0] else "day"


def when(name: str) -> str:
    """A day or a week of a history."""
    day = words.day(date.fromisoformat(name))
    return f"the week of {day}" if "W" in name else day


def span(names: Sequence[str]) -> str:
    return f"from {when(names[0])} to {when(names[-1])}"


def work(problem: CoverProblem, set_aside: int = 0) -> str:
    """every mix of work in each crew"""
    what = "every mix of work"
    if problem.mix_names:
        what = words.counted(len(problem.mixes) - set_aside, f"past {unit(problem)}")
        what += f" of {len(problem.mixes):,}" * bool(set_aside)
    return what + " in each crew" * bool(problem.crews)


def ready(problem: CoverProblem, set_aside: int = 0) -> str:
    """ready for every mix of work, whichever one person is away"""
    if has_posts(problem) and not counts_hours(problem):
        where = " in each crew" * bool(problem.crews)
        return f"ready to staff every task at the same time{where}, {whoever_is_away(problem)}"
    if not counts_hours(problem):
        return f"ready with enough holders of each task{' in each crew' * bool(problem.crews)}"
    return f"ready for {work(problem, set_aside)}, {whoever_is_away(problem)}"


def basis(problem: CoverProblem, options: ReadinessOptions) -> str:
    """What an answer counts, beyond its headline."""
    said = []
    if problem.mix_names:
        share = options.history_share or 1
        which = "all" if share == 1 else f"the usual {words.percent(share, 1)} of"
        grown = f", with {words.signed(100 * options.growth)}% of work" if options.growth else ""
        are_dropped = len(problem.mixes) * (1 - share) >= share - 1e-9
        rest = " The most unusual are left out, and not counted above." * are_dropped
        longest = words.hours(max(worker.hours for worker in problem.workers))
        said.append(
            f"This goes by {which} the {unit(problem)}s with work {span(problem.mix_names)}{grown}."
            f"{rest} People's hours are spread evenly, which gives up to {longest} a "
            f"{unit(problem)}."
        )
        if idle := [t for t in problem.task_names if not any(t in mix for mix in problem.mixes)]:
            said.append(f"No hours are asked for {words.listed(idle)}, for want of demand.")
    has_least = problem.min_holders or any(crew.min_holders for crew in problem.crews)
    if options.ready_for == "posts":
        said.append(
            "Nobody counts for two tasks at once. A task set to 0 people needs only someone at "
            "work who can do it."
        )
    elif has_least and not counts_hours(problem):
        said.append(
            f"A task needs enough holders, and one of them at work {with_away(problem)}. "
            "One person can count for several tasks at once: if each needs its own, choose "
            "“Someone on each task at the same time”."
        )
    paces = [problem.trained_productivity, *(p for w in problem.workers for p in w.skills.values())]
    if problem.count_productivity and min(paces) < 1:
        said.append("A skill at under 100% productivity counts for that part of its hours.")
    if has_posts(problem) and options.ready_for != "posts":
        said.append("The roster's posts count too: each must be filled, whoever is away.")
    return " ".join(said)


def has_posts(problem: CoverProblem) -> bool:
    return bool(problem.posts or any(crew.posts for crew in problem.crews))


def trainings(train: Sequence[Training], most: int = 8) -> str:
    return words.listed([f"{training.worker} in {training.task}" for training in train], most)


def all_beyond(problem: CoverProblem, beyond: int) -> bool:
    """Then nothing was left to check or to plan for."""
    return beyond == len(problem.mix_names) > 0


def beyond_hours(problem: CoverProblem, count: int) -> str:
    if not count:
        return ""
    periods = words.counted(count, f"{unit(problem)} is", f"{unit(problem)}s are")
    return f"{periods} beyond {whole_hours(problem)}: no training mends that."


def short_hours(hours: float) -> str:
    """A shortfall is never rounded to nothing."""
    return words.hours(hours) if hours >= 0.05 or hours == 0 else "a few minutes"


def too_few(problem: CoverProblem, missing: MissingHolders) -> str:
    """The hours of work may need more holders than the rule does."""
    held = words.counted(missing.holders, "holder") if missing.holders else "no holder"
    needs = f"{'at least ' * counts_hours(problem)}{missing.min_holders:,}"
    return f"{missing.task} has {held}{in_crew(missing.crew)} and needs {needs}"


def case_in_words(problem: CoverProblem, case: Case) -> str:
    """Cutting is 40 hours short when Ana is away and there is much work on Shirt"""
    tasks = words.listed(case.short_tasks, 3)
    are = "is" if len(case.absent) == 1 else "are"
    absent = f"{words.listed(case.absent, 4)} {are} away" if case.absent else ""
    if case.posts:
        filled = f"{tasks} cannot be fully staffed{in_crew(case.crew)}"
        return f"{filled} when {absent}" if absent else filled
    if 3 < len(case.short_tasks) == len(problem.tasks):
        tasks = "all tasks"
    verb = "is" if len(case.short_tasks) == 1 else "together are"
    heaviest = sorted(case.mix, key=lambda product: -case.mix[product])
    load = f"there is much work on {words.listed(heaviest[:2])}"
    if problem.mix_names and case.mix_index is not None:
        load = f"the work is that of {when(problem.mix_names[case.mix_index])}"
    elif set(heaviest) == set(case.short_tasks):
        load = "demand is at its peak"
    short = f"{short_hours(case.shortfall)} short{in_crew(case.crew)}"
    return f"{tasks} {verb} {short} when {' and '.join(filter(None, [absent, load]))}"


def reason(problem: CoverProblem, step: Step) -> str:
    sentences = [_NOT_FOR_COVER[step.why]] if step.why in _NOT_FOR_COVER else []
    if step.why in ("holders", "posts"):
        name = next(worker.crew for worker in problem.workers if worker.name == step.worker)
        lack = f"{step.task} has too few holders"
        lack = lack if step.why == "holders" else "an absence leaves a task short of people"
        sentences.append(f"Without it, {lack}{in_crew(name)}.")
    elif step.breaks_without:
        sentences.append(f"Without it, {case_in_words(problem, step.breaks_without)}.")
    return " ".join(sentences)


def asked(problem: CoverProblem) -> dict[str, str]:
    """The figures that say what the question was."""
    figures = {"People away": " to ".join(f"{n:,}" for n in _ends(_absences(problem)))}
    if problem.mix_names:
        return figures | {"Work": words.counted(len(problem.mixes), f"past {unit(problem)}")}
    if counts_hours(problem):
        return figures | {"Work": words.hours(problem.planned_hours)}
    return figures


def _ends(counts: list[int]) -> list[int]:
    return sorted({counts[0], counts[-1]})
