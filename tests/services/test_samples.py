import pytest

from app.services import first_start
from tests.world import solve_queued


@pytest.fixture
def demo(database):
    with database.transaction() as db:
        first_start.prepare(db, demo=True)


def test_samples_are_made_once_and_go_to_the_first_account(demo, database, person):
    first, second = person(), person()
    with database.transaction() as db:
        first_start.prepare(db, demo=True)
    teams = first.api.get("/teams").json()["items"]
    assert [team["is_sample"] for team in teams] == [True] * 3
    assert second.api.get("/teams").json()["total"] == 0
    assert "Made-up sample" in first.web.get("/teams").text


def test_each_sample_has_something_to_find(demo, database, owner):
    solve_queued(database)
    for team in owner.api.get("/teams").json()["items"]:
        standing = owner.api.get(f"/teams/{team['id']}/standing").json()
        assert (standing["cover"]["holds"], standing["cover"]["outdated"]) == (False, False)
        assert standing["plan"]["trainings"] > 0
        assert standing["week"]["hours_short"] > 0
        assert standing["expiring"]
        assert all(step["done"] for step in standing["checklist"])


def test_the_hospital_has_contracts_and_a_rota_that_keeps_its_rules(demo, owner):
    (team,) = (t for t in owner.api.get("/teams").json()["items"] if t["name"] == "Hospital unit")
    url = f"/teams/{team['id']}/rosters"
    roster = owner.api.get(f"{url}/{owner.api.get(url).json()['items'][0]['id']}").json()
    assert [note["message"] for note in roster["broken"]] == []
    assert {tally["due_hours"] for tally in roster["tallies"].values()} == {48, 64, 80}
