"""Cover and Training hold in each crew, and count holders, posts and productivity."""

from datetime import date, timedelta

from sqlalchemy import update

from app import words
from app.db.models.runs import Run
from tests.crews.shop import CREWS, LIGHT, Shop, trained


def test_the_late_crew_needs_its_own_laser_operators(shop, one_crew):
    assert one_crew.ask("stress-test", **LIGHT)["result"]["holds"]
    check = shop.ask("stress-test", **LIGHT)["result"]
    assert [(crew["crew"], crew["holds"]) for crew in check["crews"]] == [("A", True), ("B", False)]
    assert "in the worst case crew B is 75 hours short" in shop.page("cover")
    plan = shop.ask("training", **LIGHT)
    assert [(name in CREWS["B"], task) for name, task in trained(plan)] == [(True, "Laser")] * 2
    shop.send("post", "trainings/done", trainings=plan["result"]["train"])
    assert shop.ask("stress-test", **LIGHT)["result"]["holds"]
    assert "Cover holds for every mix of work in each crew" in shop.page("")


def test_a_move_is_offered_and_made_and_the_work_stays(shop):
    plan = shop.ask("training", **LIGHT)
    assert "then no training is needed, in place of 2." in shop.page("training")
    ways = [move["to_crew"] for move in plan["result"]["with_moves"]["moves"]]
    assert sorted(ways) == ["A", "B", "B"], "a crew of four spares one"
    assert "No training is needed" in shop.submit(f"crews/moves/{plan['id']}")
    assert [crew["share"] for crew in shop.get("crews")["items"]] == [0.5, 0.5]
    assert shop.ask("stress-test", **LIGHT)["result"]["holds"]
    again = shop.owner.api.post(f"{shop.url}/runs/{plan['id']}/moves")
    assert again.status_code == 409


def test_a_matrix_and_three_for_each_task_are_enough(shop):
    asked = {"absences": "1", "ready_for": "holders", "%shares.Laser": "75", "workload": "900"}
    assert "Say how many holders" in shop.submit("cover", **asked, min_holders="")
    page = shop.submit("cover", **asked, min_holders="3")
    assert "Cover does not hold: Laser has no holder in crew B and needs 3." in page
    assert shop.get("export")["team"]["workload"] is None, "a guess out of sight is not kept"
    assert len(trained(shop.ask("training"))) == 3
    assert "Without it, Laser has too few holders in crew B." in shop.page("training")
    shop.send("patch", f"tasks/{shop.tasks['Laser']}", min_holders=0)
    shop.ask("stress-test")
    assert "Every task has enough holders in each crew." in shop.page("cover")


def test_a_task_keeps_a_holder_whoever_is_away(one_crew):
    for name in ("Cho", "Dev"):
        one_crew.set_skill(name, "Laser", level=0)
    assert one_crew.ask("stress-test", min_holders=2, absences=1)["result"]["holds"]
    assert not one_crew.ask("stress-test", min_holders=2, absences=2)["result"]["holds"]
    assert "Laser has 2 holders and needs 3. Only Ana and Ben cover it." in one_crew.page("cover")
    assert len(trained(one_crew.ask("training", min_holders=2, absences=2))) == 1


def test_a_check_warns_of_the_expiry_that_will_break_it(one_crew):
    today = date.fromisoformat(one_crew.get("standing")["on"])
    for name, days in (("Ana", 10), ("Ben", 20), ("Cho", 30)):
        one_crew.set_skill(name, "Laser", level=3, expires_on=str(today + timedelta(days)))
    assert one_crew.ask("stress-test", min_holders=3)["result"]["holds"]
    last = today + timedelta(20)
    warning = f"too few holders after {words.day(last)}, unless it is renewed for Ana and Ben."
    assert warning in one_crew.page("cover")
    assert one_crew.ask("stress-test", min_holders=3, on=str(last))["result"]["holds"]
    one_crew.ask("stress-test", min_holders=3, on=str(last + timedelta(1)))
    assert "It has expired for Ana and Ben." in one_crew.page("cover")


def test_those_who_share_their_tasks_are_missed_beside_an_only_holder(owner):
    both = {"Laser": 3, "Press": 3}
    levels = {"Ana": both, "Ben": both, "Cho": {"Saw": 3}, "Dev": {}, "Eli": {}}
    shop = Shop(owner, levels, {"A": list(levels)})
    shop.ask("stress-test", workload=250, shares={"Laser": 0.5, "Press": 0.5, "Saw": 0.1})
    missed = shop.page("cover").split("Whose absence hurts most")[1]
    assert [name for name in levels if f"{name} A" in missed] == ["Ana", "Ben", "Cho"]


def test_least_holders_alone_ask_for_no_hours_and_else_count_as_well(one_crew):
    assert one_crew.ask("stress-test", min_holders=4)["result"]["holds"]
    result = one_crew.ask("stress-test", min_holders=5, **LIGHT)["result"]
    assert (result["holds"], result["objective"]) == (False, 0)
    assert "Laser has 4 holders and needs at least 5." in one_crew.page("cover")


