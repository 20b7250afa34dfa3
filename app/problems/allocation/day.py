"""Who does what through a day of intervals whose demand is known, and the answer."""

from datetime import time
from typing import Literal, Self

from pydantic import Field, model_validator

from app import limits
from app.errors import Invalid
from app.problems.allocation.document import Placing, Shares
from app.problems.base import Amount, Count, Record, Result, Worker
from app.problems.dates import ClockTime
from app.problems.demand import check_series
from app.problems.roster.result import Service
from app.problems.sales.horizon import check_calls

MOST_INTERVALS = 192


class DayWorker(Worker):
    at_work: list[Count] = Field(max_length=MOST_INTERVALS, description="Intervals, less breaks.")


class DayPlanProblem(Placing):
    kind: Literal["day-plan"]
    interval: Literal[15, 30, 60] = Field(description="Minutes.")
    intervals: int = Field(strict=True, ge=1, le=MOST_INTERVALS)
    start: ClockTime = Field(default=time(), description="Of the first interval; only a label.")
    workers: list[DayWorker] = Field(max_length=limits.WORKERS)
    off_duty: list[DayWorker] = Field(
        default=[], max_length=limits.WORKERS, description="At work only if they are called in."
    )
    demand: dict[str, list[Amount]] = Field(description="People needed per task and interval.")
    switch_minutes: float = Field(
        default=0,
        strict=True,
        ge=0,
        le=1440,
        description="A switch must save as much as a typical task one person short for so long.",
    )
    first_open: Count = Field(default=0, description="Earlier intervals are past.")
    earlier: dict[str, list[Shares]] = Field(
        default={}, description="The `work` of an earlier plan. Its past intervals are kept."
    )

    @property
    def hours(self) -> float:
        """Of one interval."""
        return self.interval / 60

    @property
    def shares_time(self) -> bool:
        """Agents take calls from all their queues, whatever `sharing` says."""
        return self.sharing or any(task.queue for task in self.tasks)

    def demand_in(self, interval: int) -> dict[str, float]:
        return {task: series[interval] for task, series in self.demand.items()}

    def open_intervals(self, worker: DayWorker) -> list[int]:
        return sorted({at for at in worker.at_work if at >= self.first_open})

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        self._check_people(self.workers, self.off_duty)
        check_series(self.demand, self.task_names, self.intervals, "demand", noun="interval")
        check_calls(self.tasks, self.demand, self.interval)
        outside = f"Intervals run from 0 to {self.intervals - 1}."
        if self.first_open >= self.intervals:
            raise Invalid(outside, "first_open")
        for field, people in (("workers", self.workers), ("off_duty", self.off_duty)):
            for index, worker in enumerate(people):
                if any(at >= self.intervals for at in worker.at_work):
                    raise Invalid(outside, field, index, "at_work")
        workers = {worker.name: worker for worker in self.workers}
        check_series(self.earlier, workers, self.intervals, "earlier", noun="interval")
        for name, work in self.earlier.items():
            for at, shares in enumerate(work[: self.first_open]):
                _check_past(workers[name], at, shares)
        return self


def _check_past(worker: DayWorker, at: int, shares: Shares) -> None:
    place = "earlier", worker.name, at
    if shares and at not in worker.at_work:
        raise Invalid(f"{worker.name} was not at work then.", *place)
    if unknown := shares.keys() - worker.skills.keys():
        raise Invalid(f"{worker.name} cannot do “{min(unknown)}”.", *place)
    if min(shares.values(), default=1) <= 0 or sum(shares.values()) > 1 + 1e-6:
        raise Invalid("Give shares above 0 that add up to at most 1.", *place)


class Stint(Record):
    """Intervals in a row on the same tasks."""

    first: int
    end: int = Field(description="The interval after the last.")
    shares: Shares = Field(description="Their mean over the stint.")


class DayCallIn(Record):
    worker: str
    gain: float = Field(description="Added to the objective, whatever switches that takes.")
    less_hours_short: float


class DayPlanResult(Result):
    """Series cover the whole day. Totals count from the first open interval."""

    kind: Literal["day-plan"] = "day-plan"
    work: dict[str, list[Shares]] = Field(default={}, description="Per worker and interval.")
    timeline: dict[str, list[Stint]] = {}
    switches: int = Field(default=0, description="Changes of someone's tasks, also over a break.")
    labour: dict[str, list[float]] = Field(default={}, description="In fully productive people.")
    short: dict[str, list[float]] = {}
    hours_short: float = 0
    hours_short_by_task: dict[str, float] = {}
    calls_short: dict[str, float] = Field(default={}, description="Per queue, its hours as calls.")
    service: dict[str, Service] = Field(default={}, description="Per queue, by simulation.")
    call_in: list[DayCallIn] = Field(default=[], description="Most helpful first.")
