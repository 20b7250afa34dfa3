"""Made-up teams that leave no table empty, for pin.py."""

from datetime import date, timedelta
from itertools import count

from app.db.models.accounts import User
from app.services import attempts, credentials, single_sign_on
from tests import centre
from tests.every_table import fill_every_table
from tests.rosters import MONDAY, SHIFTS, dated, give_demand
from tests.world import PASSWORD, Person, Team, solve_queued, tiny_team, visitor

LEVELS = {
    "Ana": {"Cutting": 4, "Sewing": 3},
    "Ben": {"Sewing": 3, "Packing": 2},
    "Cho": {"Packing": 4, "Cutting": 3},
    "Dev": {"Sewing": 4, "Cutting": 1},
    "Zoë O'Neil 山田": {"Packing": 3, "Sewing": 3},
    "Gone": {"Packing": 3},
}
RECIPES = {
    "Shirt": ({"Cutting": 1, "Sewing": 2, "Packing": 1}, 0.8),
    "Apron": ({"Cutting": 1, "Sewing": 1}, 0.5),
}
TUESDAY, FRIDAY = "2100-03-02", "2100-03-05"


class Filler:
    """Calls the API below one team, as its owner."""

    def __init__(self, team):
        self.team, self.owner = team, team.owner

    def __call__(self, method, path, **body):
        answer = self.owner.api.request(method, f"{self.team.url}{path}", json=body)
        assert answer.is_success, f"{method} {path}: {answer.text}"
        return answer.json() if answer.content else None


def accounts(app, database):
    """The owner, whose password is that of all tests."""
    owner = Person(app, database, "owner@example.org", is_admin=True, password=PASSWORD)
    owner.api.post("/users", json={"email": "invited@example.org"}).raise_for_status()
    owner.api.post("/users", json={"email": "sso@example.org"}).raise_for_status()
    visitor(app).post("/sign-in", data={"email": "sso@example.org", "password": "a wrong one"})
    with database.transaction() as db:
        claims = {"iss": "https://id.example.org", "sub": "1", "email_verified": True}
        single_sign_on.user_for(db, claims | {"email": "sso@example.org"})
        user = db.get(User, owner.id)
        _, owner.session = credentials.issue(db, user, "session", "Lasting", 36500)
    return owner


def workshop(owner):
    """A team by whole shifts. Returns it and the path of a calendar link."""
    team = Team(
        owner,
        "Made-up workshop",
        timezone="Europe/Berlin",
        currency="EUR",
        workload=500,
        absence_rate=0.05,
        level_productivity=[0, 0.2, 0.6, 0.9, 1],
    ).fill(LEVELS, RECIPES)
    call = Filler(team)
    call("POST", "/members", email="invited@example.org", role="planner")
    call("POST", "/members", email="sso@example.org", role="viewer")
    for part in (_matrix, _demand, _rules, _pay):
        part(call, team)
    _rosters(call, team)
    _questions(team)
    owner.web.post(f"{team.url}/import/matrix", data={"cells": "Name,Cutting\nEli,3"})
    link = call("POST", f"/workers/{team.workers['Ana']}/calendar-link")["url"]
    return team, link.removeprefix("http://testserver")


def _matrix(call, team):
    for number, task in enumerate(team.tasks.values()):
        facts = {"training_cost": 100 + 50 * number, "weight": 1 + number, "revenue": 60}
        call("PATCH", f"/tasks/{task}", max_share=0.7, handling_minutes=6, **facts)
    ana, ben, gone = (team.workers[name] for name in ("Ana", "Ben", "Gone"))
    call("PATCH", f"/workers/{ben}", max_skills=2, primary="Sewing", cannot_learn=["Cutting"])
    call("PATCH", f"/workers/{gone}", archived=True, hours=80)
    cell = f"/skills/{ana}/{team.tasks['Sewing']}"
    call("PUT", cell, level=3, productivity=0.85, expires_on="2101-01-31")
    call("POST", f"/workers/{call('POST', '/workers', name='Erased')['id']}/erase")


