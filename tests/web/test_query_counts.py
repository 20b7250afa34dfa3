"""A page asks the database as often for many rows as for few."""

import pytest
from sqlalchemy import event

from tests.world import Team

PAGES = ["", "skills", "people", "tasks", "products", "cover", "training", "today", "demand",
         "roster", "roster/rules", "roster/hours", "roster/rule/new", "staffing",
         "runs", "settings/history", "settings/members"]  # fmt: skip


def team_of(owner, size):
    tasks = [f"Task {number}" for number in range(size)]
    levels = {f"Person {row}": {tasks[row]: 3, tasks[row - 1]: 2} for row in range(size)}
    team = Team(owner, f"Of {size}").fill(levels, {f"For {t}": ({t: 1}, 0.6) for t in tasks})
    for row, worker_id in enumerate(team.workers.values()):
        change = {"primary": tasks[row], "cannot_learn": [tasks[row - 2]], "contract_hours": 30}
        owner.api.patch(f"{team.url}/workers/{worker_id}", json=change)
        name, turn = f"Person {row}", {"pattern": ["Day"] + [None] * 13, "start": "2100-03-01"}
        for path, body in [
            ("groups", {"name": name, "workers": [name]}),
            ("rules", {"type": "run", "of": "work", "max": 3, "worker": name}),
            ("rules", {"type": "post", "task": tasks[row], "min": 1}),
            ("rules", {"type": "rotation", "group": name} | turn),
            ("hours-balances", {"hours": {name: 2}}),
        ]:
            assert owner.api.post(f"{team.url}/{path}", json=body).is_success
    return team


@pytest.fixture
def queries(database):
    seen = []

    def note(_connection, _cursor, statement, *_):
        seen.append(statement)

    event.listen(database.engine, "before_cursor_execute", note)
    yield seen
    event.remove(database.engine, "before_cursor_execute", note)


def test_queries_do_not_grow_with_the_team(owner, queries):
    owner.web.get("/teams")  # the first use of a session is noted, with a query of its own
    counts = []
    for team in (team_of(owner, 3), team_of(owner, 12)):
        counts.append({})
        for page in PAGES:
            queries.clear()
            assert owner.web.get(f"{team.url}/{page}".rstrip("/")).status_code == 200
            counts[-1][page] = len(queries)
    assert counts[0] == counts[1]


def test_queries_of_an_import_preview_do_not_grow_with_the_people_it_matches(owner, queries):
    counts = []
    for team in (team_of(owner, 3), team_of(owner, 12)):
        file = "Name,Hours\n" + "".join(f"{name},120\n" for name in team.workers)
        queries.clear()
        preview = owner.api.post(
            f"{team.url}/imports/people/preview", files={"file": file.encode()}
        )
        assert preview.status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]
