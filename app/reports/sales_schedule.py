"""The expected-sales schedule: head counts and money by period, the team, and its rivals."""

from collections.abc import Mapping, Sequence

from app.problems.sales.staffing import (
    Alternative,
    OtherTeam,
    PeriodSales,
    StaffingProblem,
    StaffingResult,
)
from app.reports.model import Column, Row, Table, Value

OTHER_TEAMS: dict[Alternative, str] = {
    "present": "The present team",
    "specialists": "Specialists only",
    "averages": "Planned on averages",
}
_TITLES = {
    "sales": "Expected sales",
    "lost_sales": "Lost sales",
    "cost": "Labour cost",
    "contribution": "Contribution",
    "share_served": "Demand served",
}


def figures_of(problem: StaffingProblem, *, priced: bool) -> dict[str, str]:
    """The fields of `PeriodSales` that mean something for this problem, with their titles."""
    # A share served flatters a queue, whose callers wait long before all its agents are busy.
    served = ["share_served"] * (problem.min_served is not None)
    shown = _TITLES if problem.sells else ["cost"] * priced + served
    return {field: _TITLES[field] for field in shown}


def open_periods(problem: StaffingProblem, result: StaffingResult) -> list[int]:
    """Intervals without work or people are left out."""
    return [
        period
        for period, row in enumerate(result.schedule)
        if not problem.interval or row.demand or row.cost
    ]


def tables(
    problem: StaffingProblem,
    result: StaffingResult,
    steps: Sequence[str],
    barred: Mapping[str, tuple[str, str]],
    *,
    priced: bool,
) -> list[Table]:
    """`barred` says for each group why one more, and one fewer, are not allowed."""
    tours: list[Row] = [[tour.group, tour.name, tour.count] for tour in result.tours]
    figures = figures_of(problem, priced=priced)
    return [
        _schedule(problem, result, figures),
        *([_targets(problem, result)] if result.targets else []),
        _teams(result, figures),
        _groups(problem, result, barred),
        Table("Weekly patterns", ["Group", "Weekly pattern", Column("People", 0)], tours),
        Table("From the present team", ["Step"], [[step] for step in steps], row_headers=0),
    ]


def _columns(figures: Mapping[str, str]) -> list[Column]:
    return [
        Column(title, 1, percent=True) if field == "share_served" else Column(title, 0)
        for field, title in figures.items()
    ]


def _values(sales: PeriodSales | None, figures: Mapping[str, str]) -> list[Value]:
    return [getattr(sales, field) for field in figures]


def _names(problem: StaffingProblem) -> list[str]:
    return problem.period_names or [str(period) for period in range(problem.periods)]


def _schedule(
    problem: StaffingProblem, result: StaffingResult, figures: Mapping[str, str]
) -> Table:
    staffed, names = [name for name, people in result.people.items() if people], _names(problem)
    rows: list[Row] = []
    for period in open_periods(problem, result):
        counts = [result.on_duty[group][period] for group in staffed]
        values = _values(result.schedule[period], figures)
        rows.append([names[period], *values, sum(counts), *counts])
    columns: list[Column | str] = [
        "Period",
        *_columns(figures),
        *(Column(title, 0) for title in ("On duty", *staffed)),
    ]
    totals = [["Week", *_values(result.total, figures)]]
    return Table("Schedule", columns, rows, totals, grid=len(staffed) > 4)


def _targets(problem: StaffingProblem, result: StaffingResult) -> Table:
    names = _names(problem)
    rows: list[Row] = [
        [
            f"{target.task} in time" if target.task else "Demand served",
            names[target.first].split()[0] if problem.interval else names[target.first],
            target.target,
            target.reached,
            "yes" if target.is_met else "no",
        ]
        for target in result.targets
    ]
    shares = (Column(title, 1, percent=True) for title in ("Target", "Reached"))
    return Table("Targets", ["Of", "When", *shares, "Met"], rows, row_headers=2)


def _teams(result: StaffingResult, figures: Mapping[str, str]) -> Table:
    teams: dict[str, StaffingResult | OtherTeam] = {"The proposed team": result}
    teams |= {OTHER_TEAMS[name]: team for name, team in result.alternatives.items()}
    rows: list[Row] = [
        [name, sum(team.people.values()), *_values(team.total, figures)]
        + [sum(not target.is_met for target in team.targets)] * bool(result.targets)
        for name, team in teams.items()
    ]
    missed = [Column("Targets missed", 0)] * bool(result.targets)
    return Table("Other teams", ["Team", Column("People", 0), *_columns(figures), *missed], rows)


def _groups(
    problem: StaffingProblem, result: StaffingResult, barred: Mapping[str, tuple[str, str]]
) -> Table:
    rows: list[Row] = []
    for group in problem.groups:
        margin = result.margins.get(group.name)
        changes = (margin.one_more, margin.one_fewer) if margin else (None, None)
        values = [change.value if change else None for change in changes]
        sides = zip(("One more", "One fewer"), barred[group.name], strict=True)
        why = [f"{side}: {reason}." for side, reason in sides if reason]
        rows.append([group.name, group.present, result.people[group.name], *values, " ".join(why)])
    titles = "People now", "People proposed", "One more", "One fewer"
    columns: list[Column | str] = ["Group", *(Column(title, 0) for title in titles)]
    if any(map(any, barred.values())):
        columns.append("Not allowed")
    what = "change in the week's contribution" if problem.sells else "saving in a week"
    rows = [row[: len(columns)] for row in rows]
    return Table("Groups", columns, rows, notes=[f"One more and one fewer: the {what}."])
