"""Stored work rules, and the problem document that they become."""

from datetime import timedelta

import pytest

from tests.rosters import MONDAY, SHIFTS, by_hand, give_demand, stated
from tests.world import Team

RUN = {"type": "run", "of": "work", "max": 3}
ROTATION = {"type": "rotation", "pattern": ["Early"] * 7 + [None] * 7, "start": MONDAY}


@pytest.fixture
def ward(team):
    """Three shifts, and none of the usual preferences."""
    for rule in get(give_demand(team, SHIFTS), "rules")["items"]:
        team.owner.api.delete(f"{team.url}/rules/{rule['id']}")
    return team


def get(team, path):
    return team.owner.api.get(f"{team.url}/{path}").json()


def add(team, path="rules", **fields):
    made = team.owner.api.post(f"{team.url}/{path}", json=fields)
    assert made.is_success, made.text
    return made.json()


def sentences(team):
    return [rule["sentence"] for rule in get(team, "rules")["items"]]


def own(problem, name):
    return next(worker for worker in problem.workers if worker.name == name).constraints


@pytest.mark.parametrize(
    ("rule", "sentence"),
    [
        (RUN | {"shifts": ["Night"]}, "At most 3 Night shifts in a row"),
        ({"type": "rest-after", "nights": True, "days": 2}, "2 days off after night shifts"),
        ({"type": "total", "of": "weekends", "max": 2, "within": 28}, "At most 2 weekends in 4"),
        ({"type": "succession", "after": ["Late"]}, "No other shift on the day after Late"),
        (
            {"type": "headcount", "min": 3, "max": 3, "shifts": ["Night"]},
            "Exactly 3 people on each Night shift",
        ),
        (
            {"type": "post", "task": "Sewing", "min": 1, "weekdays": [5, 6]},
            "1 person for Sewing on each shift on Saturdays and Sundays",
        ),
    ],
)
def test_a_rule_reads_as_a_sentence(ward, rule, sentence):
    assert add(ward, **rule)["sentence"] == sentence


@pytest.mark.parametrize(
    ("rule", "place"),
    [
        (RUN | {"min": 5}, "min"),
        (RUN | {"shifts": ["Dawn"]}, "shifts"),
        (RUN | {"task": "Sewing"}, "task"),
        (RUN | {"group": "Nobody"}, "group"),
        (RUN | {"worker": "Zed"}, "worker"),
        (RUN | {"of": "weekends"}, "of"),
        ({"type": "rest-after", "shifts": ["Night"]}, "days"),
        ({"type": "headcount"}, "max"),
        ({"type": "post", "min": 1, "task": "Welding"}, "task"),
        ({"type": "post", "min": 1, "task": "Sewing", "worker": "Ana"}, "worker"),
        (ROTATION | {"people": {"Ana": 3}}, "people.Ana"),
        (ROTATION | {"pattern": [None]}, "pattern"),
    ],
)
def test_a_bad_rule_is_refused_at_its_field(ward, rule, place):
    refused = ward.owner.api.post(f"{ward.url}/rules", json=rule)
    assert (refused.status_code, refused.json()["errors"][0]["place"]) == (422, place)
    assert sentences(ward) == []


def test_rules_reach_the_team_a_group_or_one_person(ward):
    add(ward, "groups", name="Juniors", workers=["Ben", "Cho"])
    add(ward, **RUN, penalty=0.5)
    add(ward, **RUN | {"max": 2}, group="Juniors")
    add(ward, **RUN | {"max": 1}, worker="Cho")
    add(ward, type="headcount", max=1, group="Juniors")
    problem = stated(ward)
    assert [(rule.max, rule.penalty) for rule in problem.constraints] == [(3, 0.5)]
    assert [[rule.max for rule in w.constraints] for w in problem.workers] == [[], [2], [2, 1], []]
    assert problem.headcounts[0].workers == ["Ben", "Cho"]


def test_a_date_replaces_a_weekday_which_replaces_every_day(ward):
    night = {"type": "headcount", "shifts": ["Night"]}
    add(ward, **night, min=3)
    add(ward, **night, min=2, weekdays=[5, 6])
    add(ward, **night, min=1, date="2100-03-07")
    add(ward, type="post", task="Sewing", min=1, shifts=["Night"], penalty=2)
    add(ward, type="post", task="Sewing", min=0, date=MONDAY)
    problem = stated(ward)
    counts = {count.min: count.periods for count in problem.headcounts}
    assert counts == {3: [2, 5, 8, 11, 14], 2: [17], 1: [20]}
    (post,) = problem.posts
    assert (post.periods, post.min, post.target) == ([5, 8, 11, 14, 17, 20], 0, 1)


