"""Who changed what, conflicts between two editors, and erasing a person."""

import json
from concurrent.futures import ThreadPoolExecutor

from sqlalchemy import text

from app.db.session import all_tables


def history(team, **query):
    lines = team.owner.api.get(f"{team.url}/history", params=query).json()["items"]
    return [(line["action"], line["label"], line["fields"]) for line in lines]


def test_a_change_is_kept_with_its_author_and_both_values(team, planner):
    ana = team.workers["Ana"]
    planner.api.patch(f"{team.url}/workers/{ana}", json={"hours": 80, "primary": "Sewing"})
    planner.api.put(f"{team.url}/skills/{ana}/{team.tasks['Cutting']}", json={"level": 0})
    planner.api.patch(f"{team.url}/workers/{team.workers['Ben']}", json={"hours": 1})
    assert history(team, worker_id=ana)[:2] == [
        ("deleted", "Ana: Cutting", {"level": [4, None]}),
        ("changed", "Ana", {"hours": [160, 80], "primary_task": [None, "Sewing"]}),
    ]
    page = planner.web.get(f"{team.url}/settings/history?worker_id={ana}").text
    assert planner.email in page
    assert "160 → 80" in page


def test_a_refused_or_empty_change_leaves_no_line(team, owner):
    before = history(team)
    url = f"{team.url}/workers/{team.workers['Ana']}"
    owner.api.patch(url, json={"hours": 160})
    owner.api.patch(url, json={"hours": 1, "name": "Ben"})
    assert history(team) == before


def test_of_editors_who_read_the_same_version_one_wins(team, owner):
    url = f"{team.url}/products/{team.products['Shirt']}"
    version = owner.api.get(url).json()["version"]

    def edit(hours):
        return owner.api.patch(url, json={"hours": {"Sewing": hours}, "version": version})

    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(edit, [3, 4, 5, 6]))
    assert sorted(answer.status_code for answer in answers) == [200, 409, 409, 409]
    assert owner.api.get(url).json() == next(a.json() for a in answers if a.is_success)


def test_a_form_in_conflict_keeps_what_was_typed_and_can_be_saved_again(team, owner, planner):
    ana = team.workers["Ana"]
    version = owner.api.get(f"{team.url}/workers/{ana}").json()["version"]
    theirs = planner.api.patch(
        f"{team.url}/workers/{ana}", json={"cannot_learn": ["Packing"]}
    ).json()
    refused = owner.web.post(f"{team.url}/people/{ana}", data={"hours": "99", "version": version})
    assert refused.status_code == 409
    assert 'value="99"' in refused.text
    assert f'name="version" value="{theirs["version"]}"' in refused.text


def test_a_cell_that_was_cleared_and_refilled_is_still_a_conflict(team, owner):
    url = f"{team.url}/skills/{team.workers['Ana']}/{team.tasks['Cutting']}"
    version = owner.api.get(url).json()["version"]
    for level in (0, 2):
        owner.api.put(url, json={"level": level})
    assert owner.api.put(url, json={"level": 3, "version": version}).status_code == 409


def test_an_archived_person_is_in_no_plan(team, owner):
    owner.web.post(f"{team.url}/people/{team.workers['Dev']}/archive")
    problem = owner.api.get(f"/runs/{team.ask('stress-test')['id']}/problem").json()
    assert [worker["name"] for worker in problem["workers"]] == ["Ana", "Ben", "Cho"]


def test_an_erased_person_is_nowhere_in_the_database(team, owner, database):
    url = f"{team.url}/workers/{team.workers['Ana']}"
    owner.api.patch(f"{team.url}/workers/{team.workers['Ben']}", json={"name": "Quill Junior"})
    runs = []
    for name in ("Xanthe", "Quill"):
        owner.api.patch(url, json={"name": name})
        runs += [team.ask("stress-test"), team.ask("training")]
    assert "Xanthe" in json.dumps(runs)

    assert owner.api.post(f"{url}/erase").status_code == 204
    with database.transaction() as db:
        rows = [
            db.scalars(text(f"SELECT t::text FROM {name} t")).all() for name in all_tables().tables
        ]
    stored = str(rows)
    assert "Quill Junior" in stored
    assert "Xanthe" not in stored
    assert "Quill" not in stored.replace("Quill Junior", "")
    for run in runs:
        again = owner.api.get(f"/runs/{run['id']}").json()
        assert again["result"]["objective"] == run["result"]["objective"]
    assert "Erased person" in owner.web.get(f"{team.url}/cover").text


def test_erasing_someone_named_like_a_field_keeps_runs_readable(team, owner):
    url = f"{team.url}/workers/{team.workers['Ana']}"
    owner.api.patch(url, json={"name": "hours"})
    team.ask("stress-test")
    owner.api.post(f"{url}/erase")
    assert owner.web.get(f"{team.url}/cover").status_code == 200


def test_erasing_waits_for_runs_that_still_hold_the_name(team, owner):
    owner.api.post(f"{team.url}/runs", json={"kind": "stress-test"})
    assert owner.api.post(f"{team.url}/workers/{team.workers['Ana']}/erase").status_code == 409
