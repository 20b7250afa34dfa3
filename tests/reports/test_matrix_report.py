import io
from datetime import timedelta

import openpyxl
import pypdf
import pytest

from tests.world import Team


def download(team, format):
    answer = team.owner.api.get(f"{team.url}/skills/report", params={"format": format})
    return answer.raise_for_status().content


def set_skill(team, person, task, **fields):
    path = f"{team.url}/skills/{team.workers[person]}/{team.tasks[task]}"
    team.owner.api.put(path, json=fields).raise_for_status()


def sheets(team):
    book = openpyxl.load_workbook(io.BytesIO(download(team, "xlsx")))
    return {sheet.title: list(sheet.iter_rows(min_row=6, values_only=True)) for sheet in book}


def printed(team):
    pages = pypdf.PdfReader(io.BytesIO(download(team, "pdf"))).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def test_report_names_teachers_single_points_and_expiries(team):
    with team.access() as access:
        today = access.team.today
    set_skill(team, "Ben", "Sewing", level=4, expires_on=str(today - timedelta(1)))
    set_skill(team, "Dev", "Sewing", level=3, expires_on=str(today))
    set_skill(team, "Cho", "Packing", level=3, expires_on=str(today + timedelta(400)))
    found = sheets(team)
    assert {row[0]: (row[1], row[4]) for row in found["Holders per task"]} == {
        "Cutting": (1, "Ana"),
        "Sewing": (2, "Nobody at level 4"),
        "Packing": (1, "Nobody at level 4"),
    }
    assert all(row[3] == max(row[2] - row[1], 0) for row in found["Holders per task"])
    singles = {row[:2] for row in found["Single points of failure"]}
    assert singles == {("Cutting", "Ana"), ("Packing", "Cho")}
    states = [(row[0], row[3]) for row in found["Expiring skills"]]
    assert states == [("Ben", "Expired"), ("Dev", "Expires soon")]


def test_report_follows_the_latest_check_and_plan(team):
    assert "Cover has not been checked" in printed(team)
    team.ask("stress-test")
    first, *others = team.ask("training")["result"]["train"]
    assert "Cover does not hold" in printed(team) and "changed since" not in printed(team)
    set_skill(team, first["worker"], first["task"], level=3)
    text = printed(team)
    assert "the team has changed since" in text and "Cover does not hold" not in text
    planned = {row[:2] for row in sheets(team)["Planned trainings"]}
    assert planned == {(step["worker"], step["task"]) for step in others}


@pytest.mark.parametrize("format", ["csv", "xlsx", "pdf"])
def test_empty_team_has_a_report(empty_team, format):
    answer = empty_team.owner.web.get(f"{empty_team.url}/skills/report?format={format}")
    assert answer.status_code == 200
    assert "Skill-matrix-New-team-" in answer.headers["content-disposition"]


@pytest.mark.parametrize("format", ["csv", "xlsx"])
@pytest.mark.parametrize("top_level", [1, 4])
def test_exported_matrix_imports_back_unchanged(owner, empty_team, format, top_level):
    names = ["=1+1", "'t Hooft", "Total", "007", "<b>", '山田, "太郎"', "Primary task", "_x0041_"]
    levels = {name: dict.fromkeys(names[i:], 1 + i % top_level) for i, name in enumerate(names)}
    team = Team(owner, "=Odd").fill(levels | {"Newcomer": {}})
    set_skill(
        team, "Total", "007", level=1, productivity=1 / 3, expires_on="2020-02-03", primary=True
    )
    upload = {"file": (f"matrix.{format}", download(team, format))}
    owner.api.post(f"{empty_team.url}/imports/matrix", files=upload).raise_for_status()

    def stored(team):
        kept = ("worker", "task", "level", "productivity", "expires_on", "primary")
        cells = owner.api.get(f"{team.url}/skills").json()["items"]
        people = owner.api.get(f"{team.url}/workers").json()["total"]
        return people, {tuple(cell[name] for name in kept) for cell in cells}

    assert stored(empty_team) == stored(team)
