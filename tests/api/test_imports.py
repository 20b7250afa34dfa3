import io

import openpyxl
import pytest

from app.services import matrix
from app.services.demand.recorded import history_rows
from app.services.roster import leave
from tests.sheets.sheet_files import EXPECTED, IMPORTS


def send(team, path, content, **options):
    data = content.replace("¶", "\n").encode() if isinstance(content, str) else content
    return team.owner.api.post(f"{team.url}/imports/{path}", files={"file": data}, params=options)


def imported(team, kind, content, **options):
    response = send(team, kind, content, **options)
    assert response.status_code == 200, response.text
    return response.json()


def cells(team):
    with team.access() as access:
        return {(w.name, t.name): cell[:3] for w, t, cell in matrix.load(access).filled()}


def levels(team):
    return {place: cell[0] for place, cell in cells(team).items()}


def listed(team, resource):
    items = team.owner.api.get(f"{team.url}/{resource}").json()["items"]
    return {item["name"]: item for item in items}


def test_a_matrix_fills_an_empty_team_and_a_second_import_changes_nothing(empty_team):
    data = (IMPORTS / "matrix-plain.csv").read_bytes()
    done = imported(empty_team, "matrix", data, hours=120)
    assert done["summary"] == "The import added 4 tasks, 4 people and 8 skills."
    expected = EXPECTED["matrix-plain.csv"]["levels"]
    assert levels(empty_team) == {(w, t): n for w, row in expected.items() for t, n in row.items()}
    assert {worker["hours"] for worker in listed(empty_team, "workers").values()} == {120}
    assert imported(empty_team, "matrix", data)["changes"] == []


def test_a_preview_lists_the_changes_and_stores_nothing(team):
    before = levels(team)
    preview = imported(team, "matrix/preview", "Name,cutting,Welding¶ANA,2,¶Dev,,3¶Eli,4,")
    assert [(c["action"], c["name"], c["detail"]) for c in preview["changes"]] == [
        ("removed", "Dev: Cutting", "level 1 → 0"),
        ("changed", "Ana: Cutting", "level 4 → 2"),
        ("added", "Welding", ""),
        ("added", "Eli", ""),
        ("added", "Dev: Welding", "level 0 → 3"),
        ("added", "Eli: Cutting", "level 0 → 4"),
    ]
    assert preview["absent"] == ["Ben", "Cho"]
    assert levels(team) == before
    assert "Welding" not in listed(team, "tasks")


def test_what_the_file_does_not_say_is_kept(team):
    address = f"{team.url}/skills/{team.workers['Ana']}/{team.tasks['Cutting']}"
    change = {"level": 4, "productivity": 0.9, "expires_on": "2031-01-31", "primary": True}
    assert team.owner.api.put(address, json=change).status_code == 200
    before = cells(team)
    imported(team, "matrix", "Name,Task,Level¶Ana,Cutting,3¶Ben,Sewing,0")
    del before["Ben", "Sewing"]
    assert cells(team) == before | {("Ana", "Cutting"): (3, *before["Ana", "Cutting"][1:])}
    assert listed(team, "workers")["Ana"]["primary"] == "Cutting"


def test_a_list_without_levels_demotes_no_teacher(team):
    before = levels(team)
    certificates = "Name,Certificate,Expires¶Ana,Cutting,2031-01-31¶Ben,Packing,2031-02-28"
    imported(team, "matrix", certificates)
    assert levels(team) == before and cells(team)["Ana", "Cutting"][2].year == 2031
    imported(team, "matrix", "Name,Skills¶Ana,Cutting; Packing¶Ben,Packing")
    assert levels(team) == before | {("Ana", "Packing"): 3, ("Ben", "Packing"): 3}


def test_hours_of_demand_need_no_handling_time(team):
    team.owner.api.patch(f"{team.url}/tasks/{team.tasks['Sewing']}", json={"handling_minutes": 5})
    rows = "¶".join(f"2026-03-02,{task},6.5" for task in ("Cutting", "Sewing", "Gluing"))
    done = imported(team, "demand", f"Date,Task,Hours¶{rows}")
    found = {name: task["handling_minutes"] for name, task in listed(team, "tasks").items()}
    assert found == {"Cutting": 60, "Sewing": 5, "Packing": None, "Gluing": 60}
    assert "Sewing is set to take 5 minutes" in str(done["warnings"])


def test_what_is_missing_can_be_removed_and_comes_back_with_a_later_import(team):
    imported(team, "matrix", "Name,Cutting¶Ana,4", missing="remove")
    assert levels(team) == {("Ana", "Cutting"): 4}
    imported(team, "people", "Name¶Cho")
    assert levels(team) == {("Ana", "Cutting"): 4, ("Cho", "Packing"): 3}


def test_a_question_comes_with_its_answers_and_is_settled_by_an_option(team):
    text = "Name,Cutting,Sewing,Age group¶Ana,x,o,2"
    problem = imported(team, "matrix/preview", text)["problem"]
    assert problem["option"] == "marks"
    assert send(team, "matrix", text).status_code == 422
    imported(team, "matrix", text, marks=["x=3", "o=1"], columns=["D=ignore"])
    assert levels(team)["Ana", "Sewing"] == 1


def test_a_refused_import_stores_nothing(team):
    many = "Name," + ",".join(f"T{n}" for n in range(199)) + "¶Zed,3"
    assert "at most 200 tasks" in send(team, "matrix", many).json()["detail"]
    assert (
        send(team, "people", "Name,Primary task,Max skills¶Zed,New,2¶Yan,,999").status_code == 422
    )
    assert (len(listed(team, "workers")), len(listed(team, "tasks"))) == (4, 3)


