"""A typical week in intervals: tours with their breaks, and who is likely to be at work."""

from collections.abc import Sequence
from datetime import timedelta

import numpy as np
from scipy.optimize import nnls

from app.forecast.periods import A_MONDAY, DAY_MINUTES, Shift, interval_periods
from app.problems.roster.calendar import Interval
from app.problems.tours import Tour
from app.services.attendance import intervals_at_work, part_of
from app.services.sales.week import Week, day_shares

_BREAK_TIMES = {1: [""], 2: ["early", "late"], 3: ["early", "middle", "late"]}
"""With a single time for its break, a whole shift would leave its work at once."""


def of(by_shift: Week, shifts: Sequence[Shift], interval: Interval) -> Week:
    """From Monday's first midnight. The week is a circle: Sunday night ends on Monday."""
    periods = interval_periods(interval, A_MONDAY, 7)
    per_day, ways = DAY_MINUTES // interval, [_ways(shift, interval) for shift in shifts]
    tours, paid_beyond = [], {}
    for tour in by_shift.tours:
        worked = [divmod(period, len(shifts)) for period in tour.periods]
        paid = sum(shifts[shift].stated.paid_minutes for _, shift in worked)
        # A stored tour whose shifts were all deleted has no days left.
        most_ways = max((len(ways[shift]) for _, shift in worked), default=1)
        for way, when in enumerate(_BREAK_TIMES[most_ways]):
            at_work = {
                (day * per_day + at) % len(periods)
                for day, shift in worked
                for at in ways[shift][way % len(ways[shift])]
            }
            name = f"{tour.name[:180]}, {when} break" if when else tour.name
            tours.append(Tour(name=name, periods=sorted(at_work), cost=tour.cost))
            paid_beyond[name] = max(paid - len(at_work) * interval, 0) / 60
    names = [f"{period.start:%a %H:%M}" for period in periods]
    return Week(periods, names, tours, interval, paid_beyond)


def closed_days(shifts: Sequence[Shift], demand: Sequence[float]) -> list[int]:
    """The weekdays on which no shift has any work."""
    per_day = len(demand) // 7
    worked = {at for shift in shifts for way in _ways(shift, DAY_MINUTES // per_day) for at in way}
    return [
        day
        for day in range(7)
        if not any(demand[(day * per_day + at) % len(demand)] for at in worked)
    ]


def duty_shares(
    by_shift: Week, shifts: Sequence[Shift], interval: Interval, demand: Sequence[float]
) -> list[float]:
    """The share of the team at work in each interval, if its days were spread in step with the
    demand, and each day's people over the shifts and breaks that follow it most closely."""
    per_day, ways = DAY_MINUTES // interval, [w for s in shifts for w in _ways(s, interval)]
    by_day = np.zeros((len(demand), 7, len(ways)))
    for day in range(7):
        for number, way in enumerate(ways):
            by_day[[(day * per_day + at) % len(demand) for at in way], day, number] = 1
    cover = by_day.reshape(len(demand), -1)
    people = nnls(cover, np.array(demand), maxiter=50 * cover.shape[1])[0].reshape(7, -1)
    daily = people.sum(axis=1)
    people *= (day_shares(by_shift, daily) / np.where(daily > 0, daily, 1))[:, None]
    return [min(round(share, 6), 1.0) for share in (cover @ people.ravel()).tolist()]


def _ways(shift: Shift, interval: int) -> list[set[int]]:
    """The intervals at work with the earliest, the middle and the latest breaks."""
    period, placements = shift.on(A_MONDAY), shift.stated.placements(interval)
    midnight = period.start - timedelta(minutes=shift.minutes[0])
    return [
        intervals_at_work(
            period,
            [
                part_of(period, after, pause.minutes)
                for after, pause in zip(placements[way], shift.breaks, strict=True)
            ],
            midnight,
            interval,
        )
        for way in sorted({0, (len(placements) - 1) // 2, len(placements) - 1})
    ]
