"""Who is due at work when, through the intervals of one day."""

import datetime as dt
from dataclasses import dataclass

from app.forecast.periods import DAY_MINUTES, Period, Shift
from app.problems.dates import WallClock
from app.problems.roster.calendar import Interval
from app.services import attendance, workers
from app.services.access import Access
from app.services.attendance import StaffedShift
from app.services.demand import intervals, planning, shifts
from app.services.today import duty
from app.services.today.options import DayOccasion

_DAY = dt.timedelta(1)


@dataclass(frozen=True)
class WholeDay:
    """From the start of the date's first shift to the end of its last, and at most 24 hours."""

    date: dt.date
    start: WallClock
    interval: Interval
    intervals: int
    shifts: list[Shift]
    has_roster: bool
    from_roster: bool
    at_work: dict[str, list[int]]
    """Intervals from `start`, without breaks. Last night's people are here for what is left."""
    off_duty: list[str]
    """Free that day, and not coming off a night, so they could be called in."""
    on_leave: list[str]
    """Or unavailable, for some of the day."""
    elsewhere: list[str]
    """Everyone who is not due at work, for whatever reason."""
    expected: dict[str, list[float]]
    """People needed per task and interval."""

    @property
    def on_duty(self) -> list[str]:
        return list(self.at_work)

    @property
    def step(self) -> dt.timedelta:
        return dt.timedelta(minutes=self.interval)

    @property
    def end(self) -> dt.datetime:
        return self.start + self.intervals * self.step

    def moment(self, clock: dt.time, *, ends: bool = False) -> dt.datetime:
        """A time before the day's start is the next morning's, if the day reaches midnight."""
        moment = dt.datetime.combine(self.date, clock)
        is_early = moment <= self.start if ends else moment < self.start
        if is_early and (moment + _DAY <= self.end or (clock == dt.time() and ends)):
            return moment + _DAY
        return moment

    def within(self, period: Period) -> set[int]:
        there = attendance.intervals_at_work(period, (), self.start, self.interval)
        return there.intersection(range(self.intervals))

    def rest_of_shifts(self, first: int) -> dict[str, list[int]]:
        """By name, the intervals from this one on, of the shifts that have any. Shortest first."""
        spans = {
            shift.name: sorted(at for at in self.within(shift.on(self.date)) if at >= first)
            for shift in sorted(self.shifts, key=lambda shift: shift.hours)
        }
        return dict(sorted((one for one in spans.items() if one[1]), key=lambda one: len(one[1])))


def whole_day(access: Access, occasion: DayOccasion) -> WholeDay:
    """For a team that counts per shift, in the intervals that fit its shifts."""
    usual = shifts.list_shifts(access)
    interval = intervals.of(access.team) or shifts.fitting_interval(usual)
    day = occasion.date or duty.present(access.team, usual)[0]
    staffed = attendance.as_published(access, day - _DAY, day)
    rostered = [one.shift for one in staffed if one.day == day]
    worked, names = rostered or usual, {p.id: p.name for p in workers.listing(access)}
    from_roster = bool(rostered) and not occasion.everyone
    after_night = {n for s in staffed if s.day < day and s.shift.crosses_midnight for n in s.people}
    if not from_roster:
        staffed = [StaffedShift(day, s, {name: [] for name in names.values()}) for s in worked]

    first = min(shift.minutes[0] for shift in worked) // interval
    end = -(-max(shift.minutes[1] for shift in worked) // interval)
    count = min(end - first, DAY_MINUTES // interval)
    start = dt.datetime.combine(day, dt.time()) + dt.timedelta(minutes=first * interval)
    away, on_leave = duty.Away(access, day - _DAY, day), set[str]()
    at_work: dict[str, set[int]] = {name: set() for name in names.values()}
    for one in staffed:
        gone = {names[key] for key in away.during(one.day, one.shift) if key in names}
        on_leave |= gone if one.day == day else set()
        for name in one.people.keys() - gone:
            there = attendance.intervals_at_work(one.period, one.people[name], start, interval)
            at_work[name] |= there.intersection(range(count))
    means = planning.load(access).by_interval(day, 2, interval, worked).means
    return WholeDay(
        date=day,
        start=start,
        interval=interval,
        intervals=count,
        shifts=worked,
        has_roster=bool(rostered),
        from_roster=from_roster,
        at_work={name: sorted(there) for name, there in at_work.items() if there},
        off_duty=[
            name
            for name, there in at_work.items()
            if not there and name not in on_leave | after_night
        ],
        on_leave=[name for name in at_work if name in on_leave],
        elsewhere=[name for name, there in at_work.items() if not there],
        expected={task: series[first : first + count] for task, series in means.items()},
    )


def now_within(due: WholeDay, clock: dt.datetime) -> dt.time | None:
    """The start of the interval that is under way, once the day's first is over."""
    if not due.start + due.step <= clock < due.end:
        return None
    return (clock - (clock - due.start) % due.step).time()
