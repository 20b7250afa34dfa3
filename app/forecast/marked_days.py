"""What holidays, the days around them and events do to demand: a Bayesian ridge regression.

A marked day brings its usual amount, moved part of the way to that of the weekday which it may
resemble, plus an effect of its kind, an effect of its name, and a chance of its own. The whole
team is fitted first, and each task then as a departure from the team.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.forecast.calendar import Calendar, Kind, Mark
from app.forecast.history import Flags, Floats, Ints, weekdays
from app.forecast.level import ratio, recency
from app.forecast.spread import fit_spread
from app.forecast.usual import usual_days

_SIZES: dict[Kind, float] = {
    "event": 0.4,
    "holiday": 0.2,
    "eve": 0.1,
    "morrow": 0.1,
    "bridge": 0.1,
    "before": 0.05,
    "after": 0.05,
}
"""Before any history: the standard deviation of an effect, as a share of the day's demand."""
_KINDS = list(_SIZES)
_RESEMBLANCE: dict[Kind | None, tuple[float, float]] = {
    "holiday": (0.5, 0.5),
    "eve": (0, 0.3),
    "morrow": (0, 0.3),
}
"""Before any history: the mean and standard deviation of that part of the way."""
_TASK_SHARE = 0.5
"""A task's departure from its team is expected to be this much of an effect's size."""
_CHANCE_SHARE = 0.5
_PRIOR_COUNT = 2
"""The sizes above weigh as much as this many effects that were seen."""
_ROUNDS = 8
_FAINT_WEIGHT = 0.25
_LOWEST_MEAN = 0.4
"""Standard deviations: the mean of a normal around zero, once its negative half counts as zero."""
_BEYOND_CHANCE = 2.5
"""Standard deviations above zero, at which an empty day is a closed one."""


class Design:
    """Marked dates as rows. The columns are resemblances, kinds and names, in that order."""

    def __init__(self, calendar: Calendar, dates: Sequence[date], names: Sequence[Mark]) -> None:
        all_marks = [calendar.marks(day) for day in dates]
        self.is_marked = np.array([bool(marks) for marks in all_marks], dtype=bool)
        likes = [calendar.like(day) for day in dates]
        self.like = np.array([weekday for _, weekday in likes], dtype=int)
        self.resembles = np.zeros((len(dates), len(_RESEMBLANCE)))
        self.kinds = np.zeros((len(dates), len(_KINDS)))
        self.names = np.zeros((len(dates), len(names)))
        self.strangers = np.zeros((len(dates), len(_KINDS)))
        """Per kind, the row's marks that have no column."""
        column = {name: n for n, name in enumerate(names)}
        for row, (marks, (why, _)) in enumerate(zip(all_marks, likes, strict=True)):
            self.resembles[row] = [why == kind for kind in _RESEMBLANCE]
            for mark in marks:
                self.kinds[row, _KINDS.index(mark.kind)] = 1
                if mark in column:
                    self.names[row, column[mark]] = 1
                else:
                    self.strangers[row, _KINDS.index(mark.kind)] += 1
        self.kind = self.kinds.argmax(axis=1)
        """The strongest of each row."""
        self.kind_of_name = np.array([_KINDS.index(name.kind) for name in names], dtype=int)
        self.kinds[:, _KINDS.index("event")] = 0  # a sale says nothing about a stocktaking

    def scaled(self, usual: Floats, like: Floats) -> tuple[Floats, Floats]:
        """The amount that each row's effects are shares of, and the regression's matrix."""
        scale = usual + (like - usual) * (self.resembles @ [m for m, _ in _RESEMBLANCE.values()])
        way = ratio(like - usual, scale, 0)
        return scale, np.hstack([self.resembles * way[:, None], self.kinds, self.names])


class Effect(NamedTuple):
    """Per date, as in a `DayForecast`."""

    mean: Floats
    doubt: Floats
    like: Ints
    like_share: Floats
    closed: Floats


@dataclass(frozen=True)
class Effects:
    calendar: Calendar
    names: list[Mark]
    weights: Floats
    covariance: Floats
    name_variance: Floats
    chance_variance: Floats
    """Both per kind."""
    seen: Ints
    closed: Floats
    """Both per name: its days in the history, and the share of them without any work."""

    def on(self, dates: Sequence[date], by_weekday: Floats) -> Effect:
        design = Design(self.calendar, dates, self.names)
        return self.of(design, by_weekday[[d.weekday() for d in dates]], by_weekday[design.like])

    def of(self, design: Design, usual: Floats, like: Floats) -> Effect:
        scale, matrix = design.scaled(usual, like)
        variance = (matrix @ self.covariance * matrix).sum(axis=1)
        variance += design.strangers @ self.name_variance
        variance += self.chance_variance[design.kind] * design.is_marked
        sd, shut = scale * np.sqrt(variance), self._shut(design)
        if_open = np.maximum(usual + scale * (matrix @ self.weights), _LOWEST_MEAN * sd)
        mean = (1 - shut) * if_open * (usual > 0)
        doubt = ratio(np.sqrt((1 - shut) * (sd**2 + shut * if_open**2)), mean, 0)
        way = np.clip(design.resembles @ self.weights[: len(_RESEMBLANCE)], 0, 1)
        like_share = ratio(way * like, way * like + (1 - way) * usual, 0)
        return Effect(mean, doubt, design.like, like_share, shut)

    def _shut(self, design: Design) -> Floats:
        """The chance of no work at all. A holiday that is new goes by the other holidays."""
        seen = self.seen > 0
        holidays = seen & (design.kind_of_name == _KINDS.index("holiday"))
        is_new = (design.kind == _KINDS.index("holiday")) & ~design.names[:, holidays].any(axis=1)
        known = (design.names * self.closed).max(axis=1, initial=0)
        others = self.closed[holidays].sum() / (holidays.sum() + 0.5)
        return np.asarray(np.where(is_new, others, known))

    def times_seen(self, mark: Mark) -> int:
        return int(self.seen[self.names.index(mark)]) if mark in self.names else 0


