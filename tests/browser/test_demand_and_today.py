from playwright.sync_api import expect

from app.services.demand.recorded import store_history
from tests.browser.checks import assert_usable
from tests.forecast.made_up import noisy, rows


def test_history_gets_its_chart_and_becomes_people(page, team):
    with team.access() as access:
        store_history(access, rows(noisy([200] * 5 + [0, 0], 10), "Sewing"))
    page.goto(f"{team.url}/demand")
    expect(page.get_by_text("The forecast band held on")).to_be_visible()
    page.wait_for_function("() => window.Chart?.getChart(document.querySelector('canvas'))")
    assert_usable(page)

    page.get_by_label("Sewing", exact=True).fill("6")
    page.get_by_role("button", name="Save handling times").click()
    expect(page.get_by_text("hours of work in the week")).to_be_visible()
    assert_usable(page)


def test_demand_is_typed_in_and_a_sick_call_is_handled_on_a_phone(open_page, owner, team):
    page = open_page(owner, phone=True)
    page.goto(f"{team.url}/demand/typed")
    page.get_by_label("People needed", exact=True).fill("1")
    page.get_by_role("button", name="Tick all").click()
    page.get_by_role("button", name="Fill in").click()
    expect(page.get_by_label("Sunday: people")).to_have_value("1")
    assert_usable(page)

    page.goto(f"{team.url}/today")
    page.get_by_role("checkbox", name="Ana").check()
    page.get_by_text("Pins, extra people and the goal").click()
    page.get_by_label("Pin a person").first.select_option("Ben")
    page.get_by_label("To the task").first.select_option("Packing")
    page.get_by_role("button", name="Who goes where?").click()
    expect(page.get_by_text("You are 1 person short, on Cutting.")).to_be_visible()
    expect(page.locator(".post", has_text="Packing")).to_contain_text("Pinned")
    assert_usable(page)
