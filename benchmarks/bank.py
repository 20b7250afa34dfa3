"""A real call centre: rosters on scenarios against rosters on mean demand, judged on real days.

The data is January to July 1999 of A. Mandelbaum's "Anonymous Bank" (Technion), and is not part of
this project. FOLDER holds bank-calls-daily.csv (date, department, count, served, service_seconds)
and bank-agents-matrix.csv (an agent per row, an x per call type that they serve).
"""

import argparse
import csv
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, time, timedelta
from pathlib import Path
from typing import Any, get_args

from app.forecast.backtest import backtest
from app.forecast.history import HistoryRow, history_of
from app.forecast.model import learn
from app.forecast.periods import DEFAULT_SHIFTS, Shift, shift_periods
from app.forecast.sources import Sources, people_for
from app.problems.allocation.document import Goal
from app.problems.kinds import parse_problem
from app.services.demand.outlook import Outlook
from app.solvers.dispatch import solve
from benchmarks.measure import print_table

FIRST_ROSTERED, LAST_ROSTERED = date(1999, 6, 1), date(1999, 7, 31)
SCENARIOS = 200
WORK_DAYS = 5


@dataclass(frozen=True)
class Bank:
    tasks: list[str]
    workers: list[dict[str, Any]]
    calls: list[HistoryRow]
    handling_minutes: dict[str, float]
    """Mean time per call served before the first rostered day."""


def read_bank(folder: Path) -> Bank:
    agents, days = (
        list(csv.DictReader((folder / name).read_text().splitlines()))
        for name in ("bank-agents-matrix.csv", "bank-calls-daily.csv")
    )
    name, *tasks = agents[0]
    workers = [{"name": row[name], "skills": {t: 1 for t in tasks if row[t]}} for row in agents]
    calls, seconds, served = [], Counter[str](), Counter[str]()
    for row in days:
        day, task = date.fromisoformat(row["date"]), row["department"]
        if task in tasks:
            calls.append(HistoryRow(day, None, task, float(row["count"])))
        if day < FIRST_ROSTERED:
            seconds[task] += int(row["service_seconds"])
            served[task] += int(row["served"])
    return Bank(tasks, workers, calls, {task: seconds[task] / 60 / served[task] for task in tasks})


@dataclass(frozen=True)
class Trial:
    bank: Bank
    hours: float
    """On calls, per agent and day on duty."""
    goal: Goal
    """For rosters and allocations alike. Each call earns 1, so revenue is calls served."""
    relearn: bool
    time_limit: float

    def row(self) -> list[object]:
        bank, days = self.bank, (LAST_ROSTERED - FIRST_ROSTERED).days + 1
        came = [row for row in bank.calls if FIRST_ROSTERED <= row.date <= LAST_ROSTERED]
        calls = sum(row.amount for row in came)
        work = sum(row.amount * self._people_per_call(row.task) for row in came)
        weeks = [self._week(FIRST_ROSTERED + timedelta(days=day)) for day in range(0, days, 7)]
        better, worse = (sum(sign * (b - a) >= 1 for a, b in weeks) for sign in (1, -1))
        return [
            f"{self.hours:g}",
            f"{work / (len(bank.workers) * days * WORK_DAYS / 7):.0%}",
            self.goal,
            *(f"{lost:,.0f} ({lost / calls:.1%})" for lost in map(sum, zip(*weeks, strict=True))),
            f"{better} / {len(weeks) - better - worse} / {worse}",
        ]

    def _week(self, first: date) -> list[float]:
        """Calls unserved with the roster on scenarios, and with the roster on mean demand."""
        bank = self.bank
        shifts = [Shift("Day", time(0), time(*divmod(round(self.hours * 60), 60)))]
        known = [
            row for row in bank.calls if row.date < (first if self.relearn else FIRST_ROSTERED)
        ]
        learned = learn(history_of(known), shifts).tasks
        sources = Sources(bank.tasks, shifts, bank.handling_minutes, learned)
        outlook = Outlook(sources, shift_periods(shifts, first, 7))
        return [
            self._unserved(first, scenarios)
            for scenarios in (outlook.scenarios(SCENARIOS, first.toordinal()), [outlook.means])
        ]

    def _unserved(self, first: date, scenarios: list[dict[str, list[float]]]) -> float:
        """Roster the week, then allocate each day's people to the calls that really came."""
        workers, tours = self.bank.workers, {"work_periods": WORK_DAYS}
        roster = self._solve("roster", workers=workers, periods=7, tours=tours, scenarios=scenarios)
        calls = 0.0
        for period in range(min(7, (LAST_ROSTERED - first).days + 1)):
            came = (row for row in self.bank.calls if (row.date - first).days == period)
            placed = self._solve(
                "allocation",
                workers=[w for w in workers if period in roster.on_duty[w["name"]]],
                demand={row.task: row.amount * self._people_per_call(row.task) for row in came},
            )
            calls += sum(row.short / self._people_per_call(row.task) for row in placed.cover)
        return calls

    def _people_per_call(self, task: str) -> float:
        return people_for(1, self.bank.handling_minutes[task], self.hours)

    def _solve(self, kind: str, **fields: Any) -> Any:
        tasks = [{"name": t, "revenue": 1 / self._people_per_call(t)} for t in self.bank.tasks]
        common = {"kind": kind, "tasks": tasks, "goal": self.goal, "time_limit": self.time_limit}
        return solve(parse_problem(common | fields))


def _bands(bank: Bank) -> Iterator[list[object]]:
    history = history_of(bank.calls)
    forecast = learn(history, DEFAULT_SHIFTS)
    for task in bank.tasks:
        days = backtest(history, DEFAULT_SHIFTS, forecast, task)
        error = sum(abs(day.actual - day.expected) for day in days) / sum(d.actual for d in days)
        yield [task, len(days), f"{sum(day.held for day in days) / len(days):.0%}", f"{error:.0%}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument(
        "--hours",
        type=float,
        nargs="+",
        default=[3, 4, 5],
        help="hours on calls per agent and day on duty, which the data does not give",
    )
    parser.add_argument("--relearn", action="store_true", help="learn from each week as it passes")
    parser.add_argument("--time-limit", type=float, default=10, help="seconds per roster")
    options = parser.parse_args()
    bank = read_bank(options.folder)
    print_table("The 80% band", ["Call type", "Days", "Band held", "Mean error"], _bands(bank))
    print_table(
        "Calls unserved in June and July",
        ["Hours", "Load", "Goal", "On scenarios", "On mean demand", "Weeks better / even / worse"],
        (
            Trial(bank, hours, goal, options.relearn, options.time_limit).row()
            for goal in get_args(Goal)
            for hours in options.hours
        ),
    )


if __name__ == "__main__":
    main()
