"""A proposal as single steps, each held against the rosters as they stand."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from app import words
from app.db.models.amendments import AmendedShift
from app.db.models.matrix import Worker
from app.db.models.rosters import Roster
from app.errors import Conflict, Invalid
from app.forecast.periods import Period, Shift
from app.problems.roster.terms import DateRange
from app.services import workers
from app.services.access import Access
from app.services.amendments import open_shifts
from app.services.amendments.terms import Proposal, Slot, Turn, shift_label
from app.services.roster import published
from app.services.roster.published import Duty
from app.services.today.duty import Away

_DAY = dt.timedelta(1)


@dataclass(frozen=True, eq=False)
class Step:
    """One person on or off one shift."""

    worker: Worker
    roster: Roster
    day: dt.date
    shift: Shift
    on: bool
    for_leave: bool = False
    """A shift that is missed for leave still counts towards the contract."""
    breaks: Sequence[int] = ()
    """Minutes after the start. Without any, they are placed where the person is least missed."""
    fills: "AmendedShift | Step | None" = None

    @property
    def times(self) -> Period:
        return self.shift.on(self.day)

    @property
    def label(self) -> str:
        return shift_label(self.shift.name, self.day)

    @property
    def more_hours(self) -> float:
        """What it adds to their balance."""
        hours = 0 if self.for_leave else self.shift.stated.paid_minutes / 60
        return hours if self.on else -hours

    @property
    def turn(self) -> Turn:
        return Turn(worker=self.worker.name, date=self.day, shift=self.shift.name)


def overlap(one: Period, other: Period) -> bool:
    return one.start < other.end and other.start < one.end


class Board:
    """Who is on which published shift on some days, and on the days next to them."""

    def __init__(self, access: Access, days: Iterable[dt.date]) -> None:
        first, *_, last = sorted([*days] * 2)
        self.access, self.first, self.last = access, first - _DAY, last + _DAY
        self.duties = published.duties(access, self.first, self.last)
        self._named = {(duty.day, duty.shift.name): duty for duty in self.duties}
        self.held = {(key, duty.day): duty for duty in self.duties for key in duty.worker_ids}
        """By worker id and day. `take` keeps it up to date."""

    def duty(self, slot: Slot, *place: str | int) -> Duty:
        if found := self._named.get((slot.date, slot.shift)):
            return found
        if any(duty.day == slot.date for duty in self.duties):
            raise Invalid(f"That day has no shift named “{slot.shift}”.", *place, "shift")
        raise Conflict(f"No roster is published for {words.day(slot.date)}.")

    def step(self, worker: Worker, duty: Duty, *, on: bool, for_leave: bool = False) -> Step:
        breaks = () if on else duty.break_starts.get(worker.id, ())
        return Step(worker, duty.roster, duty.day, duty.shift, on, for_leave, breaks)

    def clash(self, worker: Worker, day: dt.date, times: Period) -> Duty | None:
        """A shift of a day next to it at the same time, or else their other shift of that day."""
        near = (self.held.get((worker.id, other)) for other in (day - _DAY, day + _DAY))
        at_once = (duty for duty in near if duty and overlap(duty.shift.on(duty.day), times))
        return next(at_once, self.held.get((worker.id, day)))

    def take(self, step: Step) -> Step:
        """Refuse it unless the shifts are as it expects."""
        name, key = step.worker.name, (step.worker.id, step.day)
        duty = self._named[step.day, step.shift.name]
        if not step.on:
            if self.held.pop(key, None) is not duty:
                raise Conflict(f"{name} is not on {step.label} any more.")
        elif other := self.clash(step.worker, step.day, step.times):
            raise Conflict(f"{name} already works {shift_label(other.shift.name, other.day)}.")
        else:
            self.held[key] = duty
        return step


def of(access: Access, proposal: Proposal) -> list[Step]:
    """Off first, then on. Whoever fills a place takes over its breaks."""
    spell = proposal.leave
    days = [turn.date for turn in proposal.off + proposal.on]
    days += [spell.first, spell.last] if spell else []
    if not days:
        return []
    board, people = Board(access, days), {w.name: w for w in workers.listing(access, archived=None)}

    def person(name: str, *place: str | int) -> Worker:
        if name not in people:
            raise Invalid(f"There is no person named “{name}”.", *place, "worker")
        return people[name]

    steps = [
        board.take(board.step(person(t.worker, "off", n), board.duty(t, "off", n), on=False))
        for n, t in enumerate(proposal.off)
    ]
    if spell:
        steps += map(board.take, _touched(board, person(spell.worker, "leave"), spell))
    away = Away(access, board.first, board.last)
    places: list[AmendedShift | Step] = [*steps, *open_shifts.rows(access, board.first, board.last)]
    for number, turn in enumerate(proposal.on):
        worker = person(turn.worker, "on", number)
        step = board.step(worker, board.duty(turn, "on", number), on=True)
        if worker.archived:
            raise Conflict(f"{worker.name} is archived.")
        asks = spell and spell.worker == worker.name and overlap(Period(*spell.span), step.times)
        if asks or worker.id in away.during(step.day, step.shift):
            raise Conflict(f"{worker.name} is on leave or unavailable during {step.label}.")
        place = next((place for place in places if _is_for(place, turn)), None)
        if place:
            places.remove(place)
            step = replace(step, fills=place, breaks=place.breaks)
        elif turn.fills:
            raise Conflict(f"{step.label} is not open any more.")
        steps.append(board.take(step))
    return steps


def _touched(board: Board, worker: Worker, spell: DateRange) -> Iterator[Step]:
    for duty in board.duties:
        is_theirs = board.held.get((worker.id, duty.day)) is duty
        if is_theirs and overlap(Period(*spell.span), duty.shift.on(duty.day)):
            yield board.step(worker, duty, on=False, for_leave=True)


def _is_for(place: AmendedShift | Step, turn: Turn) -> bool:
    if isinstance(place, Step):
        return not turn.fills and (place.day, place.shift.name) == (turn.date, turn.shift)
    return turn.fills in (None, place.id) and (place.date, place.shift) == (turn.date, turn.shift)
