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
from typing import Any

from app.forecast.backtest import backtest
from app.forecast.history import HistoryRow, history_of
from app.forecast.model import learn
from app.forecast.periods import DEFAULT_SHIFTS, Shift, shift_periods
from app.forecast.sources import Sources, people_for
from app.problems.kinds import parse_problem
from app.services.demand.outlook import Outlook
from app.solvers.dispatch import solve
from benchmarks.measure import print_table

FIRST_ROSTERED, LAST_ROSTERED = date(1999, 6, 1), date(1999, 7, 31)
SCENARIOS = 200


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


def _solved(bank: Bank, **document: Any) -> Any:
    return solve(parse_problem({"tasks": [{"name": task} for task in bank.tasks]} | document))


def _unserved(bank: Bank, on_duty: list[dict[str, Any]], day: date, hours: float) -> float:
    """Calls, once the people on duty are allocated to the calls that really came."""
    per_call = {task: people_for(1, bank.handling_minutes[task], hours) for task in bank.tasks}
    demand = {row.task: row.amount * per_call[row.task] for row in bank.calls if row.date == day}
    result = _solved(bank, kind="allocation", workers=on_duty, demand=demand)
    return sum(row.short / per_call[row.task] for row in result.cover)


def _week(bank: Bank, first: date, shift: Shift, relearn: bool, time_limit: float) -> list[float]:
    """Calls unserved with the roster on scenarios, and with the roster on their mean."""
    known = [row for row in bank.calls if row.date < (first if relearn else FIRST_ROSTERED)]
    learned = learn(history_of(known), [shift]).tasks
    sources = Sources(bank.tasks, [shift], bank.handling_minutes, learned)
    periods = shift_periods([shift], first, 7)
    outlook = Outlook(sources, periods)
    unserved = []
    for scenarios in (outlook.scenarios(SCENARIOS, first.toordinal()), [outlook.means]):
        roster = _solved(
            bank,
            kind="roster",
            workers=bank.workers,
            periods=7,
            tours={"work_periods": 5},
            scenarios=scenarios,
            time_limit=time_limit,
        )
        calls = 0.0
        for index, period in enumerate(periods):
            if period.day <= LAST_ROSTERED:
                on_duty = [w for w in bank.workers if index in roster.on_duty[w["name"]]]
                calls += _unserved(bank, on_duty, period.day, shift.hours)
        unserved.append(calls)
    return unserved


def _trials(bank: Bank, daily_hours: list[float], time_limit: float) -> Iterator[list[object]]:
    days = (LAST_ROSTERED - FIRST_ROSTERED).days + 1
    came = [row for row in bank.calls if FIRST_ROSTERED <= row.date <= LAST_ROSTERED]
    calls = sum(row.amount for row in came)
    work = sum(row.amount * bank.handling_minutes[row.task] / 60 for row in came)
    for hours in daily_hours:
        shift = Shift("Day", time(0), time(*divmod(round(hours * 60), 60)))
        load = work / (len(bank.workers) * hours * days * 5 / 7)
        for relearn in (False, True):
            weeks = [
                _week(bank, FIRST_ROSTERED + timedelta(days=day), shift, relearn, time_limit)
                for day in range(0, days, 7)
            ]
            ours, theirs = map(sum, zip(*weeks, strict=True))
            better, worse = (sum(sign * (b - a) >= 1 for a, b in weeks) for sign in (1, -1))
            yield [
                f"{hours:g}",
                f"{load:.0%}",
                "up to each week" if relearn else "January to May",
                *(f"{lost:,.0f} ({lost / calls:.1%})" for lost in (ours, theirs)),
                f"{better} / {len(weeks) - better - worse} / {worse}",
            ]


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
        default=[3, 4, 5, 8],
        help="hours on calls per agent and day on duty, which the data does not give",
    )
    parser.add_argument("--time-limit", type=float, default=3, help="seconds per roster")
    options = parser.parse_args()
    bank = read_bank(options.folder)
    print_table("The 80% band", ["Call type", "Days", "Band held", "Mean error"], _bands(bank))
    print_table(
        "Calls unserved in June and July",
        [
            "Hours",
            "Load",
            "Learned from",
            "Scenarios",
            "Mean demand",
            "Weeks better / even / worse",
        ],
        _trials(bank, options.hours, options.time_limit),
    )


if __name__ == "__main__":
    main()
