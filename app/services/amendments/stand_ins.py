"""Who could be put on a published shift, best first, and why the others cannot."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from pydantic import Field
from sqlalchemy import select

from app.db.models.amendments import AmendedShift, Amendment
from app.db.models.matrix import Worker
from app.problems.base import Record
from app.problems.roster.result import RuleNote
from app.services import workers
from app.services.access import Access
from app.services.amendments import open_shifts
from app.services.amendments.judging import Judge
from app.services.amendments.steps import Board, Step
from app.services.amendments.terms import NOTICEABLE_HOURS, Slot, shift_label
from app.services.roster import balances
from app.services.today.duty import Away, wall_clock

_AS_GOOD = 0.1
"""Of the shift's length. Of people who mend this nearly as much, hours and fairness decide."""
_RECENT = dt.timedelta(days=90)


class StandIn(Record):
    worker: str
    moves_from: str | None = Field(description="Their shift of that day, which then is open.")
    less_hours_short: float | None = Field(description="Null for those who break a rule.")
    mostly_in: str | None = Field(description="The task that gains most.")
    fills: list[str] = Field(description="The tasks of the open posts that they fill.")
    balance_hours: float | None = Field(description="Beyond their contract by the roster's end.")
    stood_in: int = Field(description="How often, in the 90 days before the shift and after it.")
    broken: list[str]
    unmet: list[str]


class Unable(Record):
    worker: str
    reason: str


class StandIns(Record):
    date: dt.date
    shift: str
    on_duty: list[str]
    open_shifts: list[int] = Field(description="Their ids.")
    hours_short: float = Field(description="Expected, as the shift now stands.")
    open_posts: list[str] = Field(description="Their tasks.")
    ranked: list[StandIn] = Field(description="They keep every work rule. The best comes first.")
    against_rules: list[StandIn] = Field(description="Free, but they would break a rule.")
    unable: list[Unable]


@dataclass(frozen=True)
class _Tried:
    found: StandIn
    mends: tuple[int, int, int]
    """Rules of the team, posts, and preferences of the team."""
    worth: float
    """The hours mended, weighted by their tasks' priority or revenue."""


def rank(judge: Judge, slot: Slot, fills: int | None = None) -> StandIns:
    """Someone on another shift that day is offered if moving them helps more than it hurts."""
    judge.access.require("planner")
    access, board = judge.access, Board(judge.access, [slot.date])
    duty, clock = board.duty(slot), wall_clock(access.team)
    view, times = judge.view(duty.roster), duty.shift.on(duty.day)
    places = [
        row for row in open_shifts.rows(access, duty.day, duty.day) if row.shift == slot.shift
    ]
    breaks = next((row.breaks for row in places if fills in (None, row.id)), ())
    people, away = (
        workers.listing(access),
        Away(access, duty.day, duty.day).during(duty.day, duty.shift),
    )
    unable, options = {}, dict[Worker, list[Step]]()
    for person in (person for person in people if person.id not in duty.worker_ids):
        on = Step(person, duty.roster, duty.day, duty.shift, on=True, breaks=breaks)
        other = board.clash(person, duty.day, times)
        if person.id in away:
            unable[person.name] = "On leave or unavailable."
            continue
        if other:
            unable[person.name] = f"Works {shift_label(other.shift.name, other.day)}."
        if not other:
            options[person] = [on]
        elif other.day == duty.day and other.shift.on(other.day).start > clock:
            options[person] = [board.step(person, other, on=False), on]

    names = [person.name for person in options]
    own = judge.own_rules([step for steps in options.values() for step in steps], names)
    broken, unmet = _by_person(own.broken), _by_person(own.unmet)
    hours = balances.on(access, duty.roster.last + dt.timedelta(1))
    stood_in, problem = _stood_in(access, duty.day), view.problem
    weights = np.array(problem.rates) / (np.mean(problem.rates) or 1)
    here = frozenset({(duty.day, duty.shift)})
    short_in, rules_in = cache(view.hours_short), cache(view.team_rules)

    def attempt(person: Worker, steps: list[Step]) -> _Tried:
        shifts, then = frozenset((step.day, step.shift) for step in steps), view.after(steps)
        had, has = rules_in(shifts), then.team_rules(shifts)
        worse, better = has.worse_than(had), had.worse_than(has)
        breaks_rules = _messages(broken[person.name] + worse.broken)
        less = None
        if not breaks_rules:
            placed = view.after([view.with_breaks(step) for step in steps])
            less = short_in(shifts) - placed.hours_short(shifts)
        helps = less is not None and less.max() >= NOTICEABLE_HOURS
        found = StandIn(
            worker=person.name,
            moves_from=steps[0].shift.name if steps[1:] else None,
            less_hours_short=None if less is None else less.sum(),
            mostly_in=problem.task_names[less.argmax()] if less is not None and helps else None,
            fills=[post.task for post in better.open_posts],
            balance_hours=None if person.contract_hours is None else hours[person.id],
            stood_in=stood_in[person.id],
            broken=breaks_rules,
            unmet=_messages(unmet[person.name] + worse.unmet),
        )
        posts = len(better.open_posts) - len(worse.open_posts)
        mends = len(better.broken), posts, len(better.unmet) - len(worse.unmet)
        return _Tried(found, mends, 0 if less is None else float(less @ weights))

    tried, nearly = [], _AS_GOOD * duty.shift.hours
    for person, steps in options.items():
        if steps[1:] and broken[person.name]:
            continue
        one = attempt(person, steps)
        if not steps[1:] or (not one.found.broken and (*one.mends, one.worth) > (0, 0, 0, nearly)):
            tried.append(one)
            unable.pop(person.name, None)
    breakers = [one for one in tried if one.found.broken]
    breakers.sort(key=lambda one: (len(one.found.broken), not one.found.fills, _turn(one, 1)))
    return StandIns(
        date=duty.day,
        shift=slot.shift,
        on_duty=[person.name for person in people if person.id in duty.worker_ids],
        open_shifts=[row.id for row in places],
        hours_short=short_in(here).sum(),
        open_posts=[post.task for post in rules_in(here).open_posts],
        ranked=list(_in_order([one for one in tried if not one.found.broken], duty.shift.hours)),
        against_rules=[one.found for one in breakers],
        unable=[Unable(worker=name, reason=reason) for name, reason in unable.items()],
    )


