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


def test_each_sample_keeps_its_rules_and_has_something_to_find(demo, database, owner):
    solve_queued(database)
    found = {}
    for team in owner.api.get("/teams").json()["items"]:
        url = f"/teams/{team['id']}"
        standing = found[team["workplace"]] = owner.api.get(f"{url}/standing").json()
        assert (standing["cover"]["holds"], standing["cover"]["outdated"]) == (False, False)
        assert standing["plan"]["trainings"] > 0
        assert 0.9 < standing["week"]["served"] < 1
        assert standing["expiring"]
        (roster,) = owner.api.get(f"{url}/rosters").json()["items"]
        roster = owner.api.get(f"{url}/rosters/{roster['id']}").json()
        assert [note["message"] for note in roster["broken"]] == []
        assert len({tally["due_hours"] for tally in roster["tallies"].values()}) > 1
    assert "Spraying has no holder in crew Late" in found["workshop"]["cover"]["sentence"]
    assert {expiry["task"] for expiry in found["ward"]["expiring"]} >= {"Dialysis"}
    assert all(queue["days_missed"] for queue in found["call-centre"]["queues"])
