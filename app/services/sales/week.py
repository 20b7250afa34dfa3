"""A typical week: its periods, the tours through them, and who is likely to be on duty."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from itertools import combinations, pairwise

import numpy as np

from app.forecast.periods import A_MONDAY, DAY_MINUTES, Period, Shift, open_hours, shift_periods
from app.problems.dates import WEEKDAYS
from app.problems.roster.calendar import Interval
from app.problems.sales.groups import Floats
from app.problems.tours import Tour
from app.services.access import Access
from app.services.demand.shifts import list_shifts
from app.services.roster import rules, tours

_DAYS = [day[:3] for day in WEEKDAYS]
_WEEK_MINUTES = 7 * DAY_MINUTES
_USUAL_DAYS = 5
_USUAL_DAYS_OFF = 2
_FULL_DAY_MINUTES = 7 * 60


@dataclass(frozen=True)
class Week:
    periods: list[Period]
    names: list[str]
    tours: list[Tour]
    interval: Interval | None = None
    paid_beyond: Mapping[str, float] = field(default_factory=dict)
    """By tour name: paid hours outside its periods, such as paid breaks."""

    @property
    def hours(self) -> list[float]:
        return [period.hours for period in self.periods]


def by_shift(
    access: Access,
    closed: Collection[int] = (),
    shut: Collection[int] = (),
    *,
    full_time: bool = False,
) -> Week:
    """A period for each shift of each day, and the tours that the roster may use.

    Tours that follow from the work rules keep the `closed` weekdays free, and keep out of the
    `shut` periods. With `full_time`, they leave out short shifts if the others span the day, so
    that a head count is of full-timers.
    """
    shifts, team_rules = list_shifts(access), rules.of_team(access)
    stored = tours.problem_tours(access, shifts) if team_rules.use_tours else []
    names = [day if len(shifts) == 1 else f"{day}, {s.name}" for day in _DAYS for s in shifts]
    chosen = stored or _by_rules(shifts, team_rules, closed)
    if full_time and not stored:
        long = [shift for shift in shifts if shift.stated.paid_minutes >= _FULL_DAY_MINUTES]
        if open_hours(long) == open_hours(shifts):
            chosen = [tour for tour in chosen if shifts[tour.periods[0] % len(shifts)] in long]
    if not stored:
        chosen = _within_hours(chosen, shifts, shut)
    return Week(shift_periods(shifts, A_MONDAY, 7), names, chosen)


def finer(week: Week, minutes: int) -> Week:
    """The same week cut every so many minutes, and wherever a shift starts or ends."""
    spans = [period.minutes_from(A_MONDAY) for period in week.periods]
    first = spans[0][0]
    cuts = {*range(first % minutes, _WEEK_MINUTES, minutes), *(m for span in spans for m in span)}
    # The week is a circle: the end of Sunday night can overlap the start of Monday.
    edges = [
        *sorted({first + (cut - first) % _WEEK_MINUTES for cut in cuts}),
        first + _WEEK_MINUTES,
    ]
    periods: list[Period] = []
    parts: list[list[int]] = [[] for _ in spans]
    midnight = datetime.combine(A_MONDAY, time())
    for start, end in pairwise(edges):
        within = [
            i for i, (low, high) in enumerate(spans) if (start - low) % _WEEK_MINUTES < high - low
        ]
        for shift in within:
            parts[shift].append(len(periods))
        if within:
            periods.append(Period(*(midnight + timedelta(minutes=m) for m in (start, end))))
    return Week(
        periods,
        [f"{_DAYS[period.day.weekday()]} {period.start:%H:%M}" for period in periods],
        [
            Tour(name=t.name, cost=t.cost, periods=sorted({p for s in t.periods for p in parts[s]}))
            for t in week.tours
        ],
    )


def duty_shares(week: Week, demand: Sequence[float]) -> list[float]:
    """The share of the team in each shift, if its days were spread in step with the demand and
    nobody worked twice in a day."""
    work = np.reshape(demand, (7, -1))
    daily = work.sum(axis=1)
    shares = work * (day_shares(week, daily) / np.where(daily > 0, daily, 1))[:, None]
    return [min(round(share, 6), 1.0) for share in shares.ravel().tolist()]


def day_shares(week: Week, daily: Floats) -> Floats:
    """The share of the team that works on each day, for a week by shifts and each day's demand."""
    days, left = np.zeros(7), float(np.mean([len(tour.periods) for tour in week.tours]))
    for day in np.argsort(-daily):
        if daily[day] > 0:
            days[day] = min(1, left * daily[day] / daily[days == 0].sum())
            left -= days[day]
    return days


def _by_rules(
    shifts: Sequence[Shift], team_rules: rules.TeamRules, closed: Collection[int]
) -> list[Tour]:
    """A full week on one shift: as many days as the rules allow, with the days off they ask for.

    Beside a closed day, any other may be off: else a whole team would share its free days.
    """
    open_days = [day for day in range(7) if day not in closed] or range(7)
    usual_rest = 1 if closed else _USUAL_DAYS_OFF
    found = []
    for number, shift in enumerate(shifts):
        by_hours = int((team_rules.max_hours or 168) * 60 / (shift.stated.paid_minutes or 1) + 1e-9)
        days = max(min(team_rules.max_days or _USUAL_DAYS, by_hours, len(open_days)), 1)
        rest = "0" * min(team_rules.consecutive_days_off or usual_rest, 7 - days)
        for worked in combinations(open_days, days):
            if rest in 2 * "".join(str(int(day in worked)) for day in range(7)):
                name = f"{shift.name[:150]}, {_day_names(worked)}"
                periods = [day * len(shifts) + number for day in worked]
                found.append(Tour(name=name, periods=periods))
    return found or _by_rules(shifts, team_rules, ())


def _within_hours(found: list[Tour], shifts: Sequence[Shift], shut: Collection[int]) -> list[Tour]:
    """Where a tour's shift runs past a short day's hours, one that fits takes its place that day.

    Those that fit are tried in turn, unless a longer one holds them or they pay more hours.
    """
    count, kept = len(shifts), dict[tuple[int, ...], Tour]()

    def instead(period: int) -> list[int]:
        day, own = divmod(period, count)
        if period not in shut:
            return [period]
        most = shifts[own].stated.paid_minutes
        fit = {
            at: shift.minutes
            for at, shift in enumerate(shifts, day * count)
            if at not in shut and shift.stated.paid_minutes <= most
        }
        return [
            at
            for at, (start, end) in fit.items()
            if not any(a <= start and end <= b and b - a > end - start for a, b in fit.values())
        ]

    for tour in found:
        choices = [some for period in tour.periods if (some := instead(period))]
        for turn in range(max(map(len, choices), default=0)):
            periods = [some[turn % len(some)] for some in choices]
            usual = [at for at in periods if at in tour.periods]
            parts = [(usual[0], [at // count for at in usual])] if usual else []
            parts += [(at, [at // count]) for at in periods if at not in usual]
            name = "; ".join(f"{shifts[at % count].name[:70]}, {_day_names(d)}" for at, d in parts)
            changed = Tour(name=name[:180], periods=periods)
            kept.setdefault(tuple(periods), tour if periods == tour.periods else changed)
    return list({tour.name: tour for tour in kept.values()}.values()) or found


def _day_names(worked: Sequence[int]) -> str:
    starts = [day for day in worked if (day - 1) % 7 not in worked] or [0]
    if len(starts) == 1 and len(worked) > 2:
        return f"{_DAYS[starts[0]]}–{_DAYS[(starts[0] + len(worked) - 1) % 7]}"
    return " ".join(_DAYS[day] for day in worked)
