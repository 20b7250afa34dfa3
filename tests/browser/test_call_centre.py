"""From pasted half-hourly volumes and 80/20 to published shifts with their lunches."""

from playwright.sync_api import expect

from tests.browser.checks import assert_usable
from tests.centre import AGENTS, volumes
from tests.rosters import MONDAY


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_volumes_and_a_target_become_shifts_and_lunches(page, open_page, empty_team):
    team = empty_team.fill({name: {"Calls": 3} for name in AGENTS})
    page.goto(f"{team.url}/import/demand")
    lines = ["Date\tTime\tTask\tAmount", *("\t".join(map(str, r.values())) for r in volumes())]
    page.get_by_label("Or paste cells").fill("\n".join(lines))
    click(page, "Preview")
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_role("heading", name="how long does the work take")).to_be_visible()

    page.goto(f"{team.url}/tasks/{team.tasks['Calls']}")
    page.get_by_label("Handling time").fill("5")
    page.get_by_text("Callers wait for it").click()
    page.get_by_label("Share to answer in time").fill("80")
    page.get_by_label("In time means within").fill("20")
    click(page, "Save")
    expect(page.get_by_text("80% in 20 seconds")).to_be_visible()

    page.goto(f"{team.url}/demand/shifts")
    page.get_by_role("link", name="Make shifts from a range").click()
    page.get_by_label("Earliest start").fill("08:00")
    page.get_by_label("Latest start").fill("11:30")
    page.get_by_label("A start every").select_option("30")
    page.get_by_label("Lengths").fill("6.5, 8")
    page.get_by_label("Closing time").fill("18:00")
    assert_usable(page)
    click(page, "Make the shifts")
    expect(page.get_by_text("The team now has 13 shifts.")).to_be_visible()

    page.goto(f"{team.url}/roster")
    page.get_by_label("First day").fill(MONDAY)
    page.get_by_text("Advanced").click()
    page.get_by_label("Longest wait").fill("4")
    click(page, "Plan the roster")
    expect(page.locator(".answer-sentence")).to_contain_text("paid hours")
    click(page, "Tue 2 Mar")
    page.get_by_text("This day in figures").click()
    expect(page.locator("[data-days] tbody tr").first).to_contain_text("08:00")
    page.wait_for_function("() => Object.keys(window.Chart?.instances ?? {}).length === 2")
    assert_usable(page)

    click(page, "Edit as a draft")
    cell = page.locator("#roster[data-edit] td[data-breaks]").first
    cell.click()
    lunch = page.get_by_label("Break of 30 minutes at")
    other = next(t for t in lunch.locator("option").all_inner_texts() if t != lunch.input_value())
    lunch.select_option(other)
    click(page, "Move the breaks")
    expect(cell.locator(".pause")).to_have_text(other)
    click(page, "Publish")
    expect(page.get_by_text("Published, version 1")).to_be_visible()
    expect(page.locator("#roster .pause").first).to_have_text(other)

    phone = open_page(team.owner, phone=True)
    for address in (page.url, f"{team.url}/demand/shifts", f"{team.url}/demand/shifts/breaks"):
        phone.goto(address)
        assert_usable(phone)
