"""The Demand page's shifts: one by one or from a range, their breaks, and the team's interval."""

from collections import Counter

from fastapi import APIRouter, Response

from app import words
from app.forecast.periods import DAY_MINUTES, open_hours
from app.problems.roster.calendar import MOST_BREAKS
from app.problems.roster.curves import clock
from app.services import teams, workers
from app.services.demand import intervals, opening, planning, shift_plans, shifts
from app.web.forms import Form, Posted
from app.web.page import AsPlanner, InTeam, TeamPage
from app.web.shift_forms import BreakRow, BreaksForm, RangeForm, ShiftsForm

router = APIRouter(prefix="/teams/{team_id}/demand/shifts")
_LUNCH = BreakRow(minutes=30, earliest=3, latest=5, from_hours=6)


@router.get("")
def show(page: InTeam) -> Response:
    return _page(page)


def _page(page: TeamPage, form: Form | None = None, counting: Form | None = None) -> Response:
    worked = shifts.list_shifts(page.access)
    blank = ShiftsForm.of(worked)
    return page.render(
        "demand/shifts.html",
        form=form or Form(blank),
        rows=len(blank.shifts),
        shifts={shift.name: shift for shift in worked},
        overlap=sum(shift.hours for shift in worked) > open_hours(worked) + 1e-9,
        off_the_interval=shifts.off_the_interval(worked, page.team.interval),
        has_queues=bool(intervals.queues(page.access)),
        counting=counting or Form(page.team),
    )


@router.post("")
def save(page: InTeam, form: Posted) -> Response:
    present = shifts.list_shifts(page.access)
    with form.attempt(), form.parse(ShiftsForm).wanted(present) as wanted:
        shifts.replace(page.access, wanted)
        return page.redirect("demand/shifts", "Saved the shifts.")
    return _page(page, form)


@router.post("/interval")
def save_interval(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        teams.change(page.access, form.parse(teams.TeamChange))
        return page.redirect("demand/shifts", "Saved how demand is counted.")
    return _page(page, counting=form)


@router.get("/range")
def show_range(page: AsPlanner) -> Response:
    worked = shifts.list_shifts(page.access)
    lengths = _lengths(page)
    start = RangeForm(
        hours=", ".join(f"{length:g}" for length in lengths),
        breaks=[_LUNCH],
        replace=not shifts.rows(page.access),
        version=shifts.version_of(worked),
    )
    hours = opening.recorded_hours(planning.load(page.access).forecast)
    if hours and hours[1] - hours[0] >= 60 * lengths[0]:
        first, last = hours
        times = first, last - round(60 * lengths[0]), last
        start.first_start, start.last_start, start.latest_end = (
            clock(minute % DAY_MINUTES) for minute in times
        )
        start.every = 30 if any((last - first - 60 * length) % 60 for length in lengths) else 60
    return page.render("demand/shift_range.html", form=Form(start), MOST_BREAKS=MOST_BREAKS)


def _lengths(page: TeamPage) -> list[float]:
    """Those of which five fill the commonest contracts, with lunch in the long ones."""
    contracts = (worker.contract_hours or 0 for worker in workers.listing(page.access))
    daily = Counter(round(2 * hours / 5) / 2 for hours in contracts if 15 <= hours <= 60)
    return sorted(paid + 0.5 * (paid >= 6) for paid, _ in daily.most_common(3)) or [8.5]


@router.post("/range")
def make_range(page: InTeam, form: Posted) -> Response:
    with form.attempt(), form.parse(RangeForm).wanted() as wanted:
        count = words.counted(len(shift_plans.generate(page.access, wanted)), "shift")
        return page.redirect("demand/shifts", f"The team now has {count}.")
    return page.render("demand/shift_range.html", form=form, MOST_BREAKS=MOST_BREAKS)


@router.get("/breaks")
def show_breaks(page: AsPlanner, shift: str | None = None) -> Response:
    """Starts from one shift's breaks, for all the shifts of its length that have the same."""
    worked = shifts.list_shifts(page.access)
    one = next((other for other in worked if other.name == shift), worked[0])
    start = BreaksForm(
        shifts=[s.name for s in worked if (s.hours, s.breaks) == (one.hours, one.breaks)],
        breaks=list(map(BreakRow.of, one.breaks)),
        version=shifts.version_of(worked),
    )
    return _breaks(page, Form(start))


@router.post("/breaks")
def save_breaks(page: InTeam, form: Posted) -> Response:
    with form.attempt(), form.parse(BreaksForm).wanted() as wanted:
        shift_plans.set_breaks(page.access, wanted)
        return page.redirect("demand/shifts", "Saved the breaks.")
    return _breaks(page, form)


def _breaks(page: TeamPage, form: Form) -> Response:
    names = [shift.name for shift in shifts.list_shifts(page.access)]
    return page.render("demand/breaks.html", form=form, names=names, MOST_BREAKS=MOST_BREAKS)
