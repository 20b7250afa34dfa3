"""The yearly season and growth, each used only where back-tests in the same history favour it.

Both are fitted to the logarithms of weekly amounts. What a moving level fails to foresee of each
week is regressed on what it fails to foresee of yearly waves and of a straight line, so that a
step in the level is not taken for a season.
"""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from app.forecast.history import Floats, Ints
from app.forecast.level import WEEK, ratio
from app.forecast.usual import fading_sums

_YEAR = 365.2425
_WAVES = np.arange(1, 13)
"""Per year. The shortest lasts a month."""
_WAVE_SIZES = np.maximum(4 / _WAVES**2, 1 / _WAVES)
"""Before any history, in weekly surprises. A season is mostly in its longest waves."""
_CANDIDATES = slice(0), slice(-1), slice(-1, None), slice(None)
"""The terms of: neither, the waves, the line, and both."""
_HALF_LIVES = (8.0, 4.0, 2.0, 1.0)
"""Weeks, as the daily level has them."""
_FITTED_HALF_LIFE = 2.0
_WEEKS_AHEAD = 4
_WEEKS_BEFORE_TESTS = 48
_FEWEST_TESTS, _MOST_TESTS = 8, 156
_CONVINCING = 1.0
"""Standard errors by which a back-test must be better."""
_FARTHEST_GROWTH = 182
"""Days. Growth is carried no further."""


@dataclass(frozen=True)
class Season:
    last: int
    """The day at which both factors are 1."""
    waves: Floats | None = None
    growth: float = 0
    """Of the logarithm, per year."""

    def of_year(self, days: Ints) -> Floats:
        """Against the year's average."""
        return np.ones(len(days)) if self.waves is None else np.exp(_waves(days) @ self.waves)

    def by_month(self) -> list[float] | None:
        if self.waves is None:
            return None
        days = np.arange(365) + date(2025, 1, 1).toordinal()
        months = [date.fromordinal(day).month - 1 for day in days.tolist()]
        return list((np.bincount(months, self.of_year(days)) / np.bincount(months)).tolist())

    def factors(self, days: Ints) -> Floats:
        years = np.minimum(days - self.last, _FARTHEST_GROWTH) / _YEAR
        now = self.of_year(np.array([self.last]))
        return np.asarray(self.of_year(days) / now * np.exp(self.growth * years))


def _waves(days: Ints | Floats) -> Floats:
    angles = 2 * np.pi / _YEAR * np.outer(days, _WAVES)
    return np.hstack([np.sin(angles), np.cos(angles)])


class Weeks:
    """One series by the week, the last of which ends with the history."""

    def __init__(self, totals: Floats, pattern: Floats, days: Ints) -> None:
        """`totals` is NaN on the days to leave out. `pattern` has their weekdays' factors."""
        known = ~np.isnan(totals)

        def weekly(values: Floats) -> Floats:
            return np.asarray(values[len(days) % WEEK :].reshape(-1, WEEK).sum(axis=1))

        due = weekly(pattern * known)
        amounts = ratio(weekly(np.nan_to_num(totals)), due, 0)
        self.weights = ratio(due, np.full(len(due), due.max(initial=0)), 0)
        self.last = int(days[-1])
        middles = weekly(days.astype(float)) / WEEK
        # Without a floor, one empty week would outweigh all the others.
        floor = 0.1 * np.average(amounts, weights=due) if amounts.any() else 1
        self.logs = np.log(np.maximum(amounts, floor))
        self.terms = np.c_[_waves(middles), (middles - self.last) / _YEAR]
        count = np.cumsum(self.weights > 0)
        self.origins = np.flatnonzero((count >= _WEEKS_BEFORE_TESTS) & (self.weights > 0))
        self.origins = self.origins[-_MOST_TESTS:]

    @property
    def can_be_tested(self) -> bool:
        return len(self.origins) > _FEWEST_TESTS

    def _levels(self, half_life: float) -> Floats:
        """Per week, the moving level of the logarithms and then of each term."""
        keep, values = 0.5 ** (1 / half_life), np.c_[self.logs, self.terms].T
        total = np.broadcast_to(fading_sums(self.weights, keep), values.shape)
        return ratio(fading_sums(values * self.weights, keep), total, 0).T

    @cached_property
    def fits(self) -> Floats:
        """Candidate × origin × term: the weights that the weeks up to each origin give."""
        surprises = np.c_[self.logs, self.terms][1:] - self._levels(_FITTED_HALF_LIFE)[:-1]
        weights = self.weights[1:] * (np.cumsum(self.weights)[:-1] > 0)
        sums = np.cumsum((surprises * weights[:, None])[:, :, None] * surprises[:, None], axis=0)
        sums = sums[self.origins - 1]
        ridge = np.r_[np.tile(_WAVE_SIZES, 2) ** -2, 1e-3]
        grams, moments = sums[:, 1:, 1:] + np.diag(ridge), sums[:, 1:, :1]
        fitted = np.zeros((len(_CANDIDATES), *moments.shape))
        for own, terms in zip(fitted, _CANDIDATES, strict=True):
            own[:, terms] = np.linalg.solve(grams[:, terms, terms], moments[:, terms])
        return fitted[..., 0]

    def errors(self, fitted: Floats) -> Floats:
        """Candidate × origin: the error over the weeks after it, with the best half-life."""
        ahead = self.origins[:, None] + np.arange(1, _WEEKS_AHEAD + 1)
        weights = np.pad(self.weights, (0, _WEEKS_AHEAD))[ahead]
        ahead = np.minimum(ahead, len(self.logs) - 1)
        left = self.logs[ahead] - np.einsum("oht,cot->coh", self.terms[ahead], fitted)
        tried = []
        for half_life in _HALF_LIVES:
            levels = self._levels(half_life)[self.origins]
            level = levels[:, 0] - (levels[:, 1:] * fitted).sum(axis=2)
            tried.append((np.abs(left - level[:, :, None]) * weights).sum(axis=2))
        errors = np.array(tried)
        return np.asarray(errors[errors.sum(axis=2).argmin(axis=0), np.arange(len(fitted))])


def fit_season(weeks: Weeks, team: Weeks) -> Season:
    """A task's weights are averaged with its team's, which are less noisy."""
    if not weeks.can_be_tested:
        return Season(weeks.last)
    fitted = weeks.fits
    if team.can_be_tested:
        then = np.searchsorted(team.origins, weeks.origins, side="right") - 1
        fitted = np.where(then[:, None] < 0, fitted, (fitted + team.fits[:, then]) / 2)
    errors = weeks.errors(fitted)
    best = 0
    for richer in (1 + int(errors[1:3].sum(axis=1).argmin()), 3):
        gains = errors[best] - errors[richer]
        # Neighbouring origins share the weeks that they forecast.
        standard_error = gains.std() * (_WEEKS_AHEAD / len(gains)) ** 0.5
        best = richer if gains.mean() > _CONVINCING * standard_error + 1e-9 else best
    *waves, growth = fitted[best, -1]
    return Season(weeks.last, np.array(waves) if any(waves) else None, float(growth))