def _in_order(tried: list[_Tried], length: float) -> Iterator[StandIn]:
    """By posts, then by shortage. Among those who are about as good as the best left, by turn."""
    while tried:
        best = max(tried, key=lambda one: (one.mends, one.worth))
        least = best.worth - _AS_GOOD * length
        alike = [one for one in tried if one.mends == best.mends and one.worth >= least]
        yield from (one.found for one in sorted(alike, key=lambda one: _turn(one, length)))
        tried = [one for one in tried if one not in alike]


def _turn(one: _Tried, length: float) -> tuple[float, ...]:
    """Someone who is off, then who owes most in whole shifts, then whom it is fairest to ask."""
    found, balance = one.found, one.found.balance_hours or 0
    owed = round(balance / length)
    return bool(found.moves_from), owed, len(found.unmet), found.stood_in, balance, -one.worth


def _by_person(notes: Sequence[RuleNote]) -> dict[str | None, list[RuleNote]]:
    found = defaultdict(list)
    for note in notes:
        found[note.worker].append(note)
    return found


def _messages(notes: Sequence[RuleNote]) -> list[str]:
    return [note.message for note in notes]


def _stood_in(access: Access, day: dt.date) -> Counter[int | None]:
    query = select(AmendedShift.worker_id).filter_by(team_id=access.team.id, kind="on")
    query = query.where(AmendedShift.undone_at.is_(None), AmendedShift.date >= day - _RECENT)
    return Counter(access.db.scalars(query.join(Amendment).where(Amendment.reason == "stand-in")))


def keeping_rules(
    access: Access, day: dt.date, shifts: Mapping[str, Sequence[str]]
) -> dict[str, str]:
    """By name: the first of their shifts that each can be added to without breaking any rule."""
    judge, board, away = Judge(access), Board(access, [day]), Away(access, day, day)
    people, kept = {person.name: person for person in workers.listing(access)}, dict[str, str]()
    for choice in range(max(map(len, shifts.values()), default=0)):
        steps = []
        for name in (n for n in shifts if n in people and n not in kept and shifts[n][choice:]):
            duty = board.duty(Slot(date=day, shift=shifts[name][choice]))
            step = board.step(people[name], duty, on=True)
            is_busy = board.clash(step.worker, day, step.times)
            steps += [] if is_busy or step.worker.id in away.during(day, duty.shift) else [step]
        own = judge.own_rules(steps, [step.worker.name for step in steps])
        out = {note.worker for note in own.broken}
        for step in (step for step in steps if step.worker.name not in out):
            view, shift = judge.view(step.roster), {(day, step.shift)}
            if not view.after([step]).team_rules(shift).worse_than(view.team_rules(shift)).broken:
                kept[step.worker.name] = step.shift.name
    return kept
