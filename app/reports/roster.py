"""The roster as it is pinned up: people by days, then the shortage to expect."""

from collections.abc import Mapping
from datetime import date

from app import words
from app.problems.roster.timetable import Entry, Timetable
from app.reports.model import Cell, Column, Report, Row, Table


def report(
    title: str, team: str, on: date, lead: str, figures: Mapping[str, str], timetable: Timetable
) -> Report:
    tables = [_people(timetable), _shortage(timetable)]
    notes = [f"{label}: {value}." for label, value in figures.items()]
    return Report(title, team, on, lead, tables, notes)


def _people(timetable: Timetable) -> Table:
    def cell(day: date, entry: Entry) -> Cell:
        off = "(leave)" if entry.on_leave else None
        shift = off if entry.shift is None else timetable.shifts[entry.shift].name
        return Cell(shift, shaded=day.weekday() >= 5)

    rows: list[Row] = [
        [name, *map(cell, timetable.days, timetable.entries(name)), timetable.hours(name)]
        for name in timetable.on_duty
    ]
    return Table(
        "Roster",
        ["Person", *map(words.short_day, timetable.days), "Hours"],
        rows,
        totals=[[f"On {shift}", *counts] for shift, counts in timetable.head_counts().items()],
        grid=True,
        legend=[(s.name, f"{s.start:%H:%M} to {s.end:%H:%M}") for s in timetable.shifts],
        notes=["A shift stands under the day on which it starts. Weekends are shaded."],
    )


def _shortage(timetable: Timetable) -> Table:
    rows: list[Row] = [
        [task, *(day.short for day in days), sum(day.short for day in days)]
        for task, days in timetable.shortages().items()
    ]
    titles = [*map(words.short_day, timetable.days), "Total"]
    columns = [Column(title, decimals=1) for title in titles]
    return Table("Expected hours short", ["Task", *columns], rows, grid=True)
