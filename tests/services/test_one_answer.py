"""The same people on the same shifts get the same figures on every page."""

from datetime import date, timedelta

import pytest

from app.db.models.accounts import User
from app.db.models.matrix import Task
from app.problems.roster.result import PlacedBreak
from app.services import standing
from app.services.access import open_team
from app.services.demand import planning, typed
from app.services.demand.shifts import list_shifts
from app.services.question import questions
from app.services.roster import drafts, sheet
from app.services.roster.frame import Frame
from app.services.sales import basis
from app.services.samples import adding
from app.solvers.dispatch import solve
from app.solvers.roster.judge import judge
from tests.rosters import MONDAY

SERVED, IN_TIME = 0.015, 0.04
"""Each page draws its own sample of demand, absence and calls."""


def ask(access, kind, changes=None, **options):
    question = questions()[kind]
    problem = question.problem(access, question.options(kind=kind, **options))
    problem = problem.model_copy(update={"time_limit": 3} | (changes or {}))
    return problem, solve(problem)


def present_team(access):
    """Staffing's answer when it may neither add nor drop anyone."""
    team = basis.load(access)
    limits = {"keep_everyone": True, "max_people": len(team.matrix.workers)}
    return ask(access, "staffing", {"compare": False}, goal=team.usual_goal, **limits)


def publish(access, problem, staffing):
    """Staffing's tours as the roster of the seven days from today."""
    today, shifts, interval = access.team.today, list_shifts(access), access.team.interval
    weekly = {tour.name: tour.periods for tour in basis.load(access).by_shift.tours}
    members = {group.name: list(group.members) for group in problem.groups}
    on_duty, breaks = {}, []
    for tour in [each for each in staffing.tours for _ in range(each.count)]:
        name = members[tour.group].pop()
        pattern = tour.name.rpartition(", ")[0] if tour.name.endswith("break") else tour.name
        for day, number in (divmod(period, len(shifts)) for period in weekly[pattern]):
            period, shift = (day - today.weekday()) % 7 * len(shifts) + number, shifts[number]
            on_duty.setdefault(name, []).append(period)
            breaks += [
                PlacedBreak(worker=name, period=period, after=after, minutes=pause.minutes)
                for pause in shift.breaks
                for after in range(pause.earliest, pause.latest + 1, interval)
                if (1440 * day + shift.minutes[0] + after) // interval not in tour.periods
            ]
    frame = Frame.of_days(today, 7, shifts, "served", 0, interval)
    roster = drafts.create(access, frame, {n: sorted(own) for n, own in on_duty.items()}, breaks)
    drafts.publish(access, roster.id, drafts.Publication(despite_broken_rules=True, version=None))
    return sheet.of_roster(access, roster)


def as_expected(access, shown):
    """The roster's outlook if demand is just as expected and everyone comes, as Today assumes."""
    frame, demand = Frame.of_problem(shown.problem), planning.load(access)
    if frame.interval:
        means = demand.by_interval(frame.first, 7, frame.interval).means
    else:
        means = demand.outlook(frame.periods).means
    certain = {"scenarios": [means], "fresh_scenarios": [means], "absence_rate": 0.0}
    problem = type(shown.problem).model_validate(shown.problem.model_dump() | certain)
    return judge(problem, shown.on_duty, shown.breaks)


@pytest.mark.parametrize(
    ("sample", "sharing"),
    [(0, True), (1, True), (1, False), (2, True)],
    ids=["workshop", "hospital", "hospital, one task each", "call centre"],
)
def test_every_page_has_the_same_figures_for_a_sample(database, owner, sample, sharing):
    with database.transaction() as db:
        user = db.get(User, owner.id)
        access = open_team(db, user, adding.add(db, user)[sample].id)
        access.team.sharing = sharing
        for task in db.scalars(access.rows(Task)):
            task.weight = 1  # so that Next training's hours are plain ones
        problem, staffing = present_team(access)
        shown, home = publish(access, problem, staffing), standing.of(access)
        outlook, served = shown.outlook, home.week.served
        assert home.week.hours_short == pytest.approx(outlook.hours_short, rel=1e-3)
        assert staffing.total.share_served == pytest.approx(served, abs=SERVED)
        _, training = ask(access, "next-training", goal="served")
        done = training.sales.value
        assert done / (done + training.lost_sales) == pytest.approx(served, abs=SERVED)

        day = (1 - access.team.today.weekday()) % 7
        tuesday, certain = access.team.today + timedelta(day), as_expected(access, shown)
        short = [sum(each) for each in zip(*certain.short.values(), strict=True)]
        if not outlook.service:
            for period, shift in enumerate(shown.timetable.shifts, day * len(short) // 7):
                _, today = ask(access, "allocation", date=tuesday, shift=shift.name)
                assert today.short == pytest.approx(short[period], abs=0.025)
            return

        _, today = ask(access, "day-plan", date=tuesday)
        assert today.hours_short == pytest.approx(sum(short[48 * day :][:48]) / 2, abs=0.02)
        _, training = ask(access, "next-training")
        for queue in home.queues:
            level = outlook.service[queue.task]
            assert queue.in_time == pytest.approx(level.in_time, abs=0.01)
            near = pytest.approx(level.in_time, abs=IN_TIME)
            assert training.service.in_time[queue.task] == near
            days = [target for target in staffing.targets if target.task == queue.task]
            calls = [sum(row.demand for row in staffing.schedule[t.first : t.end]) for t in days]
            assert sum(t.reached * n for t, n in zip(days, calls, strict=True)) / sum(calls) == near
            tuesdays = certain.service[queue.task].in_time_by_day[day]
            assert today.service[queue.task].in_time == pytest.approx(tuesdays, abs=IN_TIME)
        assert len(home.queues) == 3


def test_overlapping_shifts_keep_their_typed_need_on_today(empty_team, owner):
    team = empty_team.fill({name: {"Care": 3} for name in ("Ana", "Ben", "Cho")})
    hours = {"Early": ("07:00", "15:00"), "Late": ("13:30", "21:30"), "Night": ("21:00", "07:30")}
    shifts = [{"name": name, "start": start, "end": end} for name, (start, end) in hours.items()]
    owner.api.put(f"{team.url}/shifts", json={"shifts": shifts}).raise_for_status()
    with team.access() as access:
        for shift, need in zip(hours, (4, 3, 2), strict=True):
            week = typed.Fill(tasks=["Care"], weekdays=[*range(7)], shifts=[shift], demand=need)
            typed.fill(access, week)
        frame = Frame.of_days(date.fromisoformat(MONDAY), 1, list_shifts(access), "served", 0)
        roster = drafts.create(access, frame, {"Ana": [2], "Ben": [2]})
        drafts.publish(access, roster.id, drafts.Publication(despite_broken_rules=True))

    result = team.ask("allocation", date=MONDAY, shift="Night")["result"]
    assert (result["cover"][0]["demand"], result["short"], result["call_in"]) == (2, 0, [])
    run = team.ask("allocation", date=MONDAY, shift="Night", absent=["Ben"])
    summary = owner.api.get(f"{team.url}/runs/{run['id']}/summary").json()
    assert summary["sentence"] == "You are 1 person short, on Care. That is 10.5 hours of work."
