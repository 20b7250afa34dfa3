import csv
import io

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from app.services.demand import shifts
from app.services.roster import tours
from app.services.transfer import sales
from tests.sales_world import with_demand, with_money
from tests.solvers.sales.by_the_book import expected_sales, poisson
from tests.world import Team

FLOATER = {"name": "=Floater", "skills": {"Cutting": 1, "Sewing": 1, "Packing": 0.9}, "wage": 12}


@pytest.fixture
def ready(team):
    return with_money(with_demand(team))


def test_a_run_names_all_that_is_missing(team, owner):
    def refusal():
        return owner.api.post(f"{team.url}/runs", json={"kind": "staffing"})

    assert "There is no demand yet" in refusal().text
    with_demand(team)
    assert refusal().status_code == 422
    assert all(place in refusal().text for place in ("wage", "revenue.Cutting", "revenue.Packing"))
    needs = owner.api.get(f"{team.url}/staffing").json()
    assert needs["without_revenue"] == ["Cutting", "Sewing", "Packing"]


def test_groups_come_from_the_matrix_with_specialists_for_each_task(ready, owner):
    groups = owner.api.get(f"{ready.url}/staffing/groups").json()["items"]
    assert {group["name"]: group["members"] for group in groups} == {
        "Packing": ["Cho"],
        "Sewing": ["Dev"],
        "Cutting + Sewing": ["Ana"],
        "Sewing + Packing (60%)": ["Ben"],
        "Cutting": [],
    }


def test_the_present_team_is_valued_for_five_days_of_eight_hours(ready):
    result = ready.ask("staffing", max_people=4)["result"]
    document = {
        "tasks": [{"name": n, "revenue": 8 * r} for n, r in zip("CSP", (50, 40, 45), strict=True)],
        "absence_rate": 0.05,
    }
    skills = [{"C": 1, "S": 1}, {"S": 1, "P": 0.6}, {"P": 1}, {"S": 1}]
    day = expected_sales(
        document, skills, [1] * 4, {"C": poisson(2), "S": poisson(1), "P": poisson(1)}
    )
    present = result["alternatives"]["present"]["total"]
    assert (present["sales"], present["cost"]) == pytest.approx((5 * day, 40 * 15 * 4.1))
    assert result["status"] == "optimal"
    assert result["objective"] > present["contribution"]
    assert {tour["name"] for tour in result["tours"]} == {"Day, Mon–Fri"}


def test_an_added_group_can_be_hired_while_everyone_stays(ready, owner):
    owner.api.post(f"{ready.url}/staffing/added-groups", json=FLOATER).raise_for_status()
    limits = {"group_max_people": {"=Floater": 1}, "max_people": 5, "time_limit": 5}
    result = ready.ask("staffing", keep_everyone=True, **limits)["result"]
    assert [(s["action"], s["count"], s["to_group"]) for s in result["steps"]] == [
        ("hire", 1, "=Floater")
    ]


def test_the_rosters_tours_are_used_across_midnight_and_in_short_periods(team):
    night = [{"name": "Night", "start": "22:00", "end": "01:30"}]
    with team.access() as access:
        shifts.replace(access, shifts.Shifts(shifts=night))
        days = ["Night", None, None, None, None, None, "Night"]
        tours.create(access, tours.TourFields(name="Two nights", days=days, cost=7))
    run = with_money(with_demand(team, ["Night"])).ask("staffing", period_minutes=60, max_people=1)
    present = run["result"]["alternatives"]["present"]
    assert present["tours"][0]["periods"] == [0, 1, 2, 3, 24, 25, 26, 27]
    assert present["total"]["cost"] == pytest.approx(7 * 15 * 4.1 + 4 * 7)


def test_the_schedule_in_each_format(ready, owner):
    owner.api.post(f"{ready.url}/staffing/added-groups", json=FLOATER)
    run = ready.ask("staffing", max_people=2)

    def report(form):
        return owner.api.get(
            f"{ready.url}/runs/{run['id']}/report", params={"format": form}
        ).content

    rows = list(csv.DictReader(io.StringIO(report("csv").decode("utf-8-sig"))))
    assert float(rows[0]["Expected sales"]) == pytest.approx(run["result"]["schedule"][0]["sales"])
    cells = [cell for row in load_workbook(io.BytesIO(report("xlsx")))["Schedule"] for cell in row]
    assert [cell.data_type for cell in cells if cell.value == "=Floater"] == ["s"]
    assert "The present team" in "".join(
        p.extract_text() for p in PdfReader(io.BytesIO(report("pdf"))).pages
    )


def test_expected_sales_of_one_shift_and_one_given_day(ready):
    given = {"present": {"Sewing": 0}, "demand": {"Cutting": 1, "Sewing": 1, "Packing": 0}}
    result = ready.ask("expected-sales", period="Tue", given=given)["result"]
    assert result["status"] == "optimal"
    assert result["methods"]["averages"]["sales"] > result["objective"]
    assert result["allocation"]["sales"] == pytest.approx(8 * (50 + 40))


def test_the_next_training_relieves_the_task_with_one_holder(ready):
    result = ready.ask("next-training", time_limit=10)["result"]
    assert result["train"] == [{"worker": "Dev", "task": "Cutting"}]
    assert len(result["ranking"]) == 7


def test_added_groups_and_pay_are_edited_with_versions_and_exported(ready, owner):
    url = f"{ready.url}/staffing"
    group = owner.api.post(f"{url}/added-groups", json=FLOATER).json()
    change = {"skills": {"Cutting": 0.5, "Packing": 0.9}, "version": group["version"]}
    assert (
        owner.api.patch(f"{url}/added-groups/{group['id']}", json=change).json()["skills"]
        == change["skills"]
    )
    assert owner.api.patch(f"{url}/added-groups/{group['id']}", json=change).status_code == 409
    assert owner.api.patch(f"{url}/pay", json={"wage": 20, "version": 0}).status_code == 409
    assert owner.api.patch(f"{url}/pay", json={"wage": 20}).json()["premium"] == 0.05

    with ready.access() as access:
        data = sales.dump(access)
    with Team(owner, "Copy").fill({"Ana": {"Cutting": 3, "Packing": 3}}).access() as access:
        sales.load(access, data)
        assert sales.dump(access) == data
    assert owner.api.delete(f"{url}/added-groups/{group['id']}").status_code == 204
    assert owner.api.get(f"{url}/added-groups").json()["total"] == 0
