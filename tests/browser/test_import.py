from playwright.sync_api import expect

from tests.browser.checks import assert_usable
from tests.sheets.sheet_files import IMPORTS, workbook


def test_a_workbook_becomes_the_matrix(page, empty_team):
    page.goto(f"{empty_team.url}/skills")
    page.get_by_role("link", name="Import your skill matrix").click()
    assert_usable(page)
    page.get_by_label("File", exact=True).set_input_files(
        IMPORTS / "matrix-title-groups-totals.xlsx"
    )
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_text("Importing will add 4 tasks, 4 people and 8 skills.")).to_be_visible()
    expect(page.get_by_text("Skipped as totals: row 11")).to_be_visible()

    page.get_by_text("Correct the reading").click()
    assert_usable(page)
    page.get_by_label("E: Packing").select_option(label="Not read")
    page.get_by_role("button", name="Read it again").click()
    expect(page.get_by_text("Importing will add 3 tasks")).to_be_visible()
    page.reload()
    page.get_by_label("Hours of each new person").fill("120")
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("The import added 3 tasks, 4 people and 6 skills.")).to_be_visible()
    people = empty_team.owner.api.get(f"{empty_team.url}/workers").json()["items"]
    assert [person["hours"] for person in people] == [120] * 4


def test_questions_are_answered_on_a_phone(open_page, owner, team):
    page = open_page(owner, phone=True)
    marked = [["Name", "Cutting", "Sewing"], ["Ana", "x", "o"]]
    file = {"name": "team.xlsx", "mimeType": "", "buffer": workbook(Early=marked, Late=marked)}
    page.goto(f"{team.url}/import")
    page.get_by_label("File", exact=True).set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("link", name="Late", exact=True).click()
    page.get_by_label("Mark “x”").select_option(label="4 Can teach")
    page.get_by_label("Mark “o”").select_option(label="0 None")
    assert_usable(page)
    page.get_by_role("button", name="Use these marks").click()
    expect(page.get_by_role("row", name="Remove skill Ana: Sewing level 3 → 0")).to_be_visible()
    assert_usable(page)
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("Nothing was imported.")).to_be_visible()


def test_pasted_cells_are_imported(page, team):
    page.goto(f"{team.url}/import/products")
    page.get_by_label("Or paste cells").fill("Product\tTask\tTime\n<b>Cap</b>\tSewing\t30")
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("link", name="Minutes", exact=True).click()
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("row", name="<b>Cap</b> 100% 0.5 Sewing")).to_be_visible()


def test_a_roster_file_becomes_the_published_roster_and_today(page, empty_team):
    cells = "March 2027\nName\t1\t2\t3\nAnn Lee\tE\tE\tAL\nBen Roy\t14-22\tX\tE"
    page.goto(f"{empty_team.url}/import/roster")
    page.get_by_label("Or paste cells").fill(cells)
    page.get_by_role("button", name="Preview").click()
    page.get_by_label("Hours of “E”").fill("Early 06:00-14:00")
    page.get_by_label("“X” stands for").select_option(label="Day off")
    assert_usable(page)
    page.get_by_role("button", name="Use these codes").click()
    page.get_by_role("button", name="Import as a draft").click()
    page.get_by_role("button", name="Publish").click()
    expect(page.get_by_role("button", name="Withdraw")).to_be_visible()
    page.goto(f"{empty_team.url}/today?date=2027-03-03&shift=Early")
    expect(page.get_by_label("Who is sick?")).to_contain_text("Ben Roy")
