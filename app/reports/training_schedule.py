"""The training schedule: who teaches whom and when, as a list and as a timeline."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from app import words
from app.problems.schedule.document import ScheduleProblem
from app.problems.schedule.result import ScheduleResult
from app.reports.model import Cell, Column, Report, Table

_MOST_GRID_CELLS = 20_000


@dataclass(frozen=True)
class ScheduleLine:
    worker: str
    crew: str | None
    task: str
    is_renewal: bool
    teacher: str | None
    """None on an outside course."""
    teachers_crew: str | None
    first: date
    last: date
    hours: dict[int, float]
    """By week, from 0."""
    cost: float
    fee: float
    remark: str

    @property
    def taught_by(self) -> str:
        return self.teacher or "Outside course"

    @property
    def borrowed(self) -> str:
        """To follow the name of a teacher from another crew."""
        is_own = self.teachers_crew in (None, self.crew)
        return "" if is_own else f" ({self.teachers_crew})"


def weeks_of_note(result: ScheduleResult) -> list[int]:
    """Those with a lesson, and those in which cover is not as it was the week before."""
    busy = {week for one in result.lessons for week in range(one.weeks[0], one.weeks[-1] + 2)}
    states = [(one.shortfall, one.holders_short, one.posts_open, one.holds) for one in result.cover]
    return [w for w, state in enumerate(states) if w in busy or not w or state != states[w - 1]]


def schedule_report(
    team: str,
    day: date,
    lead: str,
    problem: ScheduleProblem,
    result: ScheduleResult,
    lines: Sequence[ScheduleLine],
    notes: Sequence[str],
) -> Report:
    weeks = weeks_of_note(result)
    tables = [_listed(lines, bool(problem.crews))]
    if 0 < len(lines) * len(weeks) <= _MOST_GRID_CELLS:
        tables.append(_timeline(problem, result, lines, weeks))
    return Report("Training schedule", team, day, lead, tables, notes)


def _listed(lines: Sequence[ScheduleLine], has_crews: bool) -> Table:
    has_fees = any(line.fee for line in lines)
    heads = ["Person", *["Crew"] * has_crews, "Task", "Taught by", "From", "To", "Hours", "Cost"]
    return Table(
        "Who teaches whom",
        [*heads, *["Course fee"] * has_fees, "Remark"],
        [
            [
                line.worker,
                *[line.crew] * has_crews,
                *(line.task, line.taught_by + line.borrowed, line.first, line.last),
                *(sum(line.hours.values()), line.cost, *[line.fee] * has_fees),
                ("Renewal. " * line.is_renewal + line.remark).strip(),
            ]
            for line in lines
        ],
        if_empty="No training could be scheduled.",
    )


def _timeline(
    problem: ScheduleProblem,
    result: ScheduleResult,
    lines: Sequence[ScheduleLine],
    weeks: list[int],
) -> Table:
    days, cover = map(problem.first_day, weeks), [result.cover[week] for week in weeks]
    totals = [["Hours short", None, *(Cell(w.shortfall, "" if w.proven else "+") for w in cover)]]
    totals *= bool(problem.products or any(problem.mixes))
    if any(week.holders_short for week in cover):
        totals.append(["Holders short", None, *(Cell(week.holders_short) for week in cover)])
    if any(week.posts_open for week in cover):
        totals.append(["People short at work", None, *(Cell(week.posts_open) for week in cover)])
    return Table(
        "Timeline",
        ["Person", "Task", *(Column(str(d), 0, printed=words.day_and_month(d)) for d in days)],
        [
            [
                line.worker,
                line.task,
                *(Cell(line.hours.get(week), shaded=week in line.hours) for week in weeks),
            ]
            for line in lines
        ],
        totals=totals,
        row_headers=2,
        grid=True,
        legend=[("+", "at least")] * (not all(week.proven for week in cover)),
        notes=["Hours in the week that begins on each day. Quiet weeks are left out."],
    )
