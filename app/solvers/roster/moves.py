"""One person's requirements as arrays, and the small changes to their row that keep them."""

from collections.abc import Iterator
from math import inf

import numpy as np

from app.problems.roster.requirements import Choice, Limit, Requirement, TimeOff
from app.solvers.roster.arrays import Flags, Floats
from app.solvers.roster.weeks import is_settled_within, valid_weeks

_MOST_WEEKS = 40
_MOST_DROPPED, _MOST_ADDED = 8, 20
"""Per week, only the most promising changes are tried."""


class Moves:
    def __init__(
        self, requirements: list[Requirement], periods: int, week: int, dated: bool
    ) -> None:
        self.requirements = requirements
        self.limits = [r for r in requirements if isinstance(r, Limit)]
        self.choices = [r for r in requirements if isinstance(r, Choice)]
        time_off = [r for r in requirements if isinstance(r, TimeOff)]
        self.limits.sort(key=lambda limit: limit.penalty is not None)
        self._hard = sum(limit.penalty is None for limit in self.limits)
        self._penalty = np.array([limit.penalty for limit in self.limits[self._hard :]], float)
        self._least = np.array([limit.least for limit in self.limits], np.float32)
        self._most = np.array([limit.most for limit in self.limits], np.float32)
        spells = [spell for requirement in time_off for spell in requirement.spells]
        self._first_spells = np.cumsum([0, *(len(r.spells) for r in time_off)])[:-1]
        self.sizes = np.zeros((periods, len(self.limits) + len(spells)), np.float32)
        """[period, limit or spell]"""
        for column, limit in enumerate(self.limits):
            self.sizes[list(limit.periods), column] = limit.sizes or 1
        for column, spell in enumerate(spells, len(self.limits)):
            self.sizes[list(spell), column] = 1
        self.tours = [
            np.array([[period in option for period in c.periods] for option in c.options])
            for c in self.choices
        ]
        self.tour_costs = [np.array(list(c.options.values()), float) for c in self.choices]
        self._weeks = [slice(first, first + week) for first in range(0, periods, week)]
        self._free_count = _free_count(requirements, periods)
        self.complete = len(self.choices) == len(requirements) == 1 or self._free_count > 0
        """Whether one move reaches any row."""
        listed = [valid_weeks(requirements, w) for w in self._weeks if dated and not self.tours]
        self._ways = [ways for ways in listed if ways is not None]
        if len(self._ways) < len(listed):
            self._ways = []
        self._open = [
            np.array(
                [
                    column
                    for column in np.flatnonzero(self.sizes[w, : len(self.limits)].any(axis=0))
                    if not is_settled_within(self.limits[column], w)
                ],
                int,
            )
            for w in self._weeks
        ]
        """Per week: the limits that bear on it, other than those that all its ways keep."""
        self.work = 0.0

    def cost(self, row: Flags) -> float:
        """Tour costs and penalties; infinite where a rule is broken."""
        broken, penalties = self._costs(row[None])
        cost = inf if broken[0] else float(penalties[0])
        for week, tours, costs in zip(self._weeks, self.tours, self.tour_costs, strict=False):
            cost += costs[(tours == row[week]).all(axis=1)].min(initial=inf)
        return cost

    def start(self, values: Floats) -> Flags:
        """A row to improve on: the best tour of each week, or no work at all."""
        row = np.zeros(len(values), bool)
        row[np.argsort(-values, kind="stable")[: self._free_count]] = True
        for week, tours, costs in zip(self._weeks, self.tours, self.tour_costs, strict=False):
            row[week] = tours[(tours @ values[week] - costs).argmax()]
            self.work += 2e-5 + 2e-9 * tours.size
        return row

    def improve(self, row: Flags, values: Floats, team: Flags) -> Flags:
        """Make the best move while one mends a rule or gains. `values` are per period.

        Where there are too many weeks to list, those that others in the `team` work are tried.
        """
        if self.complete:
            return self.start(values)
        while True:
            if self.tours:
                rows, saved = self._other_tours(row, values)
            elif self._ways:
                rows, saved = np.array([row, self._best_weeks(row, values)]), np.zeros(1)
            else:
                jumps = self._borrowed(row, values, team)
                rows, saved = np.concatenate([self._swaps(row, values), *jumps]), np.zeros(1)
            broken, penalties = self._costs(rows)
            scores = (rows.astype(float) - row) @ values + saved - penalties
            scores[broken > broken.min()] = -inf
            self.work += 2e-4 + len(rows) * (6e-9 * self.sizes.shape[1] + 4e-7)
            best = scores.argmax()
            if not scores[best] > scores[0] + 1e-12 * (np.abs(values).max() + penalties[0]):
                return row
            row = rows[best]

    def _costs(self, rows: Flags) -> tuple[Floats, Floats]:
        """Per row: by how much it breaks the rules other than its tours, and its penalties."""
        totals = rows.astype(np.float32) @ self.sizes
        limited = totals[:, : len(self.limits)]
        beyond = np.maximum(self._least - limited, limited - self._most)
        np.maximum(beyond, 0, out=beyond)
        broken = beyond[:, : self._hard].sum(axis=1)
        if len(self._first_spells):
            spells = totals[:, len(self.limits) :]
            broken += np.minimum.reduceat(spells, self._first_spells, axis=1).sum(axis=1)
        return broken, beyond[:, self._hard :] @ self._penalty

    def _best_weeks(self, row: Flags, values: Floats) -> Flags:
        """Each week in turn becomes the best that fits the others."""
        row = row.copy()
        for week, ways, columns in zip(self._weeks, self._ways, self._open, strict=True):
            row[week] = False
            sizes, hard = self.sizes[:, columns].T, np.searchsorted(columns, self._hard)
            totals = sizes[:, week] @ ways.T + sizes[:, row].sum(axis=1, keepdims=True)
            beyond = np.maximum(
                self._least[columns, None] - totals, totals - self._most[columns, None]
            )
            np.maximum(beyond, 0, out=beyond)
            broken = beyond[:hard].sum(axis=0)
            scores = (
                ways @ values[week] - self._penalty[columns[hard:] - self._hard] @ beyond[hard:]
            )
            row[week] = ways[np.where(broken > broken.min(), -inf, scores).argmax()]
            self.work += 1e-4 + 4e-9 * (totals.size + ways.size)
        return row

    def _other_tours(self, row: Flags, values: Floats) -> tuple[Flags, Floats]:
        """The row itself, then the row with another tour in one week; and the cost each saves."""
        rows, saved = [row[None]], [np.zeros(1)]
        for week, tours, costs in zip(self._weeks, self.tours, self.tour_costs, strict=True):
            tried = np.argsort(costs - tours @ values[week], kind="stable")[:_MOST_WEEKS]
            rows.append(_with_week(row, week, tours[tried]))
            saved.append(costs[(tours == row[week]).all(axis=1)].min() - costs[tried])
        return np.concatenate(rows), np.concatenate(saved)

    def _borrowed(self, row: Flags, values: Floats, team: Flags) -> Iterator[Flags]:
        for week in self._weeks:
            more = team[:, week].sum(axis=1) - row[week].sum()
            for alike in (team[more == 0, week], team[more == 1, week]):
                tried = np.argsort(alike @ -values[week], kind="stable")[:_MOST_WEEKS]
                yield _with_week(row, week, alike[tried])

    def _swaps(self, row: Flags, values: Floats) -> Flags:
        """The row itself, then the row with one period added, dropped or moved within its week."""
        none = len(row)
        dropped, added = [np.array([none])], [np.array([none])]
        for week in self._weeks:
            rising = week.start + np.argsort(values[week], kind="stable")
            on = np.append(rising[row[rising]][:_MOST_DROPPED], none)
            off = np.append(rising[~row[rising]][-_MOST_ADDED:], none)
            dropped.append(np.repeat(on, len(off)))
            added.append(np.tile(off, len(on)))
        drop, add = np.concatenate(dropped), np.concatenate(added)
        rows = np.tile(np.append(row, False), (len(drop), 1))
        rows[np.arange(len(drop)), drop] = False
        rows[np.arange(len(drop)), add] = True
        return rows[:, :-1]


def _free_count(requirements: list[Requirement], periods: int) -> int:
    """How many periods to work, where that is all that is required; else 0."""
    match requirements:
        case [Limit(sizes=None, penalty=None) as limit] if limit.least == limit.most:
            return limit.least if len(limit.periods) == periods else 0
    return 0


def _with_week(row: Flags, week: slice, others: Flags) -> Flags:
    rows = np.tile(row, (len(others), 1))
    rows[:, week] = others
    return rows
