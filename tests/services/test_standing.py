from datetime import date, timedelta


def standing(team):
    return team.owner.api.get(f"{team.url}/standing").json()


def test_a_new_team_gets_a_checklist(owner, empty_team):
    assert standing(empty_team)["next_step"]["page"] == "import/matrix"
    assert "Getting started" in owner.web.get(empty_team.url).text


def test_weak_spots_are_named(owner, team):
    soon = date.today() + timedelta(10)
    sewing = f"{team.url}/skills/{team.workers['Ben']}/{team.tasks['Sewing']}"
    owner.api.put(sewing, json={"level": 3, "expires_on": str(soon)})
    cutting = f"{team.url}/skills/{team.workers['Ana']}/{team.tasks['Cutting']}"
    owner.api.put(cutting, json={"level": 4, "expires_on": "2001-01-01"})
    found = standing(team)
    assert found["single_points_of_failure"] == [
        {"task": "Cutting", "only_holder": None},
        {"task": "Packing", "only_holder": "Cho"},
    ]
    assert [(e["worker"], e["expired"]) for e in found["expiring"]] == [
        ("Ana", True),
        ("Ben", False),
    ]
    assert [(e["worker"], e["task"]) for e in found["learning"]] == [
        ("Ben", "Packing"),
        ("Dev", "Cutting"),
    ]


def test_the_next_step_follows_the_work(owner, team):
    assert standing(team)["next_step"]["page"] == "cover"
    team.ask("stress-test")
    assert standing(team)["next_step"]["page"] == "training"
    for training in team.ask("training")["result"]["train"]:
        cell = f"{team.workers[training['worker']]}/{team.tasks[training['task']]}"
        owner.api.put(f"{team.url}/skills/{cell}", json={"level": 3})
    found = standing(team)
    assert found["plan"]["done"] == found["plan"]["trainings"] > 0
    assert found["next_step"]["text"] == "Check cover again: the team has changed"
