"""Whole teams out and in, copies, and the comparison of their runs."""

import json

import pytest

from tests.world import solve_queued


def exported(person, team_id):
    return person.api.get(f"/teams/{team_id}/export").json()


def test_a_team_with_everything_in_it_comes_back_the_same(owner, outsider):
    for team in owner.api.post("/sample-teams").json():
        worker = owner.api.get(f"/teams/{team['id']}/workers").json()["items"][0]
        change = {"archived": True, "name": "=1+1 <b>"}
        owner.api.patch(f"/teams/{team['id']}/workers/{worker['id']}", json=change)
        file = owner.web.get(f"/teams/{team['id']}/settings/export").content
        home = outsider.web.post("/teams/import", files={"file": ("team.json", file)})
        again = exported(outsider, home.url.path.split("/")[-1])
        assert again == json.loads(file)
        assert again["workers"][0]["skills"]
        assert again["roster"]["published"]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"version": 2}, "version: "),
        ({"tasks": []}, "workers[0]: There is no task named “Cutting”."),
        ({"demand": {"typed": {"Welding": []}}}, "demand.typed: There is no task named “Welding”."),
    ],
)
def test_a_faulty_export_is_refused_whole(owner, team, change, said):
    answer = owner.api.post("/team-imports", json=exported(owner, team.id) | change)
    assert (answer.status_code, said in answer.json()["detail"]) == (422, True)
    assert owner.api.get("/teams").json()["total"] == 1


def test_a_file_that_is_no_team_is_refused_on_the_page(owner):
    page = owner.web.post("/teams/import", files={"file": ("team.json", b'{"kind": "training"}')})
    assert (page.status_code, "not a team that was exported" in page.text) == (422, True)


def test_a_what_if_is_compared_with_the_original(team, planner, owner, database):
    before = team.ask("stress-test")["id"]
    copy = f"/teams/{planner.api.post(f'{team.url}/copies', json={'name': 'If'}).json()['id']}"
    assert owner.api.get(copy).status_code == 404
    ben = planner.api.get(f"{copy}/workers").json()["items"][1]["id"]
    packing = planner.api.get(f"{copy}/tasks").json()["items"][2]["id"]
    planner.api.put(f"{copy}/skills/{ben}/{packing}", json={"level": 3})
    after = planner.api.post(f"{copy}/runs", json={"kind": "stress-test"}).json()["id"]
    solve_queued(database)

    compared = planner.api.get(f"/runs/{before}/comparison/{after}").json()
    assert compared["left"]["only_here"] == ["Packing: 1 holder, needs 2"]
    assert compared["right"]["only_here"] == []
    assert compared["differences"] == ["People that differ: Ben."]
    assert "Packing: 1 holder, needs 2" in planner.web.get(f"{copy}/runs/compare").text
    assert owner.api.get(f"/runs/{before}/comparison/{after}").status_code == 404
    assert owner.api.get(f"{team.url}/runs/{before}").json()["outdated"] is False
