"""Crews as data: on people, in the matrix, in the history and in an export."""

from tests.crews.shop import Shop


def test_a_crew_is_made_by_naming_it_in_any_case(shop):
    shop.send("post", "workers", name="Ida", crew=" b ")
    assert [crew["name"] for crew in shop.get("crews")["items"]] == ["A", "B"]
    assert shop.get("workers")["items"][-1]["crew"] == "B"
    assert "already a crew named “A”" in shop.submit("crews/new", name="a")


def test_the_page_fills_a_crew_and_the_rest_of_the_work_goes_by_hours(shop):
    page = shop.submit("crews/new", name="<Night>", workers=["Dev"], **{"%share": "30"})
    assert "A 3 people : Ana, Ben and Cho 30% by its hours" in page
    assert "B 4 people : Eli, Fay, Gus and Hal 40% by its hours" in page
    assert "<Night> 1 person : Dev 30% 1 as the team" in page
    assert "Crew: A → <Night>" in shop.page("settings/history")


def test_deleting_a_crew_keeps_its_people_and_says_so(shop):
    shop.send("delete", f"crews/{shop.get('crews')['items'][1]['id']}")
    assert [w["crew"] for w in shop.get("workers")["items"]] == ["A"] * 4 + [None] * 4
    assert shop.page("settings/history").count("Crew: B → none") == 4


def test_what_is_wrong_with_the_crews_is_named(shop):
    shop.send("post", "workers", name="Ida")
    shop.send("post", "crews", name="Night")
    said = "Ida has no crew. Give them one under People. Nobody is in the crew “Night”."
    for kind in ("stress-test", "training", "resilience"):
        assert said in shop.refusal(kind)
    for path in ("", "skills", "cover", "training", "crews"):
        assert "Ida has no crew" in shop.page(path)
    assert shop.get("standing")["next_step"]["page"] == "crews"


def test_shares_must_leave_no_work_over(shop):
    for crew in shop.get("crews")["items"]:
        shop.send("patch", f"crews/{crew['id']}", share=0.4)
    assert "add up to 80%" in shop.refusal("stress-test")


def test_the_matrix_counts_holders_in_each_crew(shop):
    shop.send("patch", "cover/aim", min_holders=3)
    page = shop.page("skills")
    assert "A Holders 4 4 Needed 3 3 Ana" in page
    assert "B Holders 0! 4 Needed 3 3 Eli" in page
    assert "Ana" not in shop.page("skills?crew=B")
    assert "Press" not in shop.page("skills?only=weak")
    assert shop.get("standing")["single_points_of_failure"] == [
        {"task": "Laser", "only_holder": None, "crew": "B"}
    ]
    cell = f"{shop.url}/skills/{shop.workers['Eli']}/{shop.tasks['Laser']}/level"
    assert ">1!<" in shop.owner.web.post(cell, data={"level": 3}).text


def test_a_team_without_crews_does_not_meet_them(one_crew):
    one_crew.ask("stress-test")
    for path in ("", "skills", "cover", "training", f"people/{one_crew.workers['Ana']}"):
        assert "crew" not in one_crew.page(path).lower()


def test_a_copy_has_the_crews_and_the_aim(shop):
    shop.send("patch", f"crews/{shop.get('crews')['items'][1]['id']}", share=0.4, absences=2)
    shop.send("patch", f"tasks/{shop.tasks['Laser']}", min_holders=2)
    shop.send("patch", "cover/aim", ready_for="weeks", growth=0.1, min_holders=3)
    copy = shop.send("post", "copies", name="Shop")
    kept = shop.owner.api.get(f"/teams/{copy['id']}/export").json()
    assert kept == shop.get("export")
    assert kept["crews"][1] == {"name": "B", "share": 0.4, "absences": 2}
    assert (kept["workers"][4]["crew"], kept["tasks"][0]["min_holders"]) == ("B", 2)
    assert (kept["cover_aim"]["ready_for"], kept["cover_aim"]["growth"]) == ("weeks", 0.1)


def test_tours_and_availability_that_tie_people_to_shifts_bring_an_offer(one_crew):
    one_crew.work_shifts("Early", "Late")
    one_crew.send("post", "tours", name="Mornings", days=["Early"] * 5 + [None] * 2)
    for name in ("Ana", "Ben", "Cho", "Dev"):
        one_crew.send("put", f"workers/{one_crew.workers[name]}/work-rules", tours=["Mornings"])
    for name in ("Eli", "Fay", "Gus"):
        one_crew.send("post", "shift-requests", worker=name, kind="unavailable", shift="Early")
    assert one_crew.get("crews/offered") == [
        {"name": "Early", "workers": ["Ana", "Ben", "Cho", "Dev"], "guessed": []},
        {"name": "Late", "workers": ["Eli", "Fay", "Gus", "Hal"], "guessed": ["Hal"]},
    ]
    for path in ("", "cover", "training", "training/next"):
        assert "tied to different shifts, but the team has no crews" in one_crew.page(path)
    assert "Late 4 people : Eli, Fay, Gus and Hal Late" in one_crew.submit("crews/offered")
    assert one_crew.owner.api.post(f"{one_crew.url}/crews/offered").status_code == 409
    workers = one_crew.problem(one_crew.ask("training", min_holders=1))["workers"]
    assert [w["name"] for w in workers if w.get("stays")] == ["Eli", "Fay", "Gus"]


def test_a_few_who_never_work_nights_make_no_crew(owner):
    ward = Shop(owner, crews={})
    ward.work_shifts("Early", "Late", "Night")
    for name in ("Ana", "Ben", "Cho", "Dev"):
        ward.send("post", "shift-requests", worker=name, kind="unavailable", shift="Night")
    assert ward.get("crews/offered") == []