def _demand(call, team):
    give_demand(team, SHIFTS, 0.3)
    for weekday, kind in enumerate(("poisson", "normal", "negative-binomial")):
        demand = {"type": kind, "mean": 0.5} | ({"sd": 0.9} if weekday else {})
        where = {"tasks": ["Sewing"], "weekdays": [weekday], "shifts": ["Early"]}
        call("POST", "/demand/fill", demand=demand, **where)
    days = [str(date(2026, 1, 5) + timedelta(number)) for number in range(28)]
    rows = [
        {"date": day, "time": time, "task": "Cutting", "amount": 20 + number % 5}
        for number, day in enumerate(days)
        for time in ("08:00", "15:30")
    ]
    rows += [{"date": day, "task": "Packing", "amount": 30} for day in days]
    call("POST", "/demand/history", rows=rows)
    call("PUT", f"/demand/tasks/{team.tasks['Cutting']}/source", source="history")
    call("POST", "/demand/overrides", date=FRIDAY, amount=150, note="Fair day \\")
    for unit, shift in (("people", "Early"), ("volume", "Late")):
        one = {"task": "Cutting", "shift": shift, "unit": unit}
        call("POST", "/demand/overrides", date=TUESDAY, amount=1, **one)


def _rules(call, team):
    call("POST", "/tours", name="Earlies", days=["Early"] * 4 + [None] * 3, cost=0.1)
    call("POST", "/tours", name="Lates", days=[None] * 3 + ["Late"] * 4)
    limits = {"min_days": 1, "max_days": 5, "min_hours": 8, "max_hours": 40, "longest_run": 5}
    limits |= {"consecutive_days_off": 2, "rest_hours": 11}
    fair = {"fair_weekends": True, "fair_nights": True}
    minimums = [{"task": "Sewing", "shift": "Early", "people": 1}]
    call("PUT", "/work-rules", use_tours=False, minimums=minimums, **limits, **fair)
    call("PUT", f"/workers/{team.workers['Ben']}/work-rules", max_days=4, fair_nights=False)
    tours = {"tours": ["Earlies", "Lates"], "tour_costs": {"Lates": 0.2}}
    call("PUT", f"/workers/{team.workers['Cho']}/work-rules", **tours)
    call("POST", "/leave", worker="Ana", first=MONDAY, last=TUESDAY, note="Course")
    for worker, kind, when in (
        ("Ben", "unavailable", {"weekday": 6}),
        ("Dev", "pinned", {"date": TUESDAY, "shift": "Early"}),
        ("Dev", "wish-off", {"date": FRIDAY}),
        ("Ana", "wish-work", {"weekday": 4, "shift": "Late"}),
    ):
        call("POST", "/shift-requests", worker=worker, kind=kind, **when)


def _pay(call, team):
    call("PATCH", "/staffing/pay", wage=15, premium=0.05)
    skills = {"Sewing": 1, "Packing": 0.8}
    call("POST", "/staffing/added-groups", name="Floaters", skills=skills, wage=17)


def _rosters(call, team):
    """Two editions of a published week, and a draft of the next with a broken rule."""
    run = team.ask("roster", start=MONDAY, weeks=1, time_limit=2)
    first = call("POST", "/rosters", run=run["id"])["id"]
    call("POST", f"/rosters/{first}/publication")
    second = call("POST", "/rosters", roster=first)["id"]
    call("PUT", f"/rosters/{second}/cells", worker="Ben", date=FRIDAY, shift=None)
    team.ask("roster", replan=second, compare=False, time_limit=2)
    call("POST", f"/rosters/{second}/publication", despite_broken_rules=True)
    run = team.ask("roster", start="2100-03-08", weeks=1, goal="revenue", time_limit=2, seed=3)
    draft = call("POST", "/rosters", run=run["id"])["id"]
    call("PUT", f"/rosters/{draft}/cells", worker="Ben", date="2100-03-14", shift="Night")


