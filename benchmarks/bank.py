"""A real call centre by the hour: rosters on scenarios against rosters on mean demand.

The data is January to July 1999 of A. Mandelbaum's "Anonymous Bank" (Technion), and is not part of
this project. FOLDER holds bank-calls-hourly.csv (date, hour, department, count),
bank-calls-daily.csv (date, department, count, served, service_seconds) and bank-agents-matrix.csv
(an agent per row, an x per call type that they serve).

The design was fixed before it was first run. The forecast learns from the days before `--first`,
with Israel's holidays.

Each of the eight weeks from then is rostered with shared time, five days a person, on shifts of one
length that start on any hour from 07:00 and end by midnight. The data does not say how long an
agent is on calls in a day, so lengths of 3, 4, 5 and 6 hours are tried. Each roster is judged by
the hours of the work that really came, from 07:00, that its people could not do in that hour.
Against a new team's aim ("served", on scenarios) stand the squared aim on scenarios, and both aims
on mean demand. Every row is reported.
"""

import argparse
import csv
from collections import Counter
from dataclasses import dataclass
from datetime import date, time, timedelta
from pathlib import Path
from typing import Any

import numpy as np

from app.forecast.calendar import Calendar
from app.forecast.history import HistoryRow, history_of
from app.forecast.model import learn
from app.forecast.periods import Shift, interval_periods
from app.forecast.sources import Sources
from app.problems.kinds import parse_problem
from app.services.demand.outlook import Outlook
from app.solvers.dispatch import solve
from app.solvers.roster.judge import judge
from benchmarks.measure import print_table

CALENDAR = Calendar("IL")
WEEKS, OPENS = 8, 7
LENGTHS, SCENARIOS, WORK_DAYS = (3, 4, 5, 6), 100, 5
ROSTERS = (("served", True), ("utility", True), ("served", False), ("utility", False))
"""The aim, and whether it is built on scenarios."""

Series = dict[str, list[float]]


@dataclass(frozen=True)
class Bank:
    first: date
    """The first rostered day."""
    tasks: list[str]
    workers: list[dict[str, Any]]
    calls: list[HistoryRow]
    handling_minutes: dict[str, float]
    """Mean time per call served before the first rostered day."""

    def work(self, first: date) -> Series:
        """What really came in each hour of the week, in people."""
        people = {task: [0.0] * 168 for task in self.tasks}
        for row in self.calls:
            if row.time and 0 <= (day := (row.date - first).days) < 7:
                minutes = row.amount * self.handling_minutes[row.task]
                people[row.task][24 * day + row.time.hour] += minutes / 60
        return people


def _table(folder: Path, name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((folder / f"bank-{name}.csv").read_text().splitlines()))


def read_calls(folder: Path) -> list[HistoryRow]:
    """Of the types that any agent serves."""
    tasks = _table(folder, "agents-matrix")[0]
    return [
        HistoryRow(date.fromisoformat(day), time(int(hour)), task, float(count))
        for day, hour, task, count in map(dict.values, _table(folder, "calls-hourly"))
        if task in tasks
    ]


def read_bank(folder: Path, first: date) -> Bank:
    agents, days = _table(folder, "agents-matrix"), _table(folder, "calls-daily")
    name, *tasks = agents[0]
    workers = [{"name": row[name], "skills": {t: 1 for t in tasks if row[t]}} for row in agents]
    seconds, served = Counter[str](), Counter[str]()
    for row in days:
        if date.fromisoformat(row["date"]) < first:
            seconds[row["department"]] += int(row["service_seconds"])
            served[row["department"]] += int(row["served"])
    calls = [row for row in read_calls(folder) if row.time and row.time.hour >= OPENS]
    return Bank(
        first, tasks, workers, calls, {task: seconds[task] / 60 / served[task] for task in tasks}
    )


def trial(bank: Bank, length: int, time_limit: float) -> list[object]:
    shifts = [Shift(f"{h}", time(h), time((h + length) % 24)) for h in range(OPENS, 25 - length)]
    known = history_of([row for row in bank.calls if row.date < bank.first])
    learned = learn(known, shifts, calendar=CALENDAR).tasks
    sources = Sources(bank.tasks, shifts, bank.handling_minutes, learned)
    short, work = np.zeros((WEEKS, len(ROSTERS))), 0.0
    for week in range(WEEKS):
        first = bank.first + timedelta(weeks=week)
        outlook, came = (
            Outlook(sources, interval_periods(60, first, 7), intervals=True),
            bank.work(first),
        )
        work += sum(map(sum, came.values()))
        document = {
            "kind": "roster",
            "tasks": [{"name": task} for task in bank.tasks],
            "workers": bank.workers,
            "periods": 7 * len(shifts),
            "calendar": {"start": first, "interval": 60, "shifts": [s.stated for s in shifts]},
            "rules": {"max_days": WORK_DAYS},
            "sharing": True,
            "time_limit": time_limit,
        }
        real: Any = parse_problem(document | {"goal": "served", "scenarios": [came]})
        for index, (goal, on_scenarios) in enumerate(ROSTERS):
            scenarios = outlook.scenarios(SCENARIOS, week) if on_scenarios else [outlook.means]
            roster: Any = solve(parse_problem(document | {"goal": goal, "scenarios": scenarios}))
            short[week, index] = judge(real, roster.on_duty).hours_short
    rival = 2 + short[:, 2:].sum(axis=0).argmin()
    load = work / (len(bank.workers) * WEEKS * WORK_DAYS * length)
    totals = (f"{hours:,.0f}" for hours in short.sum(axis=0))
    return [length, f"{load:.0%}", *totals, f"{(short[:, 0] < short[:, rival]).sum()} of {WEEKS}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--time-limit", type=float, default=4, help="seconds per roster")
    parser.add_argument("--first", type=date.fromisoformat, default=date(1999, 6, 1))
    options = parser.parse_args()
    bank = read_bank(options.folder, options.first)
    names = [f"{goal} on {'scenarios' if drawn else 'the mean'}" for goal, drawn in ROSTERS]
    print_table(
        "Hours of work left undone in eight weeks",
        ["Shift, hours", "Load", *names, "Weeks ahead of the better on the mean"],
        (trial(bank, length, options.time_limit) for length in LENGTHS),
    )


if __name__ == "__main__":
    main()
