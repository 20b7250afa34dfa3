"""Why a person is not on another shift: each other choice for their day is tried and judged."""

import datetime as dt
from collections.abc import Iterable
from typing import Literal

from pydantic import Field

from app import words
from app.checks.roster import Review, review
from app.errors import Invalid
from app.problems.base import Record
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import Outlook, RuleNote, Service
from app.services.roster.sheet import Sheet
from app.solvers.roster.judge import rejudge

_SAME = 0.02
"""Of what one person short for a shift costs."""
_NOTICEABLE_HOURS = 0.05
_MOST_REASONS = 3
_MOST_TRIED, _MOST_TRIED_IN_INTERVALS = 12, 5
_NOTICEABLE_SHARE = 0.005
Verdict = Literal["breaks-a-rule", "worse", "as-good", "better"]


class Alternative(Record):
    shift: str | None = Field(description="Null for a day off.")
    verdict: Verdict
    reasons: list[str]
    broken: list[RuleNote] = Field(description="The rules that the change would break.")
    unmet: list[RuleNote] = Field(description="The preferences that it would miss.")
    more_hours_short: float
    more_cost: float = Field(description="In units of one person short for a shift.")


class Explanation(Record):
    """Each alternative changes this one day of this one person, and nothing else."""

    worker: str
    date: dt.date
    shift: str | None
    alternatives: list[Alternative]
    untried: int = Field(default=0, description="Of many shifts, only the most alike are tried.")