def test_rules_follow_what_is_renamed_and_go_with_what_is_deleted(ward):
    api, group = ward.owner.api, add(ward, "groups", name="Juniors", workers=["Ben"])
    add(ward, **RUN, shifts=["Late", "Night"])
    add(ward, type="rest-after", shifts=["Late"], days=1)
    add(ward, type="post", task="Sewing", min=1)
    add(ward, type="post", task="Packing", min=1)
    add(ward, **RUN, worker="Ana")
    add(ward, **RUN, group="Juniors")
    renamed = [SHIFTS[0], SHIFTS[2] | {"name": "Owl", "was": "Night"}]
    assert api.put(f"{ward.url}/shifts", json={"shifts": renamed}).is_success
    api.patch(f"{ward.url}/tasks/{ward.tasks['Sewing']}", json={"name": "Seams"})
    api.delete(f"{ward.url}/tasks/{ward.tasks['Packing']}")
    api.delete(f"{ward.url}/workers/{ward.workers['Ana']}")
    api.delete(f"{ward.url}/groups/{group['id']}")
    assert sentences(ward) == ["At most 3 Owl shifts in a row", "1 person for Seams on each shift"]


def test_a_change_needs_the_version_that_was_read_and_enters_the_history(ward):
    url = f"{ward.url}/rules/{add(ward, **RUN, worker='Ana')['id']}"
    change = RUN | {"max": 4, "worker": "Ana", "version": 1}
    assert ward.owner.api.put(url, json=change).json()["version"] == 2
    assert ward.owner.api.put(url, json=change).status_code == 409
    assert get(ward, "history")["items"][0]["label"] == "Ana: At most 4 working days in a row"
    ward.owner.api.post(f"{ward.url}/workers/{ward.workers['Ana']}/erase")
    assert "Ana" not in str(get(ward, "history")) + str(get(ward, "export"))


def test_an_old_client_wipes_nothing_new(ward):
    api, ana = ward.owner.api, f"{ward.url}/workers/{ward.workers['Ana']}/work-rules"
    add(ward, **RUN)
    api.patch(ward.url, json={"weekend": [4, 5], "overtime_hours": 2})
    api.put(ana, json={"overtime_hours": 5})
    api.put(f"{ward.url}/work-rules", json={"max_days": 4})
    assert api.put(ana, json={"max_days": 3}).json()["overtime_hours"] == 5
    assert (len(sentences(ward)), stated(ward).calendar.weekend) == (1, [4, 5])


def test_the_usual_preferences_follow_the_shifts(team):
    def about_nights():
        return [rule.shifts for rule in stated(team).constraints if getattr(rule, "shifts", None)]

    give_demand(team, SHIFTS[:1])
    assert [rule.type for rule in stated(team).constraints] == ["whole-weekends", "run", "run"]
    give_demand(team, SHIFTS)
    assert about_nights() == [["Night"]] * 2
    give_demand(team, [*SHIFTS[:2], {"name": "Owl", "start": "20:00", "end": "08:00"}])
    assert about_nights() == [["Owl"]] * 2
    assert all(0 < rule.penalty < 1 for rule in stated(team).constraints)


def test_a_shop_that_shuts_on_sundays_is_not_asked_for_whole_weekends(team):
    fill = {"tasks": ["Sewing"], "weekdays": list(range(6)), "shifts": ["Day"], "demand": 1}
    team.owner.api.post(f"{team.url}/demand/fill", json=fill)
    assert [rule.type for rule in stated(team).constraints] == ["run", "run"]


def test_an_old_export_keeps_its_rules_and_takes_the_usual_ones_once(ward, owner):
    exported = get(ward, "export")
    del exported["roster"]["typed_rules"], exported["team"]["offer_usual_rules"]
    ward.url = f"/teams/{owner.api.post('/team-imports', json=exported).json()['id']}"
    assert sentences(ward) == []
    assert "Add these preferences" in owner.web.get(f"{ward.url}/roster/rules").text
    assert [len(add(ward, "usual-rules")) for _ in range(2)] == [6, 0]
    assert "Add these preferences" not in owner.web.get(f"{ward.url}/roster/rules").text


