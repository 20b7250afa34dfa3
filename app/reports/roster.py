"""The roster as it is pinned up: people by days, then each person's counts and the shortage."""

from collections.abc import Mapping, Sequence
from datetime import date

from app import words
from app.problems.roster.curves import Curves
from app.problems.roster.result import Tally
from app.problems.roster.timetable import Entry, Timetable
from app.reports import roster_day
from app.reports.model import Cell, Column, Report, Row, Table

_HOLIDAY = "†"
_COUNTS = {
    "shifts": "Shifts",
    "hours": "Hours",
    "due_hours": "Due by contract",
    "balance_hours": "Balance",
    "nights": "Nights",
    "weekends": "Weekends",
    "holidays": "Holidays",
    "split_weekends": "Split weekends",
    "lone_days": "Lone days",
    "lone_days_off": "Lone days off",
    "lone_nights": "Lone nights",
    "quick_turnarounds": "Quick turnarounds",
}


def report(
    title: str,
    team: str,
    on: date,
    lead: str,
    figures: Mapping[str, str],
    timetable: Timetable,
    tallies: Mapping[str, Tally],
    short_shifts: Sequence[Row],
    curves: Curves | None = None,
) -> Report:
    """A row of `short_shifts` has the date, the shift, what it lacks and how many people."""
    tables = [_people(timetable)]
    tables += [roster_day.breaks(timetable, _days(timetable))] if timetable.has_breaks else []
    tables += roster_day.tables(curves, _days(timetable)) if curves and curves.tasks else []
    tables += [_shortage(timetable)] if timetable.shortages() else []
    tables.append(_counts(tallies))
    if short_shifts:
        columns: list[Column | str] = ["Date", "Shift", "Lacks", Column("People", decimals=1)]
        tables.append(Table("Shifts that are short", columns, short_shifts))
    notes = [" ".join(f"{label}: {value}." for label, value in figures.items())]
    return Report(title, team, on, lead, tables, notes, whole_csv=timetable.has_breaks)


def count_titles(tallies: Mapping[str, Tally]) -> dict[str, str]:
    """By field. A team without contracts, nights or holidays has no columns for them."""
    has = {
        "due_hours": any(tally.due_hours is not None for tally in tallies.values()),
        "holidays": any(tally.holidays is not None for tally in tallies.values()),
        "nights": any(tally.nights for tally in tallies.values()),
    }
    has |= {"balance_hours": has["due_hours"], "lone_nights": has["nights"]}
    return {name: title for name, title in _COUNTS.items() if has.get(name, True)}


def _days(timetable: Timetable, decimals: int | None = None) -> list[Column]:
    def column(day: date) -> Column:
        """A holiday is marked on paper only: programs find a day by its title."""
        title = words.short_day(day)
        printed = f"{day:%a}"[:2] + f"\n{day.day}" if timetable.is_long else None
        if day in timetable.holidays:
            printed = f"{printed or title}{_HOLIDAY}"
        return Column(title, decimals, printed=printed)

    return list(map(column, timetable.days))


def _people(timetable: Timetable) -> Table:
    def cell(day: date, entry: Entry) -> Cell:
        shaded = timetable.is_weekend(day) or day in timetable.holidays
        mark = "*" if entry.part_leave else ""
        if entry.shift is not None:
            code = timetable.codes[entry.shift]
            return Cell(timetable.shifts[entry.shift].name, mark, shaded=shaded, printed=code)
        if entry.on_leave:
            return Cell("(leave)", shaded=shaded, printed="—" if timetable.is_long else None)
        return Cell(None, mark, shaded=shaded)

    def named(name: str) -> str | Cell:
        return Cell(name, strong=True) if timetable.can_fill_post(name) else name

    entries = {name: timetable.entries(name) for name in timetable.on_duty}
    rows: list[Row] = [
        [named(name), *map(cell, timetable.days, own), timetable.hours(name)]
        for name, own in entries.items()
    ]
    legend: list[tuple[str | Cell, str]] = [
        (
            Cell(shift.name, strong=True, printed=code),
            f"{shift.name + ', ' if code != shift.name else ''}"
            f"{shift.start:%H:%M} to {shift.end:%H:%M}",
        )
        for shift, code in ((timetable.shifts[n], timetable.codes[n]) for n in timetable.explained)
    ]
    every = [entry for own in entries.values() for entry in own]
    if timetable.is_long and any(entry.on_leave for entry in every):
        legend.append((Cell("(leave)", printed="—"), "on leave"))
    if timetable.has_part_leave:
        legend.append(("*", "on leave for part of the day"))
    shaded = "Weekends and holidays" if timetable.holidays else "Weekends"
    notes = [f"A shift stands under the day on which it starts. {shaded} are shaded."]
    if timetable.post:
        notes.append(f"Those in bold are qualified for {timetable.post}.")
    if holidays := [f"{words.short_day(day)}, {name}" for day, name in timetable.holidays.items()]:
        notes.append(f"{_HOLIDAY} Holidays: {'; '.join(holidays)}.")
    return Table(
        "Roster",
        ["Person", *_days(timetable), "Hours"],
        rows,
        totals=[[f"On {shift}", *counts] for shift, counts in timetable.head_counts().items()],
        grid=True,
        legend=legend,
        notes=notes,
    )


def _counts(tallies: Mapping[str, Tally]) -> Table:
    titles = count_titles(tallies)
    columns = [Column(title, 1 if "hours" in name else 0) for name, title in titles.items()]
    rows: list[Row] = [
        [name, *(getattr(tally, field) for field in titles)] for name, tally in tallies.items()
    ]
    return Table(
        "Each person's roster in figures", ["Person", *columns], rows, starts_page=len(rows) > 12
    )


def _shortage(timetable: Timetable) -> Table:
    rows: list[Row] = [
        [task, *(day.short for day in days), sum(day.short for day in days)]
        for task, days in timetable.shortages().items()
    ]
    columns = [*_days(timetable, 0 if timetable.is_long else 1), Column("Total", decimals=1)]
    return Table("Expected hours short", ["Task", *columns], rows, grid=True)
