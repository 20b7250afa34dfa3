"""The forecast on real demand, with and without the team's country.

Without a country it is the forecast of release 0.1, which is the baseline. From each origin, the
last day known, both forecast the next 28 days of every task. The data is not part of this project.

FOLDER holds peers.json, which gives each set's country, region and any origins, and a NAME.csv
(date, task, amount) for each. The bank's folder is that of `benchmarks.bank`. The pharmacy's file
has a date (month first) and eight series in its first columns, separated by semicolons. Origins
that are not given lie 28 days apart, back from the end: 13, or as many as leave four weeks to learn
from.
"""

import argparse
import csv
import json
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np

from app.forecast.backtest import last_four
from app.forecast.calendar import Calendar
from app.forecast.history import (
    DAYS_REMEMBERED,
    UNTIMED,
    History,
    HistoryRow,
    Series,
    history_of,
    span,
    up_to,
)
from app.forecast.model import TaskForecast, learn
from app.forecast.periods import DEFAULT_SHIFTS
from benchmarks import bank
from benchmarks.measure import print_table

AHEAD, MOST_ORIGINS = 28, 13


@dataclass(frozen=True)
class Case:
    name: str
    history: History
    calendar: Calendar
    origins: list[int]

    @classmethod
    def to_the_end(cls, name: str, rows: list[HistoryRow], calendar: Calendar) -> "Case":
        days = span(history := history_of(rows))
        origins = range(days[-1] - AHEAD, days[0] + AHEAD - 2, -AHEAD)
        return cls(name, history, calendar, sorted(origins[:MOST_ORIGINS]))

    def trials(self) -> Iterator[tuple[list[date], Series, TaskForecast, TaskForecast]]:
        """Per origin and task: the days ahead, all its rows, the baseline and the forecast."""
        for origin in self.origins:
            known = up_to(self.history, origin, DAYS_REMEMBERED)
            before = learn(known, DEFAULT_SHIFTS).tasks
            now = learn(known, DEFAULT_SHIFTS, calendar=self.calendar).tasks
            days = [date.fromordinal(origin + 1 + n) for n in range(AHEAD)]
            yield from ((days, self.history[task], before[task], now[task]) for task in now)


def published_cases(folder: Path) -> Iterator[Case]:
    for name, about in json.loads((folder / "peers.json").read_text()).items():
        rows = [
            HistoryRow(date.fromisoformat(row["date"]), None, row["task"], float(row["amount"]))
            for row in csv.DictReader((folder / f"{name}.csv").read_text().splitlines())
        ]
        case = Case.to_the_end(name, rows, Calendar(about["country"], about["region"]))
        given = [date.fromisoformat(origin).toordinal() for origin in about.get("origins", ())]
        yield replace(case, origins=given or case.origins)


def pharmacy_case(file: Path) -> Case:
    head, *lines = csv.reader(file.read_text().splitlines(), delimiter=";")
    rows = [
        HistoryRow(datetime.strptime(line[0], "%m/%d/%Y").date(), None, head[n], float(line[n]))
        for line in lines
        for n in range(1, 9)
    ]
    return Case.to_the_end("pharmacy", rows, Calendar("RS"))


def by_hour(rows: Series, first: date, days: int) -> np.ndarray:
    """Day × hour. Rows without a time fall in the first hour."""
    rows = rows.between(first.toordinal(), first.toordinal() + days - 1)
    places = 24 * (rows.days - first.toordinal()) + np.maximum(rows.minutes, 0) // 60
    return np.bincount(places, rows.amounts, 24 * days).reshape(days, 24)


def daily_scores(case: Case) -> np.ndarray:
    """Per task and day: is a holiday; the errors of the rule, before and now; both bands held."""
    columns = []
    for days, rows, *forecasts in case.trials():
        actual, totals = by_hour(rows, days[0], AHEAD).sum(axis=1), forecasts[0].totals
        holidays, bands = case.calendar.holidays(days[0], AHEAD), [f.band(days) for f in forecasts]
        rule = [last_four(totals, day.toordinal() - forecasts[0].days[0]) for day in days]
        errors = [np.abs(actual - expected) for expected in (rule, *(band[1] for band in bands))]
        held = [(low <= actual) & (actual <= high) for low, _, high in bands]
        columns.append([[day in holidays for day in days], *errors, *held])
    return np.hstack(columns)


