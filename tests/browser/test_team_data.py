from playwright.sync_api import expect

from tests.browser.checks import assert_usable


def cell(page, team, person, task):
    column = list(team.tasks).index(task)
    return page.locator(f'tr[data-worker="{team.workers[person]}"] td').nth(column)


def level(team, person, task):
    address = f"{team.url}/skills/{team.workers[person]}/{team.tasks[task]}"
    return team.owner.api.get(address).json()


def test_a_team_is_built_by_hand(page):
    page.goto("/")
    page.get_by_label("Team name").fill("<b>Ward</b>")
    page.get_by_role("button", name="Create team").click()
    page.get_by_role("link", name="Tasks", exact=True).click()
    page.get_by_role("link", name="Add a task").click()
    page.get_by_label("Name").fill("Triage")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Added Triage.")).to_be_visible()

    page.get_by_role("link", name="People", exact=True).click()
    page.get_by_role("link", name="Add a person").click()
    page.get_by_label("Name").fill("Zoë")
    page.get_by_label("Hours", exact=True).fill("-3")
    page.get_by_label("Triage", exact=True).check()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Enter 0 or more.")).to_be_visible()
    expect(page.get_by_label("Hours", exact=True)).to_be_focused()
    expect(page.get_by_label("Name")).to_have_value("Zoë")
    assert_usable(page)
    page.get_by_label("Hours", exact=True).fill("37,5")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("row", name="Zoë 37.5 a week No limit Triage")).to_be_visible()
    expect(page.get_by_role("link", name="<b>Ward</b>")).to_be_visible()


def test_the_matrix_is_edited_from_the_keyboard(page, team):
    page.goto(f"{team.url}/skills")
    holders = page.locator("#matrix tfoot td").first
    expect(holders).to_have_text("1!")
    cell(page, team, "Ana", "Cutting").focus()
    for key in ("ArrowDown", "2", "3", "ArrowDown", "4"):
        page.keyboard.press(key)
    expect(holders).to_contain_text("3")
    assert [level(team, name, "Cutting")["level"] for name in ("Ben", "Cho")] == [3, 4]

    page.keyboard.press("Enter")
    page.get_by_label("Productivity").fill("150")
    page.get_by_label("Valid until").fill("2020-01-31")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Enter 100% or less.")).to_be_visible()
    assert_usable(page)
    page.get_by_label("Productivity").fill("80")
    page.keyboard.press("Enter")
    expect(cell(page, team, "Cho", "Cutting")).to_contain_class("expired")
    expect(cell(page, team, "Cho", "Cutting")).to_be_focused()
    expect(holders).to_contain_text("2")
    assert level(team, "Cho", "Cutting")["productivity"] == 0.8


def test_a_cell_that_someone_else_changed_is_not_overwritten(page, team, planner):
    page.goto(f"{team.url}/skills")
    address = f"{team.url}/skills/{team.workers['Ana']}/{team.tasks['Cutting']}"
    planner.api.put(address, json={"level": 2})
    cell(page, team, "Ana", "Cutting").press("1")
    expect(page.get_by_text("Someone else has just changed that cell")).to_be_visible()
    expect(cell(page, team, "Ana", "Cutting")).to_have_text("2")


def test_a_lost_connection_and_an_ended_session_lose_no_typing(page, team, owner):
    page.goto(f"{team.url}/people/new")
    page.get_by_label("Name").fill("Eli")
    page.context.set_offline(True)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Skillmix cannot be reached")).to_be_visible()
    page.context.set_offline(False)

    session = [c for c in page.context.cookies() if c["name"] == "skillmix_session"]
    page.context.clear_cookies(name="skillmix_session")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("You have been signed out")).to_be_visible()

    page.context.add_cookies(session)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Added Eli.")).to_be_visible()
