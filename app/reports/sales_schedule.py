"""The expected-sales schedule: head counts and money by period, the team, and its rivals."""

from collections.abc import Sequence

from app.problems.sales.staffing import Alternative, PeriodSales, StaffingProblem, StaffingResult
from app.reports.model import Column, Row, Table, Value

OTHER_TEAMS: dict[Alternative, str] = {
    "present": "The present team",
    "specialists": "Specialists only",
    "averages": "Planned on averages",
}
_MONEY = [
    *(
        Column(title, 0)
        for title in ("Expected sales", "Lost sales", "Labour cost", "Contribution")
    ),
    Column("Demand served", 1, percent=True),
]


def tables(problem: StaffingProblem, result: StaffingResult, steps: Sequence[str]) -> list[Table]:
    tours: list[Row] = [[tour.group, tour.name, tour.count] for tour in result.tours]
    return [
        _schedule(problem, result),
        _teams(result),
        _groups(problem, result),
        Table("Tours", ["Group", "Tour", Column("People", 0)], tours),
        Table("From the present team", ["Step"], [[step] for step in steps], row_headers=0),
    ]


def _money(sales: PeriodSales | None) -> list[Value]:
    assert sales is not None
    return [sales.sales, sales.lost_sales, sales.cost, sales.contribution, sales.share_served]


def _schedule(problem: StaffingProblem, result: StaffingResult) -> Table:
    staffed = [name for name, people in result.people.items() if people]
    names = problem.period_names or [str(period) for period in range(problem.periods)]
    rows: list[Row] = []
    for period, (name, sales) in enumerate(zip(names, result.schedule, strict=True)):
        counts = [result.on_duty[group][period] for group in staffed]
        rows.append([name, *_money(sales), sum(counts), *counts])
    columns: list[Column | str] = [
        "Period",
        *_MONEY,
        *(Column(title, 0) for title in ("On duty", *staffed)),
    ]
    totals = [["Week", *_money(result.total)]]
    return Table("Schedule", columns, rows, totals, grid=len(staffed) > 4)


def _teams(result: StaffingResult) -> Table:
    rows: list[Row] = [["The proposed team", sum(result.people.values()), *_money(result.total)]]
    for name, team in result.alternatives.items():
        rows.append([OTHER_TEAMS[name], sum(team.people.values()), *_money(team.total)])
    return Table("Other teams", ["Team", Column("People", 0), *_MONEY], rows)


def _groups(problem: StaffingProblem, result: StaffingResult) -> Table:
    rows: list[Row] = []
    for group in problem.groups:
        margin = result.margins.get(group.name)
        changes = (margin.one_more, margin.one_fewer) if margin else ()
        values = [change.value if change else None for change in changes]
        rows.append([group.name, group.present, result.people[group.name], *values])
    titles = "People now", "People proposed", "One more", "One fewer"
    note = "One more and one fewer: the change in the week's contribution."
    return Table("Groups", ["Group", *(Column(title, 0) for title in titles)], rows, notes=[note])
