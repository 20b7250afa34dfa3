"""Schedules without a search: the most urgent training takes the earliest slot that is free."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from app.solvers.schedule.shortfalls import Shortfalls
from app.solvers.schedule.slots import Resource, Schedule, Slot, Slots
from app.solvers.stop import Stop


class Board:
    """A schedule in the making."""

    def __init__(self, slots: Slots, schedule: Schedule) -> None:
        self.slots = slots
        self.schedule: dict[int, Slot] = {}
        self._used: Counter[tuple[Resource, int]] = Counter()
        for slot in schedule.values():
            self.put(slot)

    def put(self, slot: Slot) -> None:
        self.schedule[slot.training] = slot
        self._used.update(dict(slot.loads))

    def take(self, training: int) -> Slot:
        slot = self.schedule.pop(training)
        self._used.subtract(dict(slot.loads))
        return slot

    def has_room(self, slot: Slot) -> bool:
        return all(self._used[key] + load <= self.slots.spare(key[0]) for key, load in slot.loads)

    def best_slot(self, training: int) -> Slot | None:
        held, best = self.slots.held(self.schedule), None
        least = self.slots.least_penalty(training)
        for slot in self.slots.of(training):
            if best and best.penalty == least and slot.weeks[0] > best.weeks[-1]:
                break
            is_better = not best or slot.rank < best.rank
            if is_better and self.has_room(slot) and all(held[need] for need in slot.relies_on):
                best = slot
        return best

    def place(self, training: int) -> None:
        """After the prerequisites that the learner is still to be taught."""
        if training in self.schedule:
            return
        learner = self.slots.problem.trainings[training].worker
        for task in self.slots.prerequisites(training):
            if (cell := self.slots.cells.get((learner, task), self.slots.count)) < self.slots.count:
                self.place(cell)
        if slot := self.best_slot(training):
            self.put(slot)


def complete(slots: Slots, short: Shortfalls, begun: Schedule, stop: Stop) -> Schedule:
    return fill(slots, begun, list(_by_urgency(slots, short, begun, stop)))


def fill(slots: Slots, begun: Schedule, order: Sequence[int]) -> Schedule:
    """Add what is missing and fits. A training may have to wait for its teacher's own."""
    board = Board(slots, begun)
    while True:
        placed = len(board.schedule)
        for training in order:
            board.place(training)
        if len(board.schedule) == placed:
            return board.schedule


def _by_urgency(slots: Slots, short: Shortfalls, begun: Schedule, stop: Stop) -> Iterator[int]:
    """What is under way, then renewals, then whatever eases the worst cases most per hour."""
    trainings = slots.problem.trainings
    left = [training for training in range(slots.count) if training not in begun]
    due = [training for training in left if trainings[training].begun or slots.lapses[training]]
    yield from sorted(due, key=lambda t: (not trainings[t].begun, slots.lapses[t]))
    left = [training for training in left if training not in due]
    held, softness = np.ones(len(slots.cells), dtype=bool), slots.problem.hours_per_holder / 2
    held[left] = False
    while left:
        tried = np.tile(held[:, None], 1 + len(left))
        tried[left, range(1, 1 + len(left))] = True
        # A soft maximum, so that easing one of several equally bad cases counts too.
        rows = (term.by_row(tried).clip(0) * term.weight / softness for term in short.terms)
        pain = np.sum([np.logaddexp.reduce(each, initial=0) for each in rows], axis=0)
        eased = (pain[0] - pain[1:]) / [trainings[training].hours for training in left]
        ranked = [left[index] for index in np.argsort(-eased, kind="stable")]
        for training in ranked if stop.due else ranked[:1]:
            left.remove(training)
            held[training] = True
            yield training


def tidy(slots: Slots, short: Shortfalls, schedule: Schedule) -> Schedule:
    """Move each training as early as it can go, where that does no harm."""
    board, cost = Board(slots, schedule), short.weekly(slots.held(schedule)).sum()
    for training in sorted(schedule, key=lambda training: schedule[training].weeks):
        slot = board.take(training)
        if (other := board.best_slot(training)) and other.rank < slot.rank:
            moved = board.schedule | {training: other}
            held = slots.held(moved)
            is_sound = all(held[need] for each in moved.values() for need in each.relies_on)
            new_cost = short.weekly(held).sum()
            is_worth_it = new_cost < cost or (new_cost == cost and other.fee <= slot.fee)
            if is_sound and (is_worth_it or other.penalty < slot.penalty):
                slot, cost = other, new_cost
        board.put(slot)
    return board.schedule
