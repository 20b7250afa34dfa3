"""The kinds of place that a team can be: what each starts with, is led to, and is spared."""

from dataclasses import dataclass
from datetime import time
from typing import Any, Literal, cast

from sqlalchemy import exists, select

from app.db.models.demand import TeamShift
from app.db.models.matrix import Crew, Product, Task
from app.db.models.teams import Team
from app.forecast.periods import DEFAULT_SHIFTS, Shift
from app.problems.roster.calendar import Break, Interval, name_by_hours
from app.services.access import Access

WorkplaceName = Literal["ward", "call-centre", "workshop", "shop", "other"]
Feature = Literal["crews", "queues", "breaks", "products"]
Milestone = Literal[
    "matrix",
    "contracts",
    "crews",
    "present roster",
    "leave",
    "demand",
    "targets",
    "shifts",
    "cover",
    "training",
    "schedule",
    "next training",
    "published",
    "invited",
]


@dataclass(frozen=True)
class Step:
    milestone: Milestone
    text: str
    page: str
    optional: bool = False


@dataclass(frozen=True)
class Workplace:
    title: str
    about: str
    steps: tuple[Step, ...]
    without: tuple[Feature, ...] = ()
    """Kept out of sight until the team's data has them."""
    rosters_first: bool = True
    """Else Cover and Training come first, in the menu and on the home page."""
    tasks: str = "stations, queues or departments"
    unit_of_work: str = "call, order or patient"
    shifts: tuple[Shift, ...] = DEFAULT_SHIFTS
    """Worked until the team has stored its own."""
    interval: Interval | None = None
    min_holders: int = 0
    whole_weekends: bool = True
    """A usual preference, unless the place is often closed on one of the two days."""
    roster_weeks: int | None = 2
    """The length that Roster first offers. None: a calendar month."""


def _with_lunch(hour: int) -> Shift:
    start, end = time(hour), time(hour + 8, 30)
    lunch = Break(minutes=30, earliest=180, latest=300, paid=False)
    return Shift(name_by_hours(start, end), start, end, (lunch,))


_MATRIX = Step("matrix", "Import your skill matrix", "import/matrix")
_COVER = Step("cover", "Check whether cover holds", "cover")
_TRAINING = Step("training", "Get a training plan", "training")
_PUBLISH = Step("published", "Publish a roster for the days ahead", "roster")
_INVITE = Step("invited", "Invite staff to see and swap their shifts", "settings/invite", True)

WORKPLACES: dict[WorkplaceName, Workplace] = {
    "ward": Workplace(
        "Ward or care",
        "Earlies, lates and nights, contracts, someone in charge.",
        steps=(
            Step("matrix", "Import your staff and what each can do", "import/matrix"),
            Step("contracts", "Enter contract hours", "people", True),
            Step("present roster", "Import your present roster", "import/roster", True),
            Step("leave", "Import leave", "import/leave", True),
            Step("demand", "Say who each shift needs, such as one in charge", "roster/rules"),
            _PUBLISH,
            _INVITE,
        ),
        without=("crews", "queues", "products"),
        tasks="duties and roles, such as being in charge,",
        unit_of_work="patient or visit",
        shifts=(
            Shift("Early", time(7), time(15)),
            Shift("Late", time(15), time(23)),
            Shift("Night", time(23), time(7)),
        ),
        roster_weeks=None,
    ),
    "call-centre": Workplace(
        "Call centre",
        "Queues with targets, half hours, lunches.",
        steps=(
            Step("matrix", "Import your agents and the queues that each takes", "import/matrix"),
            Step("demand", "Import your call volumes", "import/demand"),
            Step("targets", "Give each queue its handling time and target", "tasks"),
            Step("shifts", "Set up shifts and lunches", "demand/shifts/range"),
            Step("contracts", "Enter contract hours, such as part-timers'", "people", True),
            _PUBLISH,
            Step("next training", "See whom to cross-train", "training/next"),
        ),
        without=("crews", "products"),
        tasks="queues and other work",
        unit_of_work="call, chat or e-mail",
        shifts=tuple(map(_with_lunch, (8, 9, 10))),
        interval=30,
        whole_weekends=False,
        roster_weeks=1,
    ),
    "workshop": Workplace(
        "Workshop or factory",
        "Machines, crews, certificates and training.",
        steps=(
            _MATRIX,
            Step("crews", "Put people into crews, if they work in shifts", "crews", True),
            _COVER,
            _TRAINING,
            Step("schedule", "Schedule who teaches whom, and by when", "training/schedule", True),
        ),
        without=("queues",),
        rosters_first=False,
        tasks="machines and stations",
        unit_of_work="order or piece",
        min_holders=2,
    ),
    "shop": Workplace(
        "Shop or restaurant",
        "A weekly roster, with little to set up.",
        steps=(
            Step("matrix", "Import your staff and what each can do", "import/matrix"),
            Step("demand", "Say how many people each day needs", "demand/typed"),
            _PUBLISH,
            _INVITE,
        ),
        without=("crews", "queues", "breaks", "products"),
        tasks="jobs, such as the till or the kitchen,",
        unit_of_work="customer or order",
        min_holders=2,
        whole_weekends=False,
        roster_weeks=1,
    ),
    "other": Workplace(
        "Something else",
        "Shows everything.",
        steps=(
            _MATRIX,
            _COVER,
            _TRAINING,
            Step("demand", "Say how much work comes in", "demand"),
            _PUBLISH,
        ),
        rosters_first=False,
    ),
}


def of(team: Team) -> Workplace:
    return WORKPLACES[cast(WorkplaceName, team.workplace)]


def shows(access: Access, feature: Feature) -> bool:
    """What a team has entered is never hidden from it."""
    return feature not in of(access.team).without or _uses(access, feature)


def _uses(access: Access, feature: Feature) -> bool:
    def has(model: Any, *conditions: Any) -> bool:
        some = exists().where(model.team_id == access.team.id, *conditions)
        return bool(access.db.scalar(select(some)))

    if feature == "breaks":  # or it has several shifts, which may come to overlap
        shifts = access.db.scalars(access.rows(TeamShift)).all()
        return bool(access.team.interval or shifts[1:] or any(one.breaks for one in shifts))
    if feature == "queues":
        return has(Task, Task.service_target.is_not(None))
    return has(Crew if feature == "crews" else Product)
