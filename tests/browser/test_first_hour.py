"""The sample teams, as a new user meets them."""

import re

from playwright.sync_api import expect

from tests.browser.checks import assert_usable

PAGES = ["", "skills", "people", "people/new", "tasks", "tasks/new", "products", "products/new",
         "runs", "runs/compare", "settings", "settings/members", "settings/history",
         "settings/copy", "settings/delete"]  # fmt: skip


def test_each_question_is_answered_within_three_clicks(page, owner):
    owner.api.post("/sample-teams")
    for question in ("Cover", "Training", "Staffing", "Roster", "Today"):
        page.goto("/")
        page.get_by_role("link", name="Furniture workshop").click()
        page.get_by_label("The five questions").get_by_role("link", name=question).click()
        page.wait_for_url(re.compile(question.lower()))
        if not page.locator("#answer").count():
            buttons = page.locator("main button.btn-primary[type=submit]")
            buttons.filter(has_not_text="stand-ins").first.click()
        expect(page.locator(".answer-sentence")).to_be_visible(timeout=180_000)


def test_the_teams_own_pages_are_usable(open_page, owner, team):
    """On a phone, and every fourth on a wide screen too, where only the menu differs."""
    phone, wide = open_page(owner, phone=True), open_page(owner)
    addresses = ["/teams", "/account", "/sign-in", *(f"{team.url}/{path}" for path in PAGES)]
    for page, chosen in ((phone, addresses), (wide, addresses[::4])):
        for address in chosen:
            assert page.goto(address.rstrip("/")).ok
            assert_usable(page)


def test_a_what_if_is_copied_changed_and_compared(page, team):
    team.ask("stress-test")
    page.goto(team.url)
    page.get_by_role("link", name="Try a what-if").click()
    page.get_by_role("button", name="Copy this team").click()
    expect(page.get_by_text("This is the copy.")).to_be_visible()
    page.get_by_role("link", name="People", exact=True).click()
    page.get_by_role("link", name="Cho").click()
    page.get_by_label("Archived").check()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Saved Cho.")).to_be_visible()
    page.get_by_role("link", name="Cover", exact=True).click()
    page.get_by_role("button", name="Check cover").click()
    expect(page.locator(".answer-sentence")).to_be_visible()
    page.reload()
    page.get_by_role("link", name="Runs", exact=True).click()
    page.get_by_role("link", name="Compare two runs").click()
    expect(page.get_by_text("Packing: 0 holders")).to_be_visible()
    expect(page.get_by_text("Packing: 1 holder")).to_be_visible()
    page.go_back()
    expect(page.get_by_role("heading", name="Runs")).to_be_visible()


def test_the_api_reference_loads_from_this_server_alone(open_page, server):
    page = open_page()
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto("/docs")
    expect(page.get_by_role("heading", name="workers")).to_be_visible()
    assert all(url.startswith((server[0], "data:")) for url in asked)
