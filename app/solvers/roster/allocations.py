"""Stage 2 for every period and scenario at once, kept up to date as people come and go.

A newcomer takes a post, whose holder may move on to another, and so on: the best such chain is
an augmenting path of the paper's network. With one productivity per task the allocations are
therefore optimal and the marginal values exact. With several, a chain hands a post only to
someone equally productive in it, so the allocations are real but may fall short of the best.
"""

from collections.abc import Iterator
from copy import copy

import numpy as np

from app.problems.roster.result import Witness
from app.solvers.roster.arrays import Flags, Floats, Ints
from app.solvers.roster.goal import Worth
from app.solvers.roster.posts import Posts
from app.solvers.roster.sample import Sample
from app.solvers.stop import Stop

_BATCH_CELLS = 100_000


class Allocations:
    """A case is one period in one scenario: case = period × scenarios + scenario."""

    def __init__(self, posts: Posts, worth: Worth, sample: Sample, rows: Flags) -> None:
        self.posts, self.worth, self.sample = posts, worth, sample
        self.periods, self.scenarios, tasks = sample.demand.shape
        cases = self.periods * self.scenarios
        self.demand = sample.demand.reshape(cases, tasks)
        self.labour = np.zeros((cases, tasks))
        self.rows = rows.copy()
        self.work = 0.0
        """Effort so far."""
        self._able = sample.present.reshape(cases, -1) & posts.holds.any(axis=0)
        self._at = np.full(self._able.shape, posts.count, np.int32)
        self._movers = np.zeros((cases, posts.links + 1), np.int16)
        # Each hand-over costs a trifle, so that no chain runs in a circle or moves people in vain.
        self._trifle = 1e-13 * self.worth(self.demand, self.demand).max(axis=1) + 1e-300
        self._batch = max(1, _BATCH_CELLS // (posts.neighbours.size + posts.count + 1))
        self.gain = np.full((cases, posts.count + 1), -1.0)
        """[case, post]: what one more person there adds."""
        self.loss = np.zeros((cases, posts.count + 1))
        """[case, post]: what one person fewer there takes away."""
        self._next = np.zeros((2, cases, posts.count + 1), np.int32)
        self._fill(rows)
        self.settle()

    @property
    def values(self) -> Floats:
        """[period, scenario]"""
        return self.valued(self.worth, self.labour)

    def valued(self, worth: Worth, labour: Floats) -> Floats:
        """[period, scenario]: what this labour per case and task would be worth."""
        values = worth(self.demand, labour).sum(axis=1).reshape(self.periods, -1)
        return np.asarray(values * self.sample.weights[:, None])

    @property
    def value(self) -> float:
        return float(self.values.mean(axis=1).sum())

    def witness(self) -> Witness:
        tasks = np.append(self.posts.task, -1).astype(np.int16)[self._at]
        demand, present = self.sample.demand, self.sample.present
        return Witness(demand.astype(float), present, tasks.reshape(present.shape))

    def marginal(self, person: int) -> Floats:
        """Per period: what it is worth to have this person on duty, given everyone else."""
        gain = self.gain.T[self.posts.of_person[person]].max(axis=0) * self._able[:, person]
        loss = self.loss[np.arange(len(gain)), self._at[:, person]]
        worth = np.where(np.repeat(self.rows[person], self.scenarios), loss, gain)
        self.work += 3e-5 + 5e-8 * len(gain)
        total = worth.reshape(self.periods, -1).sum(axis=1)
        return np.asarray(total * self.sample.weights / self.scenarios)

    def exchanges(self, person: int) -> Floats:
        """[other, period]: the gain if the two change places; 0 where both work or neither does."""
        trial = copy(self)
        for name in ("rows", "labour", "gain", "loss", "_at", "_movers", "_next"):
            setattr(trial, name, getattr(self, name).copy())
        row = self.rows[person]
        trial.change(person, ~row)
        own = (trial.values - self.values).mean(axis=1)
        on = np.repeat(row, self.scenarios)
        others = np.zeros(self.rows.shape[::-1])
        gain = np.ascontiguousarray(trial.gain[on].T)[self.posts.of_person.T].max(axis=0).T
        loss = np.take_along_axis(trial.loss[~on], trial._at[~on], axis=1)
        for periods, worth in ((row, gain * self._able[on]), (~row, -loss)):
            others[periods] = worth.reshape(-1, self.scenarios, len(self.rows)).mean(axis=1)
        self.work = trial.work + 2e-4 + 1.5e-8 * self._at.size
        return np.where(self.rows != row, own + others.T * self.sample.weights, 0)

    def change(self, person: int, row: Flags) -> None:
        cases = np.repeat(row != self.rows[person], self.scenarios) & self._able[:, person]
        comes = np.repeat(row, self.scenarios)
        for step, chosen in ((self._leave, cases & ~comes), (self._come, cases & comes)):
            step(np.flatnonzero(chosen), np.full(chosen.sum(), person))
        self.rows[person] = row
        self._price(np.flatnonzero(cases), gain=True, loss=True)

    def settle(self, stop: Stop | None = None) -> None:
        """Where the allocations may not be the best, those who may do better come in again."""
        self._price(np.arange(len(self.demand)), gain=False, loss=True)
        if self.posts.exact:
            return
        levels = np.append(self.posts.level, np.inf)
        below_best = levels[self._at] < (self.posts.level[:, None] * self.posts.holds[:-1]).max(0)
        self._come_again(below_best, stop)
        for _ in range(2):
            self._come_again(self._wanted_elsewhere(), stop)

    def _come_again(self, waiting: Flags, stop: Stop | None) -> None:
        for cases, people in _turns(waiting):
            if stop and stop.due:
                return
            self._leave(cases, people)
            self._price(cases, gain=True, loss=False)
            self._come(cases, people)
            self._price(cases, gain=True, loss=True)

    def _wanted_elsewhere(self) -> Flags:
        """[case, person]: at each post, one of those whose best other post gains more."""
        wanted = np.zeros_like(self._able)
        taken = np.zeros(self.gain.shape, bool)
        taken[:, -1] = True
        every = np.arange(len(wanted))
        for person, own in enumerate(self.posts.of_person):
            at = self._at[:, person]
            better = self.gain.T[own].max(axis=0) > self.loss[every, at] + 1e4 * self._trifle
            wanted[:, person] = better & ~taken[every, at]
            taken[every, at] |= better
        return wanted

    def _fill(self, rows: Flags) -> None:
        there = np.repeat(rows.T, self.scenarios, axis=0) & self._able
        flexible = self.posts.holds.sum(axis=0) > 1
        where, who = np.nonzero(there & ~flexible)
        posts = self._at[where, who] = self.posts.of_person[who, 0]
        np.add.at(self.labour, (where, self.posts.task[posts]), self.posts.level[posts])
        self._price(np.arange(len(there)), gain=True, loss=False)
        for cases, people in _turns(there & flexible):
            self._come(cases, people)
            self._price(cases, gain=True, loss=False)

    def _come(self, cases: Ints, people: Ints) -> None:
        own = self.posts.of_person[people]
        posts = own[np.arange(len(own)), self.gain[cases[:, None], own].argmax(axis=1)]
        while len(cases):
            onward = self._next[0, cases, posts]
            ends = onward == posts
            self._add_labour(cases[ends], posts[ends], 1)
            movers = self._mover(cases[~ends], posts[~ends], onward[~ends])
            self._place(cases, people, posts)
            cases, people, posts = cases[~ends], movers, onward[~ends]

    def _leave(self, cases: Ints, people: Ints) -> None:
        posts = self._at[cases, people]
        self._place(cases, people, np.full(len(cases), self.posts.count))
        while len(cases):
            source = self._next[1, cases, posts]
            ends = source == posts
            self._add_labour(cases[ends], posts[ends], -1)
            cases, vacant, posts = cases[~ends], posts[~ends], source[~ends]
            if len(cases):
                self._place(cases, self._mover(cases, posts, vacant), vacant)

    def _mover(self, cases: Ints, at: Ints, to: Ints) -> Ints:
        return np.asarray(((self._at[cases] == at[:, None]) & self.posts.holds[to]).argmax(axis=1))

    def _place(self, cases: Ints, people: Ints, posts: Ints) -> None:
        self._movers[cases[:, None], self.posts.links_opened(people, self._at[cases, people])] -= 1
        self._movers[cases[:, None], self.posts.links_opened(people, posts)] += 1
        self._at[cases, people] = posts
        self.work += 8e-5 + len(cases) * (3e-7 + 1e-9 * len(self.rows))

    def _add_labour(self, cases: Ints, posts: Ints, sign: int) -> None:
        self.labour[cases, self.posts.task[posts]] += sign * self.posts.level[posts]

    def _price(self, every: Ints, gain: bool, loss: bool) -> None:
        posts = self.posts
        for first in range(0, len(every) if posts.count else 0, self._batch):
            cases = every[first : first + self._batch]
            demand, labour = self.demand[cases][:, posts.task], self.labour[cases][:, posts.task]
            now = self.worth(demand, labour, posts.task)
            toll = np.where(self._movers[cases].T > 0, self._trifle[cases], np.inf)
            toll[-1] = np.inf
            if gain:
                own = self.worth(demand, labour + posts.level, posts.task) - now
                self.gain[cases, :-1] = self._best_chains(own, toll[posts.links_out], 0, cases)
            if loss:
                own = self.worth(demand, labour - posts.level, posts.task) - now
                self.loss[cases, :-1] = -self._best_chains(own, toll[posts.links_in], 1, cases)

    def _best_chains(self, own: Floats, toll: Floats, way: int, cases: Ints) -> Floats:
        """Bellman-Ford: the best of `own` that a chain from each post can reach."""
        posts = self.posts
        best = own.T.copy()
        linked = best[: posts.linked]
        while True:
            offers = linked[posts.neighbours]
            offers -= toll
            offer = offers.max(axis=0)
            self.work += 2e-5 + 2.5e-9 * offers.size
            if not (offer > linked).any():
                break
            np.maximum(linked, offer, out=linked)
        onward = np.tile(np.arange(posts.count), (len(cases), 1))
        post, case = np.nonzero(linked > own.T[: posts.linked])
        onward[case, post] = posts.neighbours[offers[:, post, case].argmax(axis=0), post]
        self._next[way, cases, :-1] = onward
        self.work += 6e-5 + 6e-8 * own.size
        return best.T


def _turns(waiting: Flags) -> Iterator[tuple[Ints, Ints]]:
    """The first person waiting in each case, then the second, and so on."""
    cases, people = np.nonzero(waiting)
    place = np.arange(len(cases)) - np.searchsorted(cases, cases)
    for turn in range(place.max(initial=-1) + 1):
        yield cases[place == turn], people[place == turn]
