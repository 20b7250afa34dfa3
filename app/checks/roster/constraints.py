"""The constraints of a roster document, each on one person's days."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from app import words
from app.checks.roster.people import Miss, Person, runs
from app.problems.roster.constraints import (
    Constraint,
    RestAfter,
    Rotation,
    Run,
    SteadyStarts,
    Succession,
    Total,
    WholeWeekends,
)
from app.problems.roster.wording import sentence


class _Breach(NamedTuple):
    units: int
    what: str
    """What happened and when, worded to follow the person's name."""
    days: Iterable[int]
    """To blame."""


def constraints(person: Person) -> Iterator[Miss]:
    for rule in (*person.team.problem.constraints, *person.worker.constraints):
        for units, what, days in _breaches(person, rule):
            periods, said = person.periods_on(days), sentence(rule)
            if rule.penalty is None:
                yield Miss(rule.type, f"{what} (the rule: {said})", periods, by=units, about=said)
            else:
                cost = units * rule.penalty * person.team.unit
                yield Miss(rule.type, f"{what} (preferred: {said})", periods, cost, about=said)


def _breaches(person: Person, rule: Constraint) -> Iterator[_Breach]:
    match rule:
        case Total():
            return _total(person, rule)
        case Run():
            return _run(person, rule)
        case Succession():
            return _succession(person, rule)
        case WholeWeekends():
            return _whole_weekends(person, rule)
        case RestAfter():
            return _rest_after(person, rule)
        case SteadyStarts():
            return _steady_starts(person, rule)
        case Rotation():
            return _rotation(person, rule)


def _total(person: Person, rule: Total) -> Iterator[_Breach]:
    """Neighbouring windows are charged one by one, and told once, by the worst of them."""
    counts, days = _counts(person, rule), person.team.horizon.days
    missed, known = {}, range(-(rule.within or 0), days + 1)
    sums = accumulate((counts.get(day, 0) for day in known), initial=0)
    until = dict(zip(known, sums, strict=False))
    for window, least in _windows(rule, days):
        total = until[window.stop] - until[window.start]
        before = until[0] - until[min(window.start, 0)]
        over = 0 if rule.max is None else total - max(rule.max, before)
        if (units := max(least - total, over)) > 0:
            missed[window.start] = (units, total, window, over > 0)
    for firsts in runs(missed):
        group = [missed[first] for first in firsts]
        _, total, window, too_many = max(group, key=lambda each: each[0])
        noun = rule.of.removesuffix("s")
        amount = words.hours(total / 60) if noun == "minute" else words.counted(total, noun)
        on = f" on {words.listed(rule.shifts)}" if rule.shifts else ""
        stretch = range(firsts.start, max(each.stop for _, _, each, _ in group))
        blamed = {day for day in stretch if counts.get(day) or not too_many}
        if rule.of == "weekends" and too_many:
            blamed = {d for end in person.team.horizon.weekends if end[0] in blamed for d in end}
        what = f"works {amount}{on} {_during(person, window)}"
        yield _Breach(sum(each[0] for each in group), what, blamed)


def _windows(rule: Total, days: int) -> list[tuple[range, int]]:
    """The days of each, and the least that it is held to."""
    within, least = rule.within or days, rule.min or 0
    windows = [(range(first, first + within), least) for first in range(days - within + 1)]
    if within > days:
        windows = [(range(days), 0)]
    if rule.reach_back and rule.within:
        windows += [(range(end - within, end), 0) for end in range(1, min(within, days + 1))]
    return windows


def _counts(person: Person, rule: Total) -> Counter[int]:
    """What each day adds to the total. A weekend is counted on its first day."""
    counts: Counter[int] = Counter()
    if rule.of == "weekends":
        worked = person.days_on(rule.shifts)
        for weekend in person.team.horizon.weekends + _earlier_weekends(person):
            counts[weekend[0]] = int(not worked.isdisjoint(weekend))
    else:
        for duty in person.earlier + person.duties:
            if rule.shifts is None or duty.shift in rule.shifts:
                counts[duty.day] += duty.paid_minutes if rule.of == "minutes" else 1
    return counts


def _earlier_weekends(person: Person) -> list[list[int]]:
    """The days of each weekend that lies wholly before the roster and that they worked."""
    horizon = person.team.horizon
    firsts = {
        duty.day - (duty.start.weekday() - horizon.calendar.weekend_start) % 7
        for duty in person.earlier
        if horizon.is_weekend(duty.day)
    }
    weekends = [list(filter(horizon.is_weekend, range(first, first + 7))) for first in firsts]
    return [weekend for weekend in weekends if weekend[-1] < 0]


