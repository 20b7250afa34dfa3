"""A stored team's demand for any dated periods."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property

from sqlalchemy import exists, or_, select

from app import words
from app.db.models.demand import RecordedDay, TypedDemand
from app.db.models.matrix import Task
from app.forecast.backtest import TestedDay
from app.forecast.history import History
from app.forecast.model import Forecast
from app.forecast.needs import Needs
from app.forecast.periods import A_MONDAY, Period, Shift, interval_periods, shift_periods
from app.forecast.sources import Sources, people_for
from app.services import tasks
from app.services.access import Access
from app.services.demand import intervals, learning, overrides, typed
from app.services.demand.outlook import Outlook
from app.services.demand.shifts import list_shifts

_STALE = timedelta(weeks=8)
_NOTICEABLE = 0.02


@dataclass(frozen=True)
class TeamDemand:
    tasks: list[Task]
    history: History
    forecast: Forecast
    """Also of the tasks whose history does not count."""
    sources: Sources
    today: date
    interval: int | None = None
    backtests: dict[str, list[TestedDay]] = field(default_factory=dict)
    """By task, as far as they have been asked for."""

    def source(self, task: Task) -> typed.Source | None:
        if task.name in self.sources.learned:
            return "history"
        return "typed" if task.name in self.sources.typed else None

    @property
    def with_history(self) -> list[Task]:
        return [task for task in self.tasks if task.name in self.forecast.tasks]

    @property
    def busiest_recorded(self) -> Task | None:
        weekly = {name: learned.weekly for name, learned in self.forecast.tasks.items()}
        return max(self.with_history, key=lambda task: weekly[task.name], default=None)

    @property
    def without_handling_time(self) -> list[Task]:
        """Those whose history waits for one."""
        return [task for task in self.with_history if not self.source(task)]

    def outlook(self, periods: Sequence[Period]) -> Outlook:
        notes = [*self._gaps(), *self._doubts(min((p.day for p in periods), default=A_MONDAY))]
        return Outlook(self.sources, periods, notes)

    def typical_week(self, periods: Sequence[Period]) -> Outlook:
        sources = replace(self.sources, overrides={})
        return Outlook(sources, periods, [*self._gaps(), *self._doubts(self.today)], dated=False)

    def by_interval(
        self,
        first: date,
        days: int,
        interval: int,
        shifts: Sequence[Shift] | None = None,
        *,
        dated: bool = True,
    ) -> Outlook:
        """From the first midnight. A queue's demand is its load, less the chance of single calls.

        `shifts` are those of a roster, which may be older than the team's. Their hours count as
        open too; typed needs follow the shifts that the team has now.
        """
        queues = {task.name for task in self.tasks if intervals.queue_of(task)}
        sources = replace(self.sources, simulated=queues)
        hours = {shift.minutes for shift in sources.shifts}
        gone = [replace(old, name="") for old in shifts or () if old.minutes not in hours]
        sources = replace(sources, shifts=[*sources.shifts, *gone])
        sources = sources if dated else replace(sources, overrides={})
        notes = [*self._gaps(), *self._doubts(first if dated else self.today)]
        return Outlook(sources, interval_periods(interval, first, days), notes, dated, True)

    def left_out(self) -> Iterator[str]:
        """What was entered and does not count."""
        if (share := self._share_outside_shifts) >= _NOTICEABLE:
            yield (
                f"{words.percent(share)} of the recorded work comes outside every shift, and is "
                "left out of all figures. Set up shifts that cover it."
            )
        waiting = [task.name for task in self.without_handling_time]
        if waiting:
            yield f"The history of {words.listed(waiting)} needs a handling time before it counts."

    def _gaps(self) -> Iterator[str]:
        yield from self.left_out()
        waiting = self.without_handling_time
        unknown = [t.name for t in self.tasks if not self.source(t) and t not in waiting]
        if unknown:
            yield f"No usual demand has been given for {words.listed(unknown)}."

    def _doubts(self, first: date) -> Iterator[str]:
        learned = self.sources.learned
        if stale := {t: f.last_day for t, f in learned.items() if first - f.last_day > _STALE}:
            yield (
                f"The history of {words.listed(stale)} has nothing after "
                f"{words.day(max(stale.values()))}. The forecast carries on at that level."
            )
        if thin := [task for task, known in learned.items() if not known.daily_spread.measured]:
            yield f"There is too little history of {words.listed(thin)} to tell how much it varies."
            if any(task.name in thin and intervals.queue_of(task) for task in self.tasks):
                yield "A queue's volumes are then taken as given, and vary only by chance."

    @cached_property
    def _share_outside_shifts(self) -> float:
        sources = replace(self.sources, typed={}, overrides={})
        if not any(task.shape.timed for task in sources.learned.values()):
            return 0
        week = shift_periods(sources.shifts, A_MONDAY, 7)
        week = interval_periods(self.interval, A_MONDAY, 7) if self.interval else week
        needs = Needs(sources, week, dated=False, intervals=bool(self.interval))
        inside = float(needs.mean.sum(axis=0) @ [period.hours for period in week])
        hours = sum(
            people_for(task.weekly, sources.handling_minutes[name], 1)
            for name, task in sources.learned.items()
        )
        return 1 - inside / hours if hours else 0


def load(access: Access) -> TeamDemand:
    """History counts once it has a handling time, unless the typed-in week was chosen."""
    known, shifts = tasks.listing(access), list_shifts(access)
    found = learning.learned(access, known, shifts)
    forecast, weeks, chosen = found.forecast, typed.weeks(access), typed.chosen_sources(access)
    handling = {task.name: task.handling_minutes for task in known if task.handling_minutes}
    learned = {
        task.name: forecast.tasks[task.name]
        for task in known
        if task.name in forecast.tasks
        and task.name in handling
        and not (chosen.get(task.id) == "typed" and task.id in weeks)
    }
    sources = Sources(
        tasks=[task.name for task in known],
        shifts=shifts,
        handling_minutes=handling,
        learned=learned,
        typed={t.name: weeks[t.id] for t in known if t.id in weeks and t.name not in learned},
        overrides=overrides.by_key(access),
    )
    today, interval = access.team.today, access.team.interval
    return TeamDemand(known, found.history, forecast, sources, today, interval, found.backtests)


def is_given(access: Access) -> bool:
    some = (exists().where(model.team_id == access.team.id) for model in (RecordedDay, TypedDemand))
    return bool(access.db.scalar(select(or_(*some))))


def outlook(access: Access, periods: Sequence[Period]) -> Outlook:
    """Periods last from a minute to a day, and may overlap or cross midnight."""
    return load(access).outlook(periods)


def typical_week(access: Access, periods: Sequence[Period]) -> Outlook:
    """At today's level and by weekday only: special dates do not count."""
    return load(access).typical_week(periods)