def _questions(team):
    steering = {"pinned": [{"worker": "Ana", "task": "Packing"}], "renewal_share": 0.5}
    steering["ruled_out"] = [{"worker": "Dev", "task": "Packing"}]
    changes = {"absent": ["Ben"], "demand": {"Sewing": 2}, "volume": {"Cutting": 90}}
    for kind, options in (
        ("stress-test", {}),
        ("stress-test", {"absences": 2, "blocks": "fixed", "min_blocks": 2}),
        ("training", {}),
        ("training", {"budget": 150}),
        ("training", {"method": "codemi"}),
        ("training", {"absences": 4}),
        ("training", steering),
        ("resilience", {}),
        ("expected-sales", {}),
        ("staffing", {"keep_everyone": True}),
        ("staffing", {"max_people": 6}),
        ("next-training", {"budget": 400}),
        ("allocation", {"date": TUESDAY, "shift": "Early"}),
        ("allocation", {"date": FRIDAY, "shift": "Late", "everyone": True, "goal": "revenue"}),
        ("allocation", {"date": FRIDAY, "everyone": True, "pins": {"Ana": "Sewing"}, **changes}),
    ):
        team.ask(kind, time_limit=2, **options)


def ward(owner):
    """A team with staff, changes after publishing, a crew and trainings."""
    team, numbers = tiny_team(owner), count()

    def person(name, **flags):
        return Person(owner.app, owner.database, f"{name}{next(numbers)}@example.org", **flags)

    staff, call = fill_every_table(team, person, owner.app), Filler(team)
    call("PATCH", "", country="GB", region="SCT", workplace="ward", period_weeks=4, week_start=0)
    crew = call("GET", "/crews")["items"][0]
    call("PATCH", f"/crews/{crew['id']}", share=1, absences=1)
    for worker in team.workers.values():
        call("PATCH", f"/workers/{worker}", crew=crew["name"])
    call("PATCH", "/cover/aim", ready_for="shares", renewal_share=0.5, days_a_week=5)
    course = {"months_valid": 12, "course_fee": 200, "course_wait_weeks": 1}
    call("PATCH", f"/learning/{team.tasks['Cutting']}", hours_to_learn=16, **course)
    call("PATCH", f"/tasks/{team.tasks['Cutting']}", min_holders=2, posts=1)
    call("POST", "/rules", type="post", task="Sewing", min=1, penalty=5)
    call("POST", "/rules", type="run", of="work", max=5, group="Seniors")
    call("POST", "/demand/spells", first=TUESDAY, last=TUESDAY, task="Sewing", note="Strike")
    call("POST", "/trainings", worker="Ben", task="Cutting", started_on=str(date.today()))
    call("POST", f"/runs/{team.ask('training-schedule', time_limit=2)['id']}/adopt")
    signed = {"signed_by": "Ana", "signed_on": str(date.today()), "note": "Seen at work"}
    call("POST", "/trainings/done", trainings=[{"worker": "Ben", "task": "Cutting"}], **signed)
    sick = call("POST", "/sick-calls", worker="Dev", first=TUESDAY, last=TUESDAY)
    call("POST", f"/roster-changes/{sick['id']}/undo")
    call("POST", "/leave", worker="Dev", first=FRIDAY, last=FRIDAY, start="08:00", end="12:00")
    call("PUT", f"/workers/{team.workers['Dev']}/work-rules", overtime_hours=4)
    staff.ask("Ben", "wishes", kind="wish-off", weekday=2)
    for kind in ("stress-test", "training"):
        team.ask(kind, time_limit=2)
    return team


def call_centre(owner):
    """A team in half hours, with a queue and lunches."""
    team = centre.centre(owner, queue=centre.EIGHTY_IN_TWENTY | {"patience_seconds": 90})
    call = Filler(team)
    run = team.ask("roster", start=MONDAY, weeks=1, time_limit=5)
    call("POST", f"/rosters/{call('POST', '/rosters', run=run['id'])['id']}/publication")
    team.ask("day-plan", date=TUESDAY, time_limit=2)
    return team


def loose_ends(team):
    """A document without a team, and runs that failed, were cancelled or still wait."""
    api, database = team.owner.api, team.owner.database
    api.post("/runs", json=dated({}, {}, time_limit=2)).raise_for_status()
    solve_queued(database)
    failed, cancelled, _waiting = (
        api.post(f"{team.url}/runs", json={"kind": "stress-test"}).json()["id"] for _ in range(3)
    )
    api.post(f"/runs/{cancelled}/cancel").raise_for_status()
    with database.transaction() as db:
        attempt = attempts.begin(db, failed)
        attempts.report(db, attempt, {"message": "Searching", "objective": 1, "bound": 0})
        attempts.finish(db, attempt, "failed", None, "The solver ran out of memory.")
