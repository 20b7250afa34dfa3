"""Linear rows that every plan which meets the needs obeys.

With absences, the hours left for a set are the most, over t, of Σ min(hours, t) - absences · t,
where t is no less than the hours of the last absent one among the sure holders.
"""

from collections.abc import Iterator

import numpy as np

from app.solvers.compiled import Ints, Ints2, compiled
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Floats, Whole, holding, overlaps
from app.solvers.training.needs import Needs
from app.solvers.training.team import Team

_GRAINS = (2, 3, 4, 5, 6, 8, 10, 16, 20)
_SHIFTS = (-1e-9, -0.3, -0.6, -0.9)
"""For cuts, coefficients are counted in so many parts of the largest, shifted, and rounded up."""
_FEW_PEOPLE = 100
"""In a larger team, no such cut but the count of heads repays its time."""
_BROKEN = 0.01


class Rows:
    """Each row says that a need's new holders, at their class's coefficient, add up to `least`."""

    def __init__(self, team: Team, needs: Needs, allowance: float, first: list[int]) -> None:
        """`first` has one person of each class."""
        self.team, self.needs, self.allowance, self._first = team, needs, allowance, first
        self.need: Whole = np.zeros(0, dtype=np.int64)
        self.least: Floats = np.zeros(0)
        self._coefficients: Floats = np.zeros((0, len(first)))
        self._seen = 0

    @property
    def is_behind(self) -> bool:
        return self._seen < len(self.needs.sets)

    def catch_up(self, stop: Stop) -> None:
        """Take in the needs that have been found since."""
        team, needs, found = self.team, self.needs, {}
        required = needs.required(self.allowance)
        while self.is_behind and not stop.due:
            need, self._seen = self._seen, self._seen + 1
            sure = holding(team.given, needs.sets[need])
            able = holding(team.open, needs.sets[need]) & ~sure
            rows = [
                *_on_hours(needs.hours.counts, sure, able, needs.cover.absences, required[need])
            ]
            if sure.sum() < needs.heads[need]:
                rows.append((able.astype(float), float(needs.heads[need] - sure.sum())))
            for coefficients, least in rows:
                found[need, coefficients.tobytes(), least] = need, coefficients[self._first], least
        if found:
            of_need, by_row, leasts = zip(*found.values(), strict=True)
            self.need, self.least = np.r_[self.need, of_need], np.r_[self.least, leasts]
            self._coefficients = np.r_[self._coefficients, by_row]

    def matrix(self, rows: Whole, owners: Whole, patterns: Flags) -> Floats:
        """Rows by patterns, each of which belongs to a class."""
        holds = overlaps(self.needs.sets[self.need[rows]], patterns) > 0
        return np.asarray(self._coefficients[rows][:, owners] * holds)

    def broken(self, owners: Whole, patterns: Flags, counts: Floats) -> Whole:
        """Per need, the row that so many people per pattern break most. The worst per task lead."""
        holders = np.zeros((len(self._first), len(self.needs.sets)))
        np.add.at(holders, owners, (overlaps(patterns, self.needs.sets) > 0) * counts[:, None])
        lack = self.least - np.einsum("rc,cr->r", self._coefficients, holders[:, self.need])
        order = np.argsort(-lack / self.needs.sets.sum(axis=1)[self.need], kind="stable")
        order = order[lack[order] > _BROKEN]
        return np.asarray(order[np.sort(np.unique(self.need[order], return_index=True)[1])])

    def per_need(self, rows: Whole, values: Floats) -> tuple[Floats, Floats]:
        """The sets of these rows, and by class what a new holder of each earns at these values."""
        needs = np.unique(self.need[rows])
        needs = needs[np.argsort(self.needs.sets[needs].sum(axis=1), kind="stable")]
        earned = (self._coefficients[rows].T * values) @ (self.need[rows, None] == needs)
        return self.needs.sets[needs].astype(float), np.ascontiguousarray(earned)


def _on_hours(
    hours: Whole, sure: Flags, able: Flags, absences: int, units: int
) -> Iterator[tuple[Floats, float]]:
    """A coefficient up to 1 for each of the able people, and the least sum."""
    longest = np.sort(hours[sure])[::-1]
    if longest[absences:].sum() >= units or not hours[able].any():
        return
    levels = np.unique(hours[(sure | able) & (hours > 0)])
    if len(longest) >= absences:
        levels = levels[levels >= longest[absences - 1]] if absences else levels[-1:]
    lack = units + absences * levels - np.minimum(longest[:, None], levels).sum(axis=0)
    adds = np.minimum(hours[:, None], levels) * able[:, None]
    share = np.minimum((adds / lack).max(axis=1), 1)
    holders = float(1 / share.max())
    yield share * holders, holders
    rounded = np.sign(adds[:, -1])[None]
    if len(hours) <= _FEW_PEOPLE:
        scaled = np.multiply.outer(_GRAINS, [share * holders, adds[:, -1] / adds.max()])
        grids = np.ceil(np.add.outer(_SHIFTS, scaled)).astype(np.int64).reshape(-1, len(hours))
        rounded = np.r_[rounded, grids // np.gcd.reduce(grids, axis=1, keepdims=True)]
    for row in {row.tobytes(): row for row in rounded}.values():
        yield row / row.max(), _least_sum(row, adds, lack, int(row.sum())) / row.max()


@compiled
def _least_sum(coefficients: Ints, adds: Ints2, lack: Ints, most: int) -> int:
    """A knapsack per t: the least sum, up to `most`, of people whose hours make up the lack."""
    for level in range(len(lack)):
        hours = np.full(most + 1, (adds[:, level] * (coefficients == 0)).sum())
        for person in np.flatnonzero(coefficients):
            for total in range(most, coefficients[person] - 1, -1):
                hours[total] = max(
                    hours[total], hours[total - coefficients[person]] + adds[person, level]
                )
                if hours[total] >= lack[level]:
                    most = total
    return most