def _run(person: Person, rule: Run) -> Iterator[_Breach]:
    first, end, on = person.first_known_day, person.team.horizon.days, person.days_on(rule.shifts)
    for run in runs(on if rule.of == "work" else set(range(first, end)) - on):
        may_be_longer = run.stop == end or (
            run.start == first and (rule.of == "rest" or not person.earlier)
        )
        if rule.max is not None and (beyond := [day for day in run[rule.max :] if day >= 0]):
            yield _Breach(len(beyond), _told(person, rule, run), run)
        if rule.min and len(run) < rule.min and run.stop >= 0 and not may_be_longer:
            yield _Breach(rule.min - len(run), _told(person, rule, run), run if run.stop else [0])


def _told(person: Person, rule: Run, run: range) -> str:
    shifts = words.listed(rule.shifts or [])
    days = f"{len(run)} days in a row" if len(run) > 1 else "a single day"
    if rule.of == "work":
        what = f"works {shifts} on {days}" if shifts else f"works {days}"
    else:
        what = f"has {days} without {shifts}" if shifts else f"is off for {days}"
    return f"{what} {_during(person, run)}"


def _succession(person: Person, rule: Succession) -> Iterator[_Breach]:
    after, label = person.days_on(rule.after), person.team.horizon.label
    for day, shift in {d.day: d.shift for d in person.duties if d.shift in rule.not_}.items():
        if causes := after.intersection(range(day - rule.days, day)):
            cause = max(causes)
            what = f"works {shift} on {label(day)} after {_shift(person, cause)} on {label(cause)}"
            yield _Breach(1, what, [cause, day])


def _whole_weekends(person: Person, rule: WholeWeekends) -> Iterator[_Breach]:
    horizon, on = person.team.horizon, person.days_on(rule.shifts)
    for weekend in horizon.weekends:
        worked = [day for day in weekend if day in on]
        if len(weekend) == len(horizon.calendar.weekend) and 0 < len(worked) < len(weekend):
            shifts = f"{words.listed(rule.shifts)} on " if rule.shifts else ""
            days = words.listed(map(horizon.label, worked))
            yield _Breach(1, f"works {shifts}only {days} of that weekend", weekend)


def _rest_after(person: Person, rule: RestAfter) -> Iterator[_Breach]:
    label, uncharged = person.team.horizon.label, {duty.day for duty in person.duties}
    for run in reversed(runs(person.days_on(rule.shifts))):
        if worked := sorted(uncharged.intersection(range(run.stop, run.stop + rule.days))):
            uncharged.difference_update(worked)
            days, last = words.listed(map(label, worked)), run[-1]
            what = f"works {days} after {_shift(person, last)} on {label(last)}"
            yield _Breach(len(worked), what, [last, *worked])


def _steady_starts(person: Person, rule: SteadyStarts) -> Iterator[_Breach]:
    starts = {duty.day: duty.start for duty in person.earlier + person.duties}
    for day, start in starts.items():
        if day >= 0 and (before := starts.get(day - 1)):
            moved = 60 * (start.hour - before.hour) + start.minute - before.minute
            if abs(moved) > rule.minutes:
                when = person.team.horizon.label(day)
                what = f"starts at {start:%H:%M} on {when} and at {before:%H:%M} the day before"
                yield _Breach(1, what, [day - 1, day])


def _rotation(person: Person, rule: Rotation) -> Iterator[_Breach]:
    horizon, different = person.team.horizon, []
    for day in range(horizon.days):
        shift = rule.days[(horizon.date_of(day) - rule.start).days % len(rule.days)]
        periods = horizon.periods(day)
        expected = {p for p in periods if person.team.duties[p].shift == shift} - person.on_leave
        if person.periods.intersection(periods) != expected:
            different.append(day)
    for run in runs(different):
        yield _Breach(len(run), f"leaves the pattern {_during(person, run)}", run)


def _shift(person: Person, day: int) -> str | None:
    return next(d.shift for d in person.earlier + person.duties if d.day == day and d.shift)


def _during(person: Person, days: range) -> str:
    first, last = map(person.team.horizon.label, (days[0], days[-1]))
    return f"on {first}" if len(days) == 1 else f"from {first} to {last}"
