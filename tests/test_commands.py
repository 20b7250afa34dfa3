"""`skillmix solve`, `user` and `token`, as real processes."""

import json
import os
import subprocess
import sys

import pytest

from tests.given import CASES, case
from tests.world import PASSWORD, visitor


def skillmix(*arguments, stdin="", **settings):
    command = [sys.executable, "-m", "app", *map(str, arguments)]
    return subprocess.run(
        command, input=stdin, text=True, capture_output=True, env=os.environ | settings, check=False
    )


@pytest.mark.parametrize(
    ("name", "code", "status"),
    [("training-translators", 0, "optimal"), ("training-fixed-5", 1, "infeasible")],
)
def test_solve_prints_only_the_result(name, code, status):
    done = skillmix("solve", CASES / f"{name}.json", "--time-limit", 300)
    assert (done.returncode, json.loads(done.stdout)["status"]) == (code, status)


@pytest.mark.parametrize(
    ("document", "said"),
    [
        ('{"kind": ', "line 1, column 10"),
        (json.dumps(case("training-translators", absences=-1)), "absences: Enter 0 or more."),
        (json.dumps(case("training-translators", workload=float("inf"))), "workload: "),
    ],
)
def test_solve_refuses_bad_input_without_a_trace(document, said):
    done = skillmix("solve", "-", stdin=document)
    assert (done.returncode, done.stdout) == (2, "")
    assert said in done.stderr
    assert "Traceback" not in done.stderr


def test_an_account_and_a_token_are_made_without_a_server(app, database):
    settings = {"SKILLMIX_DATABASE_URL": database.url}
    add = ("user", "add", "ops@example.org", "--admin", "--password-stdin")
    assert skillmix(*add, stdin=f"{PASSWORD}\n", **settings).returncode == 0
    again = skillmix(*add, stdin=PASSWORD, **settings)
    assert (again.returncode, "already an account" in again.stderr) == (2, True)

    [token] = skillmix("token", "add", "ops@example.org", **settings).stdout.splitlines()
    me = visitor(app).get("/api/v1/me", headers={"Authorization": f"Bearer {token}"}).json()
    assert (me["email"], me["is_admin"]) == ("ops@example.org", True)
    form = {"email": "ops@example.org", "password": PASSWORD}
    assert visitor(app).post("/sign-in", data=form).url.path == "/teams"
