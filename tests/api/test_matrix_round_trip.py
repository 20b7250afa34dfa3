"""An exported matrix imports back unchanged, into its own team and into an empty one."""

import pytest

from tests.api.test_imports import cells, imported, listed
from tests.world import Team

NAMES = [
    "=1+1",
    "<b>",
    "#x",
    "007",
    "Total",
    "'quoted",
    "-",
    "Notes",
    "A  B",
    'a;b,"c"',
    "1,5",
    "田中",
    "#N/A",
    "Legend",
    "3",
    "Primary task",
    "2026-03-13",
    "Name",
]


def exported(team, format):
    response = team.owner.api.get(f"{team.url}/skills/report", params={"format": format})
    assert response.status_code == 200
    return response.content


def primaries(team):
    return [(name, worker["primary"]) for name, worker in listed(team, "workers").items()]


@pytest.fixture
def awkward_team(owner):
    levels = {name: {NAMES[-n]: 1 + n % 4, NAMES[n - 3]: 1} for n, name in enumerate(NAMES)}
    team = Team(owner, "Total; in minutes").fill(levels | {"Sum": {}})
    for n, name in enumerate(NAMES[::2]):
        task = next(iter(levels[name]))
        details = {
            "productivity": 0.125 + n / 17,
            "expires_on": f"20{20 + n}-03-04",
            "primary": True,
        }
        address = f"{team.url}/skills/{team.workers[name]}/{team.tasks[task]}"
        assert owner.api.put(address, json={"level": 3, **details}).status_code == 200
    return team


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_awkward_names_and_every_detail_survive(awkward_team, empty_team, format):
    data = exported(awkward_team, format)
    assert imported(awkward_team, "matrix", data)["changes"] == []
    imported(empty_team, "matrix", data)
    expected = {
        place: (level, productivity and pytest.approx(productivity, rel=1e-9), expiry)
        for place, (level, productivity, expiry) in cells(awkward_team).items()
    }
    assert cells(empty_team) == expected
    assert primaries(empty_team) == primaries(awkward_team)
    assert list(listed(empty_team, "tasks")) == list(listed(awkward_team, "tasks"))


def test_a_team_of_learners_stays_at_level_1(owner):
    team = Team(owner, "Learners").fill({"Ana": {"Cutting": 1}, "Ben": {"Sewing": 1}})
    assert imported(team, "matrix", exported(team, "csv"))["changes"] == []