def test_two_posts_need_two_people_whoever_is_away(owner):
    both = {"Laser": 3, "Press": 3}
    shop = Shop(owner, {"Ana": both, "Ben": both, "Cho": {}}, {})
    shop.send("post", "rules", type="post", task="Laser", min=1)
    assert shop.ask("stress-test", ready_for="holders")["result"]["holds"]
    shop.send("post", "rules", type="post", task="Press", min=1)
    assert shop.get("standing")["cover"]["outdated"]
    assert not shop.ask("stress-test", ready_for="holders")["result"]["holds"]
    assert "Laser and Press cannot be fully staffed when" in shop.page("cover")
    assert [name for name, _ in trained(shop.ask("training", ready_for="holders"))] == ["Cho"]


def test_someone_on_each_task_needs_no_roster_and_counts_nobody_twice(owner):
    every = {"Laser": 3, "Press": 3, "Crane": 3}
    shop = Shop(owner, {"Ana": every, "Ben": every, "Cho": {}}, {})
    assert shop.ask("stress-test", ready_for="holders", min_holders=1)["result"]["holds"]
    asked = {"ready_for": "posts", "absences": "1"}
    assert "takes 3 people at the same time, and the team has 2" in shop.submit("cover", **asked)
    page = shop.submit("cover", **asked, **{"posts.Crane": "0", "posts.Laser": "1"})
    assert "Laser and Press cannot be fully staffed when" in page
    assert [task["posts"] for task in shop.get("export")["tasks"]] == [None, None, 0]
    plan = shop.ask("training")
    assert [name for name, _ in trained(plan)] == ["Cho"]
    assert shop.problem(plan)["min_holders"]["Crane"] == 2


def test_without_hours_of_work_crews_of_one_size_only_exchange_people(owner):
    both = {"Laser": 3, "Press": 3}
    levels = dict.fromkeys(CREWS["A"], both) | {name: {"Press": 3} for name in CREWS["B"]}
    plan = Shop(owner, levels).ask("training", ready_for="holders", min_holders=2)
    moves = plan["result"]["with_moves"]["moves"]
    assert sorted(move["to_crew"] for move in moves) == ["A", "A", "B", "B"]


def test_a_crew_fills_the_posts_of_the_shifts_that_fall_to_it(shop, one_crew):
    def posts(team):
        problem = team.problem(team.ask("stress-test", ready_for="holders"))
        return [part["posts"] for part in problem.get("crews", [problem])]

    for team in (shop, one_crew):
        team.work_shifts("Early", "Late")
        team.send("post", "rules", type="post", task="Press", min=1)
        team.send("post", "rules", type="post", task="Laser", min=1, shifts=["Early"])
    assert posts(one_crew) == [[{"Press": 2, "Laser": 1}]]
    assert posts(shop) == [[{"Press": 1, "Laser": 1}]] * 2, "they take turns"
    for crew, name in zip(shop.get("crews")["items"], ("Early", "Late"), strict=True):
        shop.send("patch", f"crews/{crew['id']}", name=name)
    assert posts(shop) == [[{"Press": 1, "Laser": 1}], [{"Press": 1}]]


def test_a_slow_skill_gives_only_the_hours_that_it_has(owner):
    shop = Shop(owner, {"Ana": {"Laser": 2}, "Ben": {"Laser": 2}}, {})
    asked = {"workload": 150, "shares": {"Laser": 1}}
    for level, short in ((2, 150 - 160 * 0.6), (1, 150 - 160 * 0.6)):
        shop.owner.api.patch(shop.url, json={"cover_level": level})
        assert round(shop.ask("stress-test", **asked)["result"]["objective"], 6) == short
    shop.set_skill("Ana", "Laser", level=1)  # counts as cover, and gets nothing done
    assert round(shop.ask("stress-test", **asked)["result"]["objective"], 6) == 150


def test_a_check_says_which_day_it_is_for(one_crew):
    today = date.fromisoformat(one_crew.get("standing")["on"])
    later = today + timedelta(70)
    one_crew.set_skill("Ana", "Laser", level=4, expires_on=str(today - timedelta(1)))
    one_crew.ask("stress-test", min_holders=4, on=str(later))
    standing = one_crew.get("standing")
    assert standing["cover"]["on"] == str(later)
    assert standing["next_step"]["page"] == f"training?on={later}"
    for path in ("", "cover"):
        assert f"For {words.day(later)}: cover does not hold" in one_crew.page(path)

    one_crew.ask("stress-test", min_holders=3)
    assert not one_crew.get("standing")["cover"]["outdated"]
    with one_crew.access() as access:  # as if it had been made before Ana's skill lapsed
        access.db.execute(update(Run).values(created_at=Run.created_at - timedelta(5)))
    assert f"As of {words.day(today - timedelta(5))}. The team has changed" in one_crew.page("")
    assert "A skill has expired since" in one_crew.page("cover")
