from playwright.sync_api import expect

from tests.browser.checks import assert_usable


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def answer(page):
    return page.locator(".answer-sentence")


def test_from_a_gap_in_cover_to_a_trained_team(page, team):
    page.goto(f"{team.url}/cover")
    press(page, "Check cover")
    expect(answer(page)).to_contain_text("180 hours short")
    expect(page.get_by_role("row", name="Cutting 180 1 3 Needs 2 more")).to_be_visible()
    assert_usable(page)

    press(page, "Find the trainings that mend this")
    expect(answer(page)).to_contain_text("No cheaper plan exists.")
    expect(page.locator("canvas[data-chart]")).to_be_visible()
    assert_usable(page)

    page.get_by_label("Cutting is done for Dev").check()
    press(page, "Mark the ticked ones as done")
    expect(page.locator("#plan .done")).to_have_count(1)
    page.get_by_role("button", name="Mark all").click()
    expect(page.locator("#plan .planned:not(.done)")).to_have_count(0)

    page.get_by_role("link", name="Cover", exact=True).click()
    expect(page.get_by_text("The team has changed")).to_be_visible()
    press(page, "Check cover")
    expect(answer(page)).to_contain_text("Cover holds")


def test_ruling_out_and_pinning_on_a_phone(open_page, owner, team):
    page = open_page(owner, phone=True)
    page.goto(f"{team.url}/training")
    press(page, "Find the cheapest plan")
    press(page, "Rule out Packing for Ben")
    expect(page.get_by_role("button", name="Allow Packing for Ben")).to_be_visible()
    expect(page.get_by_label("Packing is done for Ben")).to_have_count(0)

    page.get_by_label("Person", exact=True).select_option("Cho")
    page.get_by_label("Task", exact=True).select_option("Sewing")
    press(page, "Pin and plan again")
    expect(page.get_by_text("You pinned it.")).to_be_visible()
    assert_usable(page)


def test_the_price_of_resilience_is_charted(page, team):
    page.goto(f"{team.url}/training")
    page.get_by_role("link", name="Price of resilience").click()
    press(page, "Work out the prices")
    expect(answer(page)).to_contain_text("With 2 away it costs")
    expect(page.locator("canvas[data-chart]")).to_have_count(2)
    assert_usable(page)
