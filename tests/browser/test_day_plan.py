from playwright.sync_api import expect

from tests.browser.checks import assert_usable
from tests.centre import centre, monday_draft
from tests.rosters import MONDAY


def test_someone_goes_home_and_the_rest_of_the_day_is_planned_again(page, owner):
    team = centre(owner, ["Ana", "Ben", "Cho"])
    draft = monday_draft(team, Ana=0, Ben=2)
    owner.api.post(f"{draft}/publication", json={"despite_broken_rules": True}).raise_for_status()
    page.goto(f"{team.url}/today?date={MONDAY}")
    page.get_by_role("button", name="Plan the day").click()
    expect(page.get_by_title("14:30–18:00: Calls")).to_be_visible()

    page.get_by_text("Goes home, comes late").click()
    page.get_by_label("Person", exact=True).first.select_option("Ben")
    page.get_by_label("Goes at").first.fill("15:00")
    page.get_by_label("Re-plan from").fill("15:00")
    page.get_by_role("button", name="Work it out again").click()
    expect(page.locator(".answer-sentence")).to_contain_text("From 15:00 on, expect to miss")

    page.get_by_role("button", name="Add Cho").click()
    expect(page.get_by_title("15:00–18:00: Calls")).to_be_visible()
    expect(page.get_by_role("img", name="The work, the people at work")).to_be_visible()
    assert_usable(page)