class MarkedDays:
    """The marked days of one history, for any of its series."""

    def __init__(self, calendar: Calendar, days: Ints) -> None:
        self.calendar, self.days = calendar, days
        dates = list(map(date.fromordinal, days.tolist()))
        self._marks = list(map(calendar.marks, dates))
        self.at = np.flatnonzero([bool(marks) for marks in self._marks])
        self.names = sorted({mark for marks in self._marks for mark in marks})
        self.design = Design(calendar, [dates[n] for n in self.at], self.names)

    def having(self, *kinds: Kind) -> Flags:
        return np.array([any(mark.kind in kinds for mark in marks) for marks in self._marks])

    @cached_property
    def apart(self) -> Flags:
        """The days that are no ordinary ones."""
        return self.having("event", "holiday", "eve", "morrow", "bridge")

    def fit(self, totals: Floats, team: Effects | None = None) -> tuple[Effects, Floats, Floats]:
        """`totals` is NaN on the days to leave out.

        Also returns, per day, the factor that its marks explain and its weekday's factor.
        """
        days, at, design = self.days, self.at, self.design
        weights = (~np.isnan(totals) & ~self.apart).astype(float)
        weights[at] *= _FAINT_WEIGHT
        level, factors = usual_days(totals, days, weights)
        pattern = factors[weekdays(days), np.arange(len(days))]
        spread = fit_spread(totals, np.where(weights > 0, level * pattern, 0), weights)
        actual, usual, like = (
            totals[at],
            (level * pattern)[at],
            level[at] * factors[design.like, at],
        )
        scale, matrix = design.scaled(usual, like)
        known = ~np.isnan(actual) & (usual > 1e-3 * level[at])
        closed = known & (actual == 0) & (usual**2 > _BEYOND_CHANCE**2 * spread.variance(usual))
        closed &= self.apart[at]
        used = known & ~closed
        noise = np.maximum(spread.variance(scale[used]) / scale[used] ** 2, 1e-4)
        fitted = _regress(
            design, used, matrix[used], (actual - usual)[used] / scale[used], noise, team
        )
        # A day that is closed for one of its marks says nothing of its fainter ones.
        telling = design.names * (design.kind_of_name == design.kind[:, None])
        age = recency(days, 365)[at]
        shut = ratio((age * closed) @ telling, (age * known) @ telling, 0)
        seen = (known @ design.names).astype(int)
        if team:
            shut = np.where(seen > 0, np.maximum(shut, team.closed), team.closed)
        effects = Effects(self.calendar, self.names, *fitted, seen, shut)
        explained = np.ones(len(days))
        explained[at] = ratio(effects.of(design, usual, like).mean, usual, 1)
        explained[at[(usual <= 0) & (actual > 0) & self.apart[at]]] = np.nan  # opened for once
        return effects, explained, pattern


def _regress(
    design: Design, used: Flags, matrix: Floats, gaps: Floats, noise: Floats, team: Effects | None
) -> tuple[Floats, Floats, Floats, Floats]:
    """The first four numbers of `Effects`. The variances are found by expectation-maximisation."""
    share = _TASK_SHARE**2 if team else 1
    sizes = np.array(list(_SIZES.values())) ** 2
    way, way_sd = np.array(list(_RESEMBLANCE.values())).T
    start = team.weights if team else np.pad(way, (0, matrix.shape[1] - len(way)))
    gaps, kind, named = gaps - matrix @ start, design.kind[used], design.kind_of_name
    seen, first_name = design.names[used].any(axis=0), len(way) + len(sizes)
    by_name = first_by_name = share * sizes
    by_chance = first_by_chance = team.chance_variance if team else _CHANCE_SHARE**2 * sizes

    def averaged(first: Floats, kinds: Ints, squares: Floats) -> Floats:
        total, count = (np.bincount(kinds, w, len(sizes)) for w in (squares, None))
        return np.asarray((_PRIOR_COUNT * first + total) / (_PRIOR_COUNT + count))

    for _ in range(_ROUNDS):
        prior = np.r_[share * way_sd**2, share * sizes, by_name[named]]
        weighted = matrix.T / (noise + by_chance[kind])
        covariance = np.linalg.inv(weighted @ matrix + np.diag(1 / prior))
        weights = covariance @ (weighted @ gaps)
        squares = (weights**2 + covariance.diagonal())[first_name:]
        by_name = averaged(first_by_name, named[seen], squares[seen])
        part = by_chance[kind] / (by_chance[kind] + noise)
        missed = (gaps - matrix @ weights) ** 2 + (matrix @ covariance * matrix).sum(axis=1)
        by_chance = averaged(first_by_chance, kind, part**2 * missed + part * noise)
    if team:
        covariance, by_name = covariance + team.covariance, by_name + team.name_variance
    return start + weights, covariance, by_name, by_chance
