"""From a click to a published roster, through an edit, new leave and a re-plan."""

from playwright.sync_api import expect

from tests.browser.checks import assert_usable
from tests.rosters import MONDAY, SHIFTS, give_demand
from tests.world import Team


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_plan_edit_publish_and_replan(page, open_page, team):
    page.goto(f"{give_demand(team).url}/roster")
    page.get_by_label("First day").fill(MONDAY)
    page.get_by_label("Length").select_option("1")
    click(page, "Plan the roster")
    expect(page.get_by_role("heading", name="What flexibility is worth")).to_be_visible()
    assert_usable(page)

    click(page, "Edit as a draft")
    expect(page.locator("#roster[data-edit]")).to_be_visible()
    ana = page.locator("#roster tbody tr").first
    number = ana.locator("td").all_inner_texts().index("")
    day_off = ana.locator("td").nth(number)
    day_off.click()
    click(page, "Late")
    expect(page.locator("#effect")).to_contain_text("The expected shortage falls")
    expect(page.locator(".note .rule-lists")).to_contain_text("Ana may work at most 5 days")
    expect(day_off).to_be_focused()
    assert_usable(page)
    page.keyboard.press("0")
    expect(page.locator("#effect")).to_contain_text("All of Ana's rules hold.")
    expect(page.locator(".note .rule-lists")).to_be_hidden()
    click(page, "Publish")
    expect(page.get_by_text("Published, version 1")).to_be_visible()

    worked = next(n for n, text in enumerate(ana.locator("td").all_inner_texts()) if text)
    page.get_by_role("link", name="Leave", exact=True).click()
    page.get_by_label("First day").fill(f"2100-03-0{worked + 1}")
    click(page, "Add leave")
    expect(page.locator(".note .rule-lists")).to_contain_text("Ana is on leave")
    click(page, "Re-plan with the fewest changes")
    expect(page.locator(".answer-sentence")).to_contain_text("The shifts of 1 person change.")
    click(page, "Publish")
    expect(page.get_by_text("Published, version 2")).to_be_visible()
    expect(ana.locator("td").nth(worked)).to_have_text("Leave")

    phone = open_page(team.owner, phone=True)
    for address in (page.url, f"{team.url}/roster/rules", f"{team.url}/roster/requests"):
        phone.goto(address)
        assert_usable(phone)


def test_a_ward_states_its_rules_and_gets_a_month(page, owner):
    ward = Team(owner, "Ward").fill({name: {"Lead": 3} for name in ("Ana", "Ben", "Cho", "Dev")})
    owner.api.put(f"{ward.url}/shifts", json={"shifts": SHIFTS[::2]})
    page.goto(f"{ward.url}/people")
    page.get_by_label("Hours", exact=True).fill("28")
    click(page, "Set for everyone")
    expect(page.get_by_role("row", name="Ana 28 a week")).to_be_visible()

    page.goto(f"{ward.url}/roster/rules")
    expect(page.get_by_text("2 to 4 night shifts in a row.")).to_be_visible()
    click(page, "Fill in the blanks")
    page.get_by_label("At least").fill("2")
    page.get_by_label("At most").fill("1")
    page.get_by_label("Task", exact=True).select_option("Lead")
    click(page, "Add the rule")
    expect(page.get_by_label("At least")).to_be_focused()
    assert_usable(page)
    page.get_by_label("At least").fill("1")
    click(page, "Add the rule")
    expect(page.locator(".rules").first).to_contain_text("Exactly 1 person on each shift.")
    assert_usable(page)

    page.get_by_role("link", name="Plan", exact=True).click()
    page.get_by_label("Length").select_option(index=7)
    expect(page.get_by_label("First day")).to_be_hidden()
    page.get_by_text("Advanced").click()
    page.get_by_label("Longest wait").fill("8")
    click(page, "Plan the roster")
    expect(page.locator(".answer-sentence")).to_contain_text("every shift has the people")
    assert page.locator("#roster thead [data-date]").count() >= 28
    page.locator("#roster tbody td[data-shift]").first.click()
    expect(page.locator(".why")).to_contain_text("(the rule: exactly 1 person)")
    assert_usable(page)
    click(page, "Close")
    click(page, "Publish")
    expect(page.get_by_text("Published, version 1")).to_be_visible()
    carried = page.locator("#roster tbody tr").first.locator("td").last.inner_text()
    page.get_by_role("link", name="Hours balances").click()
    expect(page.get_by_role("row", name=f"Ana 28 {carried} ")).to_be_visible()
