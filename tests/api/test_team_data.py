import pytest

from app import limits
from tests.world import Team


def places(response):
    assert response.status_code == 422, response.text
    assert response.headers["content-type"] == "application/problem+json"
    return [error["place"] for error in response.json()["errors"]]


def test_a_team_is_made_changed_and_deleted(owner):
    made = owner.api.post("/teams", json={"name": " Ward 3 "})
    url = f"/teams/{made.json()['id']}"
    assert (made.status_code, made.headers["location"]) == (201, f"/api/v1{url}")
    changed = owner.api.patch(url, json={"absences": 2}).json()
    assert (changed["name"], changed["absences"], changed["cover_level"]) == ("Ward 3", 2, 3)
    assert owner.api.delete(url).status_code == 204
    assert owner.api.get(url).status_code == 404


def test_a_change_touches_only_the_fields_given(owner, team):
    url = f"{team.url}/workers/{team.workers['Ana']}"
    owner.api.patch(url, json={"primary": "Cutting", "cannot_learn": ["Packing"], "max_skills": 3})
    ana = owner.api.patch(url, json={"hours": 80, "max_skills": None}).json()
    assert (ana["name"], ana["hours"], ana["max_skills"]) == ("Ana", 80, None)
    assert (ana["primary"], ana["cannot_learn"]) == ("Cutting", ["Packing"])
    assert owner.api.patch(url, json={"cannot_learn": []}).json()["cannot_learn"] == []


def test_a_products_hours_are_replaced_as_a_whole(owner, team):
    url = f"{team.url}/products/{team.products['Apron']}"
    apron = owner.api.patch(url, json={"hours": {"Sewing": 2, "Packing": 0.5, "Cutting": 0}}).json()
    assert (apron["hours"], apron["max_share"]) == ({"Sewing": 2, "Packing": 0.5}, 0.5)
    assert owner.api.patch(url, json={"max_share": 0.4}).json()["hours"] == apron["hours"]


def test_a_cell_keeps_its_details_until_it_is_cleared(owner, team):
    url = f"{team.url}/skills/{team.workers['Cho']}/{team.tasks['Sewing']}"
    owner.api.put(url, json={"level": 2, "expires_on": "2031-05-01", "primary": True})
    raised = owner.api.put(url, json={"level": 3}).json()
    assert (raised["expires_on"], raised["primary"]) == ("2031-05-01", True)
    cleared = owner.api.put(url, json={"level": 0}).json()
    assert (cleared["expires_on"], cleared["primary"], cleared["version"]) == (None, False, 0)


@pytest.mark.parametrize(
    ("resource", "body", "place"),
    [
        ("workers", {"name": "ana"}, "name"),
        ("workers", {"name": " "}, "name"),
        ("workers", {"name": "a\x00b"}, "name"),
        ("workers", {"name": "Eli", "hours": -1}, "hours"),
        ("workers", {"name": "Eli", "hours": "160"}, "hours"),
        ("workers", {"name": "Eli", "primary": "Welding"}, "primary"),
        ("workers", {"name": "Eli", "cannot_learn": ["Welding"]}, "cannot_learn"),
        ("workers", {"name": "Eli", "age": 30}, "age"),
        ("tasks", {"name": "Sewing"}, "name"),
        ("products", {"name": "Hat", "hours": {}}, "hours"),
        ("products", {"name": "Hat", "hours": {"Sewing": 0}}, "hours"),
        ("products", {"name": "Hat", "hours": {"Welding": 1}}, "hours.Welding"),
        ("products", {"name": "Hat", "hours": {"Sewing": 1}, "max_share": 60}, "max_share"),
    ],
)
def test_bad_input_is_refused_with_its_place(owner, team, resource, body, place):
    before = owner.api.get(f"{team.url}/{resource}").json()
    assert places(owner.api.post(f"{team.url}/{resource}", json=body)) == [place]
    assert owner.api.get(f"{team.url}/{resource}").json() == before


@pytest.mark.parametrize(
    "body",
    [b"{", b"\xff\xfe", b'{"name": "\\ud800"}', b'{"name": "a", "workload": Infinity}', b"[]"],
)
def test_a_body_that_is_no_document_is_refused(owner, body):
    answer = owner.api.post("/teams", content=body, headers={"Content-Type": "application/json"})
    assert answer.status_code in (400, 422)
    assert answer.json()["detail"]


def test_a_body_past_the_cap_is_refused_declared_or_not(owner):
    too_much = b" " * (limits.REQUEST_BYTES + 1)
    assert owner.api.post("/teams", content=too_much).status_code == 413
    assert owner.api.post("/teams", content=iter([too_much])).status_code == 413


def test_lists_are_paged(owner, team):
    page = owner.api.get(f"{team.url}/workers", params={"limit": 2, "offset": 1}).json()
    assert ([item["name"] for item in page["items"]], page["total"]) == (["Ben", "Cho"], 4)


def test_another_teams_rows_cannot_be_reached_through_ones_own(outsider, team):
    own = Team(outsider, "Own").fill({"Zed": {"Mopping": 3}})
    theirs = f"{own.url}/skills/{own.workers['Zed']}/{team.tasks['Sewing']}"
    assert outsider.api.put(theirs, json={"level": 3}).status_code == 404
    assert outsider.api.delete(f"{own.url}/workers/{team.workers['Ana']}").status_code == 404


def test_deleting_says_what_depends_on_it(owner, team):
    owner.api.patch(f"{team.url}/workers/{team.workers['Ben']}", json={"primary": "Sewing"})
    url = f"{team.url}/tasks/{team.tasks['Sewing']}"
    said = owner.api.get(f"{url}/dependants").json()
    assert said == ["the primary task of 1 person", "2 product times", "3 skills"]
    assert "3 skills" in owner.web.get(f"{url}/delete").text
    assert owner.api.delete(url).status_code == 204
    assert owner.api.get(f"{team.url}/skills").json()["total"] == 4


def test_a_team_keeps_an_owner(owner, team, planner):
    first, second = (
        f"{team.url}/members/{m['id']}"
        for m in owner.api.get(f"{team.url}/members").json()["items"]
    )
    assert owner.api.patch(first, json={"role": "viewer"}).status_code == 409
    assert owner.api.delete(first).status_code == 409
    owner.api.patch(second, json={"role": "owner"})
    assert owner.api.delete(first).status_code == 204
    assert owner.api.get(team.url).status_code == 404


def test_only_an_administrator_brings_in_someone_without_an_account(owner, team, person):
    body = {"email": "new@example.org"}
    assert places(owner.api.post(f"{team.url}/members", json=body)) == ["email"]
    admin = team.add_member(person(is_admin=True), "owner")
    assert "/welcome/" in admin.api.post(f"{team.url}/members", json=body).json()["link"]
