"""The roster problem document."""

from collections.abc import Iterable
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app import limits
from app.errors import Invalid
from app.problems.base import AbsenceRate, Amount, Periods, Problem, check_workers, require_known
from app.problems.demand import Demand, check_series
from app.problems.roster.horizon import Horizon
from app.problems.roster.terms import MOST_WEEKS, Calendar, Minimum, Replan, RosterWorker, WorkRules
from app.problems.tours import Tours, check_tours

MOST_CELLS = 40_000_000
"""(People + tasks) × periods × scenarios: what a solve holds in memory."""
FEWEST_DRAWS = 24

Scenarios = Annotated[
    list[dict[str, list[Amount]]], Field(min_length=1, max_length=limits.SCENARIOS)
]
Goal = Literal["utility", "revenue"]


class RosterProblem(Problem):
    kind: Literal["roster"]
    workers: list[RosterWorker] = Field(min_length=1, max_length=limits.WORKERS)
    periods: Periods
    tours: Tours | None = Field(default=None, description="With a calendar: one week long.")
    scenarios: Scenarios | None = None
    demand: dict[str, list[Demand]] | None = None
    fresh_scenarios: Scenarios | None = Field(default=None, description="Only for judging.")
    absence_rate: AbsenceRate = 0
    goal: Goal = "utility"
    calendar: Calendar | None = None
    rules: WorkRules = WorkRules()
    minimums: list[Minimum] = Field(default=[], max_length=limits.TOURS)
    replan: Replan | None = None
    compare: bool = Field(default=False, description="Also measure what flexibility is worth.")

    @property
    def tour_length(self) -> int:
        """In periods."""
        return 7 * len(self.calendar.shifts) if self.calendar else self.periods

    @property
    def period_hours(self) -> list[float]:
        """Without a calendar, a period counts as an hour."""
        return Horizon(self.calendar, self.periods).hours if self.calendar else [1.0] * self.periods

    @property
    def period_weights(self) -> list[float]:
        """Weights and revenues are those of a period of mean length; a longer one counts more."""
        hours = self.period_hours
        mean = sum(hours) / len(hours)
        return [length / mean for length in hours]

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
        if self.replan:
            names = {worker.name for worker in self.workers}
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
        elif self.periods % self.tour_length or self.periods > MOST_WEEKS * self.tour_length:
            raise Invalid(
                f"Give 1 to {MOST_WEEKS} whole weeks of {self.tour_length} periods.", "periods"
            )
        if self.tours is not None:
            check_tours(self.tours, self.tour_length)

    def _check_demand(self) -> None:
        if (self.scenarios is None) == (self.demand is None):
            raise Invalid("Give either scenarios or demand.", "scenarios")
        tasks = set(self.task_names)
        check_series(self.demand or {}, tasks, self.periods, "demand")
        most = MOST_CELLS // ((len(self.workers) + len(tasks)) * self.periods)
        if most < FEWEST_DRAWS:
            raise Invalid("That is too many periods for this many people.", "periods")
        for field in ("scenarios", "fresh_scenarios"):
            scenarios = getattr(self, field) or []
            if len(scenarios) > most:
                raise Invalid(f"Give at most {most:,} for a roster of this size.", field)
            for index, scenario in enumerate(scenarios):
                check_series(scenario, tasks, self.periods, field, index)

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
        if self.calendar is None:
            for field in ("rules", "leave", "other_shifts"):
                if getattr(worker, field) != RosterWorker.model_fields[field].default:
                    raise Invalid("This needs a calendar.", *place, field)

    def _check_periods(self, periods: Iterable[int], *place: str | int) -> None:
        if any(period >= self.periods for period in periods):
            raise Invalid(f"Periods run from 0 to {self.periods - 1}.", *place)