def explain(sheet: Sheet, worker: str, date: dt.date) -> Explanation:
    table = sheet.timetable
    if worker not in {person.name for person in sheet.problem.workers} & set(sheet.on_duty):
        raise Invalid(f"This roster is not planned for anyone named “{worker}”.", "worker")
    if date not in table.days:
        dates = f"{words.short_day(table.days[0])} to {words.day(table.days[-1])}"
        raise Invalid(f"This roster runs from {dates}.", "date")
    day = table.days.index(date)
    today = sheet.problem.horizon.periods(day)
    names: dict[int | None, str | None] = {
        period: shift.name for period, shift in zip(today, table.shifts, strict=True)
    }
    names[None] = None
    had = next((period for period in sheet.on_duty[worker] if period in today), None)
    before = review(sheet.problem, sheet.on_duty, [worker])
    others = [period for period in today if period != had]
    hours = sheet.problem.horizon.elapsed
    own = hours[today[len(today) // 2] if had is None else had]
    others.sort(key=lambda p: abs(hours[p][0] - own[0]) + abs(hours[p][1] - own[1]))
    alike = sorted(others[: _MOST_TRIED_IN_INTERVALS if sheet.problem.interval else _MOST_TRIED])
    service: dict[str, Service] = {}
    tried = [
        _try(sheet, before, service, worker, day, had, period, names[period])
        for period in (*alike, None)
        if period != had
    ]
    untried = len(others) - len(alike)
    return Explanation(
        worker=worker, date=date, shift=names[had], alternatives=tried, untried=untried
    )


def _try(
    sheet: Sheet,
    before: Review,
    service: dict[str, Service],
    worker: str,
    day: int,
    had: int | None,
    has: int | None,
    name: str | None,
) -> Alternative:
    """`service` is that of the roster as it is: the first try simulates it for the others."""
    problem = sheet.problem
    changed = sheet.with_day(worker, day, None if has is None else has % problem.horizon.shifts)
    after = changed.review
    # Judged both ways on today's scenarios, since a published roster keeps those of its day.
    then = changed.outlook
    back = then.model_copy(update={"service": {}}) if service else then
    now = rejudge(problem, back, changed.on_duty, sheet.on_duty, changed.breaks, sheet.breaks)
    service |= now.service
    now.service = service
    more_short = then.hours_short - now.hours_short
    more_paid = changed.timetable.hours(worker) - sheet.timetable.hours(worker)
    by_hours = problem.goal == "service"
    more = more_paid if by_hours else _shortage_cost(sheet, then) - _shortage_cost(sheet, now)
    more += after.penalty + after.tour_cost - before.penalty - before.tour_cost
    more /= problem.unit

    worse = after.worse_than(before)
    broken, unmet = worse.broken, worse.unmet
    better = before.worse_than(after)
    eased = better.broken
    costs = [*_emptied(sheet, had, now, then, worse), *_messages(unmet)]
    gains = [f"It helps with this: {text}" for text in _messages(better.unmet)]
    if more_short <= -_NOTICEABLE_HOURS:
        gains.insert(0, f"The expected shortage falls by {words.hours(-more_short)}.")
    if by_hours and more_paid:
        told = f"It takes {words.hours(abs(more_paid))} {'more' if more_paid > 0 else 'less'}."
        (costs if more_paid > 0 else gains).insert(0, told)
    falls, rises = _against_targets(problem, day, now, then)

    verdict: Verdict
    if broken:
        verdict, reasons = "breaks-a-rule", _messages(broken)
    elif eased:
        verdict, reasons = "better", [f"It helps with this: {text}" for text in _messages(eased)]
    elif falls or rises:
        verdict, reasons = ("worse", falls) if falls else ("better", rises)
    elif more < -_SAME:
        verdict, reasons = "better", gains or ["It comes nearer to what people prefer."]
    elif more > _SAME:
        verdict, reasons = "worse", costs or [_other_cost(sheet, before, after, has)]
    else:
        verdict, reasons = "as-good", [*costs[:1], *gains[:1]] if costs and gains else []
    return Alternative(
        shift=name,
        verdict=verdict,
        reasons=reasons[:_MOST_REASONS],
        broken=broken,
        unmet=unmet,
        more_hours_short=more_short,
        more_cost=more,
    )


def _against_targets(
    problem: RosterProblem, day: int, now: Outlook, then: Outlook
) -> tuple[list[str], list[str]]:
    """The queues that fall to or rise from below their target that day, by more than chance."""
    falls, rises = [], []
    for task in problem.tasks:
        if task.queue and task.name in now.service:
            old, new = (one.service[task.name].in_time_by_day[day] or 0 for one in (now, then))
            told = f"from {words.percent(old, 1)} to {words.percent(new, 1)} answered in time."
            if new < min(task.queue.target, old - _NOTICEABLE_SHARE * (old < task.queue.target)):
                falls.append(f"{task.name} falls {told}")
            elif old < min(task.queue.target, new - _NOTICEABLE_SHARE):
                rises.append(f"{task.name} rises {told}")
    return falls, rises


def _shortage_cost(sheet: Sheet, outlook: Outlook) -> float:
    """Less a constant."""
    problem = sheet.problem
    if problem.goal == "served":
        weights = problem.period_weights
        return sum(
            task.weight * people * weight
            for task in problem.tasks
            for people, weight in zip(outlook.short.get(task.name, ()), weights, strict=False)
        )
    return -(outlook.sales if problem.goal == "revenue" else outlook.utility)


def _emptied(
    sheet: Sheet, had: int | None, now: Outlook, then: Outlook, worse: Review
) -> Iterable[str]:
    """What the shift that they would leave then lacks."""
    if had is None:
        return
    problem, label = sheet.problem, sheet.problem.horizon.labels[had]
    served = problem.horizon.intervals(had) if problem.interval else [had]
    hours = problem.interval / 60 if problem.interval else problem.period_hours[had]
    for post in worse.open_posts:
        if post.period == had:
            yield f"{label} has an open post for {post.task}."
    rise = {
        task: sum(then.short[task][n] - now.short[task][n] for n in served) for task in now.short
    }
    if (more := hours * sum(rise.values())) >= _NOTICEABLE_HOURS:
        task = max(rise, key=rise.__getitem__)
        yield f"{label} is {words.hours(more)} shorter on average, most of all in {task}."


def _other_cost(sheet: Sheet, before: Review, after: Review, has: int | None) -> str:
    if after.tour_cost > before.tour_cost:
        return "It means a dearer weekly pattern."
    if sheet.problem.replan:
        return "It is one more change to the roster that is being re-planned."
    if has is not None:
        return f"{sheet.problem.horizon.labels[has]} has too little work for one more person."
    return "The shift is then a little shorter."


def _messages(notes: Iterable[RuleNote]) -> list[str]:
    return [note.message for note in notes]
