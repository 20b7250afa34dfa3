"""From a sheet with two crews to a dated plan with teachers, and a signed-off wall print."""

import pypdf
from playwright.sync_api import expect

from tests.browser.checks import assert_usable

SHEET = b"""Name,Crew,Laser,Press
Ana,Early,4,3
Ben,Early,3,4
Cho,Early,3,
Dev,Late,,4
Eli,Late,1,3
Fay,Late,,3
"""


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def test_a_supervisor_of_two_crews_gets_the_late_shift_trained(page, empty_team):
    answer = page.locator(".answer-sentence")
    page.goto(f"{empty_team.url}/import/matrix")
    file = {"name": "crews.csv", "mimeType": "text/csv", "buffer": SHEET}
    page.locator("input[type=file]").set_input_files(file)
    press(page, "Preview")
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("The import added")).to_be_visible()

    page.get_by_role("link", name="Training", exact=True).click()
    page.get_by_label("Hours of work").fill("400")
    press(page, "Find the cheapest plan")
    expect(answer).to_contain_text("2 trainings make the team ready")
    page.get_by_role("link", name="Schedule", exact=True).click()
    press(page, "Make the schedule")
    expect(answer).to_contain_text("2 trainings have a teacher from another crew")
    expect(answer).to_contain_text("Cover holds from Mon")
    expect(page.locator("#timeline tbody th")).to_contain_text(["with Ana", "with Ana"])
    assert_usable(page)

    press(page, "Adopt this schedule")
    press(page, "Start Laser for Eli")
    expect(page.get_by_role("row", name="Eli")).to_contain_text("Under way")
    page.get_by_label("Signed off by").fill("Ana")
    page.get_by_label("Note").fill("Cut the test plate")
    assert_usable(page)
    press(page, "Mark all 2 as done")
    page.get_by_role("link", name="Print the matrix with this evidence").click()
    page.get_by_label("Crew").select_option("Late")
    with page.expect_download() as download:
        press(page, "PDF")
    text = " ".join(each.extract_text() for each in pypdf.PdfReader(download.value.path()).pages)
    assert (
        text.count("Cut the test plate") == 2 and "Holders Late 2 3" in text and "Cho" not in text
    )
