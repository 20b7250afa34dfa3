"""What is wrong with a roster, in the order and the words in which a manager wants it."""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import Literal

from pydantic import Field

from app import words
from app.checks.roster import Review
from app.problems.base import Record
from app.problems.roster.curves import Curves, clock
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import OnDuty, Outlook, RosterResult, RuleNote, Tally

_WORTH_NAMING = 0.25
"""People short on average. Uncertain demand leaves nearly every shift short by less."""
_MOST_CONFLICTING = 12
_PREFERRED = re.compile(r" \(preferred: (.*)\)\.$")
_TITLES = {
    "wish": "Wishes",
    "closed": "Nobody at work while closed",
    "closed_holiday": "A closed holiday off",
    "fair_holidays": "A fair share of holidays",
    "fair_nights": "A fair share of nights",
    "fair_weekends": "A fair share of weekends",
    "contract_hours": "Hours close to the contract",
}


class ShortShift(Record):
    date: dt.date
    shift: str = Field(description="Against demand in intervals: the times, on any shift.")
    period: int = Field(description="For such times, the first of their day.")
    task: str | None = Field(description="Null where the shift lacks people of any kind.")
    people: float = Field(description="Against demand, this is a mean over the scenarios.")
    against: Literal["headcount", "post", "demand"]

    @property
    def when(self) -> tuple[dt.date, str]:
        return self.date, self.shift

    @property
    def text(self) -> str:
        what = f" for {self.task}" if self.task else ""
        return f"{self.shift} on {words.short_day(self.date)} ({words.people(self.people)}{what})"


def short_shifts(
    problem: RosterProblem, on_duty: OnDuty, outlook: Outlook, review: Review
) -> list[ShortShift]:
    """In order of time."""
    horizon = problem.horizon
    found: list[tuple[int, str | None, float, Literal["headcount", "post", "demand"]]] = []
    worked = {name: set(periods) for name, periods in on_duty.items()}
    lacks: dict[tuple[int, frozenset[str]], int] = defaultdict(int)
    for count in problem.headcounts:
        counted = [
            worked.get(name, ()) for name in (worked if count.workers is None else count.workers)
        ]
        for period in count.periods:
            lacking = (count.min or 0) - sum(period in own for own in counted)
            key = period, frozenset(count.workers or ())
            lacks[key] = max(lacks[key], lacking)
    found += [(period, None, lack, "headcount") for (period, _), lack in lacks.items() if lack]
    found += [(post.period, post.task, post.people, "post") for post in review.open_posts]
    for task, series in () if problem.interval else outlook.short.items():
        found += [
            (p, task, lack, "demand") for p, lack in enumerate(series) if lack >= _WORTH_NAMING
        ]
    shifts = [
        ShortShift(
            date=horizon.date_of(period // horizon.shifts),
            shift=horizon.calendar.shifts[period % horizon.shifts].name,
            period=period,
            task=task,
            people=people,
            against=against,
        )
        for period, task, people, against in sorted(found, key=lambda entry: entry[0])
    ]
    return sorted([*shifts, *_short_hours(problem, outlook)], key=lambda short: short.date)


def _short_hours(problem: RosterProblem, outlook: Outlook) -> Iterator[ShortShift]:
    """Each run of short intervals within a day, with its largest lack. Not for queues."""
    if not (step := problem.interval):
        return
    queues = Curves(problem, outlook).queues
    per_day, runs = 1440 // step, []
    for task, series in outlook.short.items():
        named = (n for n, lack in enumerate(series) if lack >= _WORTH_NAMING)
        for _, run in groupby(enumerate(named), lambda at: (at[1] - at[0], at[1] // per_day)):
            own = [interval for _, interval in run]
            runs += [] if task in queues else [(own[0], own[-1] + 1, task)]
    for first, end, task in sorted(runs):
        yield ShortShift(
            date=problem.horizon.date_of(first // per_day),
            shift=f"{clock(first * step)} to {clock(end * step)}",
            period=first // per_day * problem.horizon.shifts,
            task=task,
            people=max(outlook.short[task][first:end]),
            against="demand",
        )


def by_preference(unmet: Iterable[RuleNote]) -> dict[str, list[str]]:
    """Each preference with the cases that miss it, the most missed first."""
    groups = defaultdict(list)
    for note in unmet:
        if stated := _PREFERRED.search(note.message):
            title = stated[1][0].upper() + stated[1][1:]
            groups[title].append(f"{note.message[: stated.start()]}.")
        else:
            groups[_TITLES.get(note.rule, "Other preferences")].append(note.message)
    return dict(sorted(groups.items(), key=lambda group: -len(group[1])))


def conflict_in_short(conflict: list[RuleNote]) -> list[tuple[RuleNote, int]]:
    """Of many rules, the first of each kind, with how many more there are."""
    if len(conflict) <= _MOST_CONFLICTING:
        return [(note, 0) for note in conflict]
    kinds = defaultdict(list)
    for note in conflict:
        kinds[note.rule].append(note)
    return [(first, len(rest)) for first, *rest in kinds.values()]


def counts(tallies: Mapping[str, Tally], has_nights: bool) -> Iterator[tuple[str, str]]:
    """Labelled figures for the whole team."""
    labels = {"lone_days": "Lone working days", "lone_days_off": "Lone days off"}
    labels |= {"lone_nights": "Lone nights"} if has_nights else {}
    labels |= {"quick_turnarounds": "Quick turnarounds", "split_weekends": "Split weekends"}
    for name, label in labels.items():
        yield label, words.number(sum(getattr(tally, name) for tally in tallies.values()))
    balances = [t.balance_hours for t in tallies.values() if t.balance_hours is not None]
    if balances:
        low, high = words.signed(min(balances)), words.signed(max(balances))
        yield "Hours against contract", low if low == high else f"{low} to {high}"


def unused_hours(problem: RosterProblem) -> Iterator[str]:
    if names := [
        w.name for w in problem.workers if w.hours is not None and w.contract_hours is None
    ]:
        yield f"This roster ignores the hours entered for {words.listed(names, 3)}."


def gap(result: RosterResult) -> float | None:
    """The most by which the cost can fall, as a share of it. Old results do not say."""
    if result.cost is None or result.cost_bound is None:
        return None
    return max(0, 1 - result.cost_bound / result.cost) if result.cost > 0 else 0


def cut_short(result: RosterResult, stopped: bool) -> Iterator[str]:
    """A search plans its work to fit the time limit, and notes it if the clock ends it sooner."""
    if result.status != "feasible":
        return
    if stopped:
        yield "The search was stopped early, so there may be a better roster."
    elif any("cut short" in note for note in result.notes):
        yield "Time ran out before the search had finished, so there may be a better roster."