def test_a_rotation_spreads_a_group_and_keeps_places_when_it_changes(ward):
    group = add(ward, "groups", name="Rota", workers=["Ana", "Ben", "Cho"])
    rule = add(ward, **ROTATION, group="Rota")
    assert rule["people"] == {"Ana": 1, "Ben": 2, "Cho": 1}
    members = {"name": "Rota", "workers": ["Ana", "Cho", "Dev"]}
    ward.owner.api.put(f"{ward.url}/groups/{group['id']}", json=members)
    assert get(ward, f"rules/{rule['id']}")["people"] == {"Ana": 1, "Cho": 1, "Dev": 2}
    later = stated(ward, start="2100-06-01")
    starts = [str(own(later, name)[0].start) for name in ("Ana", "Dev")]
    assert (starts, own(later, "Ben")) == ([MONDAY, "2100-02-22"], [])
    again = ward.owner.api.post(f"{ward.url}/rules", json=ROTATION | {"people": {"Ana": 1}})
    assert "Ana is on another rotation." in again.text


def test_a_team_with_posts_needs_no_demand(owner):
    team = Team(owner, "Posts").fill({"Ana": {"Desk": 3}, "Ben": {"Desk": 3}})
    add(team, type="post", task="Desk", min=1)
    assert stated(team).scenarios is None
    assert "No usual demand" not in owner.web.get(f"{team.url}/roster").text


@pytest.mark.parametrize(
    ("options", "first", "days"),
    [
        ({"month": "2100-02", "start": None}, "2100-02-01", 28),
        ({"end": "2100-03-31"}, MONDAY, 31),
        ({"days": 3}, MONDAY, 3),
        ({"weeks": 2}, MONDAY, 14),
    ],
)
def test_a_roster_is_for_any_span_of_days(ward, options, first, days):
    problem = stated(ward, **options)
    assert (str(problem.calendar.start), problem.periods) == (first, 3 * days)


@pytest.mark.parametrize("end", ["2100-02-28", "2101-03-02"])
def test_a_span_that_cannot_be_is_refused(ward, end):
    asked = {"kind": "roster", "start": MONDAY, "end": end}
    assert ward.owner.api.post(f"{ward.url}/runs", json=asked).json()["errors"][0]["place"] == "end"


def test_tours_count_from_the_teams_first_weekday(ward):
    add(ward, "tours", name="Mondays", days=["Early"] + [None] * 6)
    assert stated(ward, start="2100-03-03").tours[0].periods == [15]
    ward.owner.api.patch(ward.url, json={"week_start": 6})
    assert stated(ward, start="2100-03-03").tours[0].periods == [3]


def test_everything_survives_an_export(ward, owner):
    add(ward, "groups", name="Rota", workers=["Ana", "Ben"])
    add(ward, **ROTATION, group="Rota", penalty=1)
    add(ward, type="succession", after=["Late"], **{"not": ["Early"]}, worker="Cho")
    add(ward, type="post", task="Sewing", min=1, date=MONDAY)
    add(ward, "leave", worker="Dev", first=MONDAY, last=MONDAY, start="12:00")
    add(ward, "hours-balances", date=MONDAY, hours={"Ana": -4})
    owner.api.patch(f"{ward.url}/workers/{ward.workers['Ana']}", json={"contract_hours": 22.5})
    exported, problem = get(ward, "export"), stated(ward)
    ward.url = f"/teams/{(copy := owner.api.post('/team-imports', json=exported).json()['id'])}"
    ward.id = copy
    assert (get(ward, "export"), stated(ward)) == (exported, problem)


def test_a_binding_rotation_outranks_the_usual_preferences_and_the_contracts_limit(team):
    give_demand(team).owner.api.patch(f"{team.url}/workers", json={"contract_hours": 28})
    add(team, **ROTATION, people={"Ana": 1})
    problem = stated(team)
    assert [len(worker.constraints) for worker in problem.workers] == [1, 4, 4, 4]
    assert [worker.overtime_hours for worker in problem.workers] == [168, 0, 0, 0]


def test_a_replan_does_not_hold_the_past_to_a_post(ward):
    add(ward, type="post", task="Sewing", min=1, shifts=["Early"])
    with ward.access() as access:
        start = access.team.today - timedelta(2)
    roster = by_hand(ward, start=str(start), Ana="....")
    add(ward, f"rosters/{roster}/publication", despite_broken_rules=True)
    posts = stated(ward, replan=roster).posts
    assert [(post.periods, post.min) for post in posts] == [([6, 9], 1), ([0, 3], 0)]
