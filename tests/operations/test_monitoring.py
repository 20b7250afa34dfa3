import logging

from fastapi.testclient import TestClient

from app.config import Settings
from app.main import create_app
from tests.operations.installation import submit
from tests.operations.problems import QUICK
from tests.world import solve_queued, visitor


def test_metrics_follow_the_queue(app, owner, database):
    submit(owner.api, QUICK)
    assert "skillmix_queue_depth 1.0" in visitor(app).get("/metrics").text
    solve_queued(database)
    metrics = visitor(app).get("/metrics").text
    assert 'skillmix_runs{state="done"} 1.0' in metrics
    assert 'skillmix_solve_seconds_bucket{kind="allocation",le="+Inf"} 1.0' in metrics


def test_metrics_need_their_token_once_one_is_set(database):
    client = TestClient(create_app(Settings(metrics_token="for this test"), database))
    assert client.get("/metrics").status_code == 401
    assert client.get("/metrics", headers={"Authorization": "Bearer for this test"}).is_success


def test_request_log_leaves_out_secrets_in_paths(app, database, caplog):
    with caplog.at_level(logging.INFO, "skillmix"):
        visitor(app).get("/welcome/abracadabra?next=abracadabra")
    (facts,) = [record.facts for record in caplog.records if record.name == "skillmix"]
    assert facts["route"] == "/welcome/{secret}"
    assert "abracadabra" not in str(facts)
