"""The roster problem document."""

from collections.abc import Iterable
from statistics import fmean
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app import limits
from app.errors import Invalid
from app.problems.base import AbsenceRate, Amount, Problem, check_workers, require_known
from app.problems.demand import Demand, check_series
from app.problems.roster.calendar import Calendar
from app.problems.roster.constraints import Constraints, check_shifts
from app.problems.roster.horizon import Horizon
from app.problems.roster.terms import (
    MOST_PERIODS,
    MOST_WEEKS,
    Headcount,
    Minimum,
    PeriodList,
    Post,
    Replan,
    RosterWorker,
    WorkRules,
)
from app.problems.tours import Tours, check_tours

MOST_CELLS = 40_000_000
"""People × periods, plus tasks × intervals, for all scenarios: what a solve holds in memory."""
FEWEST_DRAWS = 24

Scenarios = Annotated[
    list[dict[str, list[Amount]]], Field(min_length=1, max_length=limits.SCENARIOS)
]
Goal = Literal["utility", "revenue", "served", "service"]
_DATED = ("rules", "leave", "other_shifts", "constraints", "contract_hours")
"""The fields of a worker that mean nothing without a calendar."""


class RosterProblem(Problem):
    kind: Literal["roster"]
    workers: list[RosterWorker] = Field(min_length=1, max_length=limits.WORKERS)
    periods: int = Field(strict=True, ge=1, le=MOST_PERIODS)
    tours: Tours | None = Field(default=None, description="With a calendar: one week long.")
    scenarios: Scenarios | None = None
    demand: dict[str, list[Demand]] | None = None
    fresh_scenarios: Scenarios | None = Field(default=None, description="Only for judging.")
    absence_rate: AbsenceRate = 0
    goal: Goal = "utility"
    calendar: Calendar | None = None
    rules: WorkRules = WorkRules()
    minimums: list[Minimum] = Field(default=[], max_length=limits.TOURS)
    constraints: Constraints = Field(default=[], description="For everyone.")
    posts: list[Post] = Field(default=[], max_length=limits.TOURS)
    headcounts: list[Headcount] = Field(default=[], max_length=limits.TOURS)
    closed: PeriodList = Field(default=[], description="Periods outside their day's opening hours.")
    surplus_penalty: Amount = Field(default=0, description="For being on duty and in no post.")
    shift_penalty: Amount = Field(
        default=0, description="For each shift of someone without contract hours."
    )
    sharing: bool = Field(default=False, description="People divide their time among tasks.")
    replan: Replan | None = None
    compare: bool = Field(default=False, description="Also measure what flexibility is worth.")

    @property
    def tour_length(self) -> int:
        """In periods."""
        return 7 * len(self.calendar.shifts) if self.calendar else self.periods

    @property
    def horizon(self) -> Horizon:
        assert self.calendar
        return Horizon.of(self.calendar, self.periods)

    @property
    def interval(self) -> int | None:
        """The minutes in which demand is counted. None where it is counted per period."""
        return self.calendar.interval if self.calendar else None

    @property
    def intervals(self) -> int:
        """The length of a series of demand."""
        return self.horizon.days * 1440 // self.interval if self.interval else self.periods

    @property
    def period_hours(self) -> list[float]:
        """Without a calendar, a period counts as an hour."""
        return self.horizon.hours if self.calendar else [1.0] * self.periods

    @property
    def interval_hours(self) -> list[float]:
        return [self.interval / 60] * self.intervals if self.interval else self.period_hours

    @property
    def period_weights(self) -> list[float]:
        """Per entry of a series of demand: its length, in periods of mean length.

        Weights and revenues are those of such a period.
        """
        mean = sum(self.period_hours) / self.periods
        return [length / mean for length in self.interval_hours]

    @property
    def rates(self) -> list[float]:
        """Per task, what the goal multiplies its shortage by."""
        return [task.revenue if self.goal == "revenue" else task.weight for task in self.tasks]

    @property
    def unit(self) -> float:
        """What a penalty of 1 costs: a typical task one person short for a period.

        Where the cost is paid hours, it is those of a mean shift.
        """
        if self.goal == "service" and self.calendar:
            return fmean(shift.paid_minutes for shift in self.calendar.shifts) / 60 or 1.0
        return sum(self.rates) / len(self.tasks) or 1.0

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        check_workers(self.workers, self.task_names)
        self._check_horizon()
        self._check_demand()
        for index, worker in enumerate(self.workers):
            self._check_worker(worker, "workers", index)
        for index, minimum in enumerate(self.minimums):
            require_known([minimum.task], self.task_names, "task", "minimums", index, "task")
            self._check_periods(minimum.periods or [], "minimums", index, "periods")
        for index, post in enumerate(self.posts):
            require_known([post.task], self.task_names, "task", "posts", index, "task")
            self._check_periods(post.periods, "posts", index, "periods")
        names = {worker.name for worker in self.workers}
        for index, count in enumerate(self.headcounts):
            require_known(count.workers or [], names, "worker", "headcounts", index, "workers")
            self._check_periods(count.periods, "headcounts", index, "periods")
        self._check_periods(self.closed, "closed")
        self._check_queues()
        if self.replan:
            require_known(self.replan.on_duty, names, "worker", "replan", "on_duty")
            for name, periods in self.replan.on_duty.items():
                self._check_periods(periods, "replan", "on_duty", name)
        return self

    def _check_horizon(self) -> None:
        if self.calendar is None:
            if self.tours is None:
                raise Invalid("Give the tours, or a calendar.", "tours")
            if self.rules != WorkRules():
                raise Invalid("Work rules need a calendar.", "rules")
            if self.constraints:
                raise Invalid("Work rules need a calendar.", "constraints")
            if self.closed:
                raise Invalid("This needs a calendar.", "closed")
            if self.periods > limits.PERIODS:
                raise Invalid(f"Enter {limits.PERIODS:,} or less.", "periods")
        elif self.calendar.days:
            days, shifts = self.calendar.days, len(self.calendar.shifts)
            if self.periods != days * shifts:
                raise Invalid(f"{days} days of {shifts} shifts make {days * shifts}.", "periods")
        elif self.periods % self.tour_length or self.periods > MOST_WEEKS * self.tour_length:
            raise Invalid(
                f"Give 1 to {MOST_WEEKS} whole weeks of {self.tour_length} periods, "
                "or the calendar's days.",
                "periods",
            )
        if self.calendar:
            check_shifts(self.constraints, self.calendar, "constraints")
        if self.tours is not None:
            check_tours(self.tours, self.tour_length)

    def _check_demand(self) -> None:
        given = (self.scenarios is not None) + (self.demand is not None)
        if given > 1 or not (given or self.posts or self.headcounts):
            raise Invalid("Give either scenarios or demand.", "scenarios")
        tasks, noun = set(self.task_names), "interval" if self.interval else "period"
        check_series(self.demand or {}, tasks, self.intervals, "demand", noun=noun)
        most = MOST_CELLS // (len(self.workers) * self.periods + len(tasks) * self.intervals)
        if most < (FEWEST_DRAWS if given else 1):
            raise Invalid("That is too many periods for this many people.", "periods")
        for field in ("scenarios", "fresh_scenarios"):
            scenarios = getattr(self, field) or []
            if len(scenarios) > most:
                raise Invalid(f"Give at most {most:,} for a roster of this size.", field)
            for index, scenario in enumerate(scenarios):
                check_series(scenario, tasks, self.intervals, field, index, noun=noun)

    def _check_queues(self) -> None:
        queues = [index for index, task in enumerate(self.tasks) if task.queue]
        if queues and not self.interval:
            raise Invalid("A queue needs the calendar's interval.", "tasks", queues[0], "queue")
        if self.goal == "service" and not queues:
            raise Invalid("This goal needs a task that is a queue.", "goal")

    def _check_worker(self, worker: RosterWorker, *place: str | int) -> None:
        if worker.tours or worker.tour_costs:
            tours = {tour.name for tour in self.tours} if isinstance(self.tours, list) else set()
            require_known(worker.tours or [], tours, "tour", *place, "tours")
            require_known(worker.tour_costs, tours, "tour", *place, "tour_costs")
        require_known(worker.qualified or [], self.task_names, "task", *place, "qualified")
        self._check_periods(worker.unavailable, *place, "unavailable")
        self._check_periods(worker.pinned, *place, "pinned")
        for index, wish in enumerate(worker.wishes):
            self._check_periods(wish.periods, *place, "wishes", index, "periods")
        if self.calendar:
            check_shifts(worker.constraints, self.calendar, *place, "constraints")
        else:
            for field in _DATED:
                if getattr(worker, field) != RosterWorker.model_fields[field].default:
                    raise Invalid("This needs a calendar.", *place, field)

    def _check_periods(self, periods: Iterable[int], *place: str | int) -> None:
        if any(period >= self.periods for period in periods):
            raise Invalid(f"Periods run from 0 to {self.periods - 1}.", *place)