def daily_rows(cases: list[Case]) -> Iterator[list[object]]:
    def bands(scores: np.ndarray) -> list[str]:
        parts = scores, scores[:, scores[0] > 0]
        return [f"{part[4].mean():.0%} → {part[5].mean():.0%}" for part in parts]

    every, ratios = [], []
    for case in cases:
        every.append(scores := daily_scores(case))
        rule, before, now = errors = scores[1:4].mean(axis=1)
        ratios.append((now / before, now / rule))
        changes = (f"{ratio - 1:+.1%}" for ratio in ratios[-1])
        yield [case.name, *(f"{error:.4g}" for error in errors), *changes, *bands(scores)]
    changes = (f"{ratio - 1:+.1%}" for ratio in np.mean(ratios, axis=0))
    yield ["Together", "", "", "", *changes, *bands(np.hstack(every))]


def hourly_rows(case: Case) -> Iterator[list[object]]:
    """A call is misplaced if it falls in another hour although the day's total is known."""
    tables, is_marked = [], []
    for days, rows, *forecasts in case.trials():
        past = by_hour(rows, days[0] - timedelta(28), 28).reshape(4, 7, 24).mean(axis=0)
        expected = [
            [[one.expected_on(day, 60 * h, 60 * h + 60)[0] for h in range(24)] for day in days]
            for one in forecasts
        ]
        tables.append([by_hour(rows, days[0], AHEAD), np.tile(past, (4, 1)), *expected])
        is_marked += [any(not mark.is_faint for mark in case.calendar.marks(d)) for d in days]
    whole = np.concatenate(tables, axis=1)
    for name, part in (("All", whole), ("Holidays and beside them", whole[:, is_marked])):
        actual, totals = part[0], part.sum(axis=2, keepdims=True)
        shaped = part[1:] / np.maximum(totals[1:], 1e-9) * totals[0]
        errors = np.abs(part[1:] - actual).mean(axis=(1, 2))
        misplaced = np.abs(shaped - actual).sum(axis=(1, 2)) / 2 / actual.sum()
        yield [name, *(f"{error:.3f}" for error in errors), *(f"{m:.1%}" for m in misplaced)]


def learning_seconds() -> list[str]:
    days, rng = np.arange(1096) + date(2022, 1, 1).toordinal(), np.random.default_rng(0)
    means = 100 + 30 * np.sin(2 * np.pi * days / 365) + 10 * (days % 7)
    untimed = np.full(len(days), UNTIMED)
    history = {f"T{n}": Series(days, untimed, rng.poisson(means) * 1.0) for n in range(50)}
    seconds = []
    for calendar in (Calendar(), Calendar("DE", "BY")):
        started = time.process_time()
        learn(history, DEFAULT_SHIFTS, calendar=calendar)
        seconds.append(time.process_time() - started)
    return [*(f"{spent:.2f}" for spent in seconds), f"{seconds[1] / seconds[0]:.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--bank", type=Path, metavar="FOLDER")
    parser.add_argument("--pharmacy", type=Path, metavar="FILE")
    options = parser.parse_args()
    cases = list(published_cases(options.folder))
    cases += [pharmacy_case(options.pharmacy)] if options.pharmacy else []
    if options.bank:
        cases.append(Case.to_the_end("bank", bank.read_calls(options.bank), bank.CALENDAR))
    names = ["Last four same weekdays", "No country", "With it"]
    changes = ["Against no country", "Against the last four"]
    print_table(
        "Mean absolute error of daily totals, and how often the 80% band held",
        ["Set", *names, *changes, "Band, all days", "Band, holidays"],
        daily_rows(cases),
    )
    if options.bank:
        print_table(
            "The bank by the hour: mean absolute error, then the share of calls misplaced",
            ["Days", *names, *names],
            hourly_rows(cases[-1]),
        )
    title = "CPU seconds to learn 50 made-up tasks from three years"
    print_table(title, [*names[1:], "Ratio"], [learning_seconds()])


if __name__ == "__main__":
    main()
