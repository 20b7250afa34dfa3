import pytest

from app.services.workplaces import WORKPLACES
from tests.world import Team

LEVELS = {"Ana": {"Till": 3}, "Ben": {"Till": 3}}


def read(team, path=""):
    return team.owner.api.get(f"{team.url}{path}").json()


def shift_names(team):
    return [shift["name"] for shift in read(team, "/shifts")["shifts"]]


def test_a_name_alone_makes_the_team_that_it_always_did(owner):
    made = owner.api.post("/teams", json={"name": "Line"}).json()
    assert (made["workplace"], made["interval"]) == ("other", None)
    standing = owner.api.get(f"/teams/{made['id']}/standing").json()
    assert standing["next_step"] == {
        "text": "Import your skill matrix",
        "page": "import/matrix",
        "done": False,
    }
    refused = owner.api.post("/teams", json={"name": "Line", "workplace": "farm"})
    assert refused.status_code == 422 and "workplace" in refused.text


@pytest.mark.parametrize("workplace", WORKPLACES)
def test_each_first_step_leads_to_a_page(owner, workplace):
    home = owner.web.post("/teams", data={"name": "New", "workplace": workplace})
    for step in WORKPLACES[workplace].steps:
        assert f'href="{home.url.path}/{step.page}"' in home.text
        assert owner.web.get(f"{home.url.path}/{step.page}").status_code == 200


def test_a_team_starts_with_what_is_usual_for_its_kind(owner):
    ward, calls, shop = (Team(owner, w, workplace=w) for w in ("ward", "call-centre", "shop"))
    assert shift_names(ward) == ["Early", "Late", "Night"]
    assert read(calls)["interval"] == 30
    assert all(shift["breaks"] for shift in read(calls, "/shifts")["shifts"])
    assert read(Team(owner, "Own", workplace="call-centre", interval=15))["interval"] == 15
    assert "whole-weekends" in str(read(ward, "/rules"))
    assert "whole-weekends" not in str(read(shop, "/rules"))


def test_a_shop_meets_only_what_it_uses(owner):
    shop = Team(owner, "Shop", workplace="shop").fill(LEVELS)
    pages = ["", "/people", "/tasks", f"/tasks/{shop.tasks['Till']}", "/demand/shifts", "/roster"]
    seen = " ".join(owner.web.get(shop.url + page).text for page in pages).lower()
    assert [w for w in ("crew", "queue", "breaks", "callers", "/products") if w in seen] == []
    shop.fill({}, {"Cake": ({"Till": 1}, 1)})
    assert f"{shop.url}/products" in owner.web.get(shop.url).text


def test_another_kind_changes_the_pages_and_leaves_the_shifts(owner):
    team = Team(owner, "Shop", workplace="shop").fill(LEVELS)
    owner.api.patch(team.url, json={"workplace": "ward"})
    assert read(team, "/standing")["next_step"]["text"] == "Enter contract hours"
    assert shift_names(team) == ["Day"]
    copy = owner.api.post(f"{team.url}/copies", json={"name": "Copy"}).json()
    assert copy["workplace"] == "ward"


def test_an_optional_step_is_passed_over_once_the_team_has_gone_on(owner):
    ward = Team(owner, "Ward", workplace="ward").fill(LEVELS)
    post = {"type": "post", "task": "Till", "min": 1}
    assert owner.api.post(f"{ward.url}/rules", json=post).status_code == 201
    assert read(ward, "/standing")["next_step"]["page"] == "roster"
