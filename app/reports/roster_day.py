"""The tables of a roster that has breaks, counts in intervals or has queues."""

from collections.abc import Iterator, Sequence

from app import words
from app.problems.roster.curves import Curves, day_labels
from app.problems.roster.timetable import Timetable
from app.reports.model import Cell, Column, Row, Table


def breaks(timetable: Timetable, days: Sequence[Column]) -> Table:
    rows: list[Row] = [
        [name, *(", ".join(entry.break_times) or None for entry in timetable.entries(name))]
        for name in timetable.on_duty
    ]
    return Table("Breaks", ["Person", *days], rows, grid=True, starts_page=len(rows) > 12)


def tables(curves: Curves, days: Sequence[Column]) -> Iterator[Table]:
    shares = [Column(day.title, 1, percent=True, printed=day.printed) for day in days]
    if curves.queues:
        yield _service(curves, shares)
    together = curves.together
    both = [
        f"{words.number(people)} / {words.number(need)}" if people or need else None
        for people, need in zip(together.people, together.need, strict=True)
    ]
    note = "People on average, after breaks and absence, and the people that the work keeps busy."
    yield _by_interval("People at work / work", curves, days, both, note)
    if together.in_time:
        yield _by_interval("Answered in time, all queues", curves, shares, together.in_time)
        if curves.abandoned:
            yield _by_interval("Callers who hang up", curves, shares, together.abandoned or [])
        yield _by_interval("Occupancy", curves, shares, curves.outlook.occupancy)


def _service(curves: Curves, days: Sequence[Column]) -> Table:
    rows: list[Row] = []
    for task, queue in curves.queues.items():
        service, missed = curves.outlook.service[task], curves.missed[task]
        daily = [
            Cell(share, "!" * (day in missed), strong=day in missed)
            for day, share in enumerate(service.in_time_by_day)
        ]
        rows.append([task, queue.wording, *daily, service.in_time])
    columns: list[Column | str] = ["Queue", "Target", *days, Column("In all", 1, percent=True)]
    legend = [("!", "below the target")] if any(curves.missed.values()) else []
    return Table("Answered in time", columns, rows, row_headers=2, grid=True, legend=legend)


def _by_interval(
    title: str,
    curves: Curves,
    days: Sequence[Column],
    series: Sequence[str | float | None],
    *notes: str,
) -> Table:
    rows: list[Row] = list(zip(day_labels(curves.interval), *curves.by_day(series), strict=True))
    return Table(
        title, ["From", *days], rows[curves.open_part], grid=True, notes=notes, starts_page=True
    )