def test_an_import_that_differs_from_its_preview_is_a_conflict(team):
    text = "Name,Cutting¶Ana,2"
    seen = imported(team, "matrix/preview", text)["fingerprint"]
    imported(team, "matrix", "Name,Cutting¶Ana,3")
    assert send(team, "matrix", text, fingerprint=seen).status_code == 409
    seen = imported(team, "matrix/preview", text)["fingerprint"]
    assert send(team, "matrix", text, fingerprint=seen).status_code == 200


def test_an_import_is_in_the_history_and_overtakes_an_open_edit(team):
    address = f"{team.url}/skills/{team.workers['Ana']}/{team.tasks['Cutting']}"
    version = team.owner.api.get(address).json()["version"]
    imported(team, "matrix", "Name,Cutting¶Ana,2")
    line = team.owner.api.get(f"{team.url}/history").json()["items"][0]
    assert (line["label"], line["fields"]) == ("Ana: Cutting", {"level": [4, 2]})
    assert team.owner.api.put(address, json={"level": 1, "version": version}).status_code == 409


def test_people_are_added_and_updated(team):
    imported(
        team,
        "people",
        'Name,Hours,Primary task,Cannot learn¶ana,80,sewing,¶Eli,,,"Cutting, Packing"',
    )
    people = listed(team, "workers")
    assert (people["Ana"]["hours"], people["Ana"]["primary"]) == (80, "Sewing")
    assert (people["Eli"]["hours"], people["Eli"]["cannot_learn"]) == (160, ["Cutting", "Packing"])


def test_products_find_their_tasks_whatever_the_spacing(empty_team):
    imported(empty_team, "matrix", "Name,Round  Q.C.¶Jo,3")
    imported(empty_team, "products", "Product,round q.c. (min),Max share¶Nut,30,40%¶Bolt,6,")
    imported(empty_team, "products", "Product,Round Q.C.¶NUT,2", missing="remove")
    (nut,) = listed(empty_team, "products").values()
    assert (nut["name"], nut["hours"], nut["max_share"]) == ("Nut", {"Round  Q.C.": 2}, 0.4)


@pytest.mark.parametrize("batch", [1, 100])
def test_demand_history_is_updated_and_not_doubled(team, monkeypatch, batch):
    monkeypatch.setattr("app.services.imports.demand._BATCH_ROWS", batch)
    first = imported(team, "demand", "Date,cutting,Calls¶2026-03-12,5,7¶2026-03-13,6,8")
    assert first["counts"]["added"] == {"task": 1, "amount": 4}
    assert "Calls" in first["warnings"][0]
    again = imported(team, "demand", "Datum;Cutting¶13.03.2026;6,5¶12.03.2026;5")
    assert again["summary"] == "The import changed 1 volume."
    with team.access() as access:
        assert [row.amount for row in history_rows(access)] == [5, 7, 6.5, 8]


def test_demand_for_a_stray_code_can_be_left_out(team):
    done = imported(team, "demand", "Date,Cutting,AA¶2026-03-12,5,1", unknown_tasks="skip")
    assert (done["counts"]["added"], "AA" in done["warnings"][0]) == ({"amount": 1}, True)


def test_leave_is_added_once_and_new_dates_replace_those_they_overlap(team):
    text = "Name,From,To,Reason¶ana,2026-08-03,2026-08-14,Holiday¶Ben,2026-08-10,,"
    assert imported(team, "leave", text)["summary"] == "The import added 2 spells of leave."
    assert imported(team, "leave", text)["changes"] == []
    imported(team, "leave", "Name,From,To,Note¶Ana,2026-08-05,2026-08-20,¶Ben,2026-08-10,,Course")
    assert "“Zed”" in send(team, "leave", "Name,Date¶Cho,2026-08-05¶Zed,2026-08-05").text
    with team.access() as access:
        spells = [(r.worker.name, r.first.day, r.last.day, r.note) for r in leave.listing(access)]
    assert spells == [("Ana", 5, 20, ""), ("Ben", 10, 10, "Course")]


FILLED = {
    "matrix": ["Zed", 2, 3, 0],
    "people": ["Zed", 80],
    "products": ["Cap", 1, 2, 0, 0.5],
    "demand": ["2026-03-13", "", "Cutting", 5],
    "leave": ["Ana", "2026-03-13", "2026-03-14"],
    "roster": ["Ana", "2026-03-13", "07:00-15:00"],
}


@pytest.mark.parametrize("kind", FILLED)
def test_a_filled_in_template_imports(team, kind):
    address = f"{team.url}/imports/{kind}/template"
    text = team.owner.api.get(address, params={"format": "csv"}).content
    text += ",".join(map(str, FILLED[kind])).encode()
    book, stream = (
        openpyxl.load_workbook(io.BytesIO(team.owner.api.get(address).content)),
        io.BytesIO(),
    )
    for column, value in enumerate(FILLED[kind], 1):
        book.active.cell(6, column, value)
    book.save(stream)
    previews = [imported(team, f"{kind}/preview", data) for data in (text, stream.getvalue())]
    assert previews[0]["changes"] == previews[1]["changes"] != []
    assert previews[0]["records"] == previews[1]["records"]


def test_crews_are_made_once_and_people_move_between_them(team):
    done = imported(team, "matrix", "Name,Crew,Cutting¶Ana,Early,4¶Eli,early,2¶Flo,Late,1")
    assert done["counts"]["added"]["crew"] == 2
    imported(team, "people", "Name,Shift team¶Eli,LATE¶Ana,")
    crews = {name: worker["crew"] for name, worker in listed(team, "workers").items()}
    assert [crews[name] for name in ("Ana", "Ben", "Eli", "Flo")] == ["Early", None, "Late", "Late"]
