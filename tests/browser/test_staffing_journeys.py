from playwright.sync_api import expect

from tests.browser.checks import assert_usable
from tests.sales_world import REVENUE, with_demand, with_money


def test_from_a_matrix_and_demand_to_the_best_team_and_its_report(page, team):
    page.goto(f"{with_demand(team).url}/staffing/groups")
    page.get_by_role("link", name="Add a group").click()
    page.get_by_label("Name").fill("<b>Floaters")
    for task in REVENUE:
        page.get_by_label(task).fill("100")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Best team").click()

    page.get_by_label("Least share of demand served").fill("")
    page.get_by_text("If the work earns money").click()
    for task, amount in REVENUE.items():
        page.get_by_label(task, exact=True).fill(str(amount))
    page.get_by_text("Limits on head counts").click()
    page.get_by_label("Most people in all").fill("2")
    page.get_by_role("button", name="Find the best team").click()
    expect(page.get_by_text("Enter what one person costs per hour")).to_be_visible()
    page.get_by_label("Cost of one person").fill("15")
    page.get_by_role("button", name="Find the best team").click()

    expect(page.locator(".answer-sentence")).to_contain_text(
        "has 2 people, 2 of them cross-trained", timeout=120_000
    )
    expect(page.get_by_text("to join <b>Floaters").first).to_be_visible()
    assert_usable(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert "<b>Floaters" in download.value.path().read_text()


def test_one_shift_and_the_next_training_on_a_phone(open_page, owner, team):
    page = open_page(owner, phone=True)
    page.goto(f"{with_money(with_demand(team)).url}/staffing/expected-sales")
    page.get_by_label("Shift", exact=True).select_option("Wed")
    page.get_by_role("button", name="Work out the sales").click()
    expect(page.locator(".answer-sentence")).to_contain_text("4 people scheduled (Wed)")
    assert_usable(page)

    page.goto(f"{team.url}/training/next")
    page.get_by_label("Budget (optional)").fill("1200")
    page.get_by_role("button", name="Rank the trainings").click()
    expect(page.locator(".answer-sentence")).to_contain_text("3 trainings, costing 1,200")
    expect(page.get_by_role("img", name="against the training budget")).to_be_visible()
    assert_usable(page)
