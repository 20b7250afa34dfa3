"""An empty table for each import, to fill in and upload."""

import datetime as dt
from collections.abc import Sequence

from app.problems.matrix_layout import PRIMARY_HEADING
from app.reports.model import Report, Table

_PLACEHOLDERS = ("Task 1", "Task 2", "Task 3")


def import_template(kind: str, team: str, date: dt.date, tasks: Sequence[str]) -> Report:
    """Headed by the team's own tasks, if it has any."""
    tasks = tasks or _PLACEHOLDERS
    title, advice, headings = {
        "matrix": (
            "Skills",
            "A row for each person. Levels run from 0 (none) through learning, with help and "
            "independent to 4 (can teach).",
            ["Name", *tasks],
        ),
        "people": (
            "People",
            "A row for each person. Only the name is needed. Put commas between tasks.",
            ["Name", "Contract hours a week", "Max skills", PRIMARY_HEADING, "Cannot learn"],
        ),
        "products": (
            "Products",
            "A row for each product, with the hours that one unit takes on each task. Peak share "
            "is how much of all the work it is at its busiest, such as 60%.",
            ["Product", *tasks, "Peak share"],
        ),
        "demand": (
            "Demand history",
            "A row for each date and task, with dates as YYYY-MM-DD. The time may stay empty.",
            ["Date", "Time", "Task", "Volume"],
        ),
        "leave": (
            "Leave",
            "A row for each absence, with dates as YYYY-MM-DD. The last day is a day away.",
            ["Name", "First day", "Last day", "Note"],
        ),
        "roster": (
            "Roster",
            "A row for each shift that someone works, with dates as YYYY-MM-DD. Give the shift's "
            "name or its hours, such as 07:00-15:00.",
            ["Name", "Date", "Shift"],
        ),
    }[kind]
    return Report(
        f"{title} template", team, date, advice, [Table(title, headings, [], if_empty="")]
    )
