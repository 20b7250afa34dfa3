from datetime import date, timedelta

from playwright.sync_api import expect

from tests.browser.checks import assert_usable
from tests.forecast.made_up import noisy
from tests.world import Team

MONDAY = date(2030, 3, 4)


def calls_file():
    """Ten weeks up to MONDAY, of about 160 calls a day. Sundays have no rows."""
    days = (MONDAY - timedelta(days=back) for back in range(70, 0, -1))
    amounts = noisy([160] * 6 + [0], 10, spread=0.05)
    lines = [f"{day},Phone,{amount}" for day, amount in zip(days, amounts, strict=True) if amount]
    content = "\n".join(["Date,Task,Calls", *lines]).encode()
    return {"name": "calls.csv", "mimeType": "text/csv", "buffer": content}


def test_from_history_to_a_published_roster_to_a_sick_call(page, open_page, owner):
    team = Team(owner, "Desk").fill({name: {"Phone": 3} for name in ("Ana", "Ben", "Cho", "Dev")})
    page.goto(f"{team.url}/demand")
    page.get_by_role("link", name="Import history").first.click()
    page.get_by_label("File", exact=True).set_input_files(calls_file())
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Import", exact=True).click()

    expect(page.get_by_text("likely range on")).to_be_visible()
    expect(page.get_by_text("The import added")).to_be_visible()
    page.wait_for_function("() => window.Chart?.getChart(document.querySelector('canvas'))")
    assert_usable(page)
    page.get_by_label("Phone", exact=True).fill("9")
    page.get_by_role("button", name="Save handling times").click()
    expect(page.get_by_text("hours of work in the week")).to_be_visible()
    assert_usable(page)

    page.get_by_role("link", name="Go to the roster").click()
    page.get_by_label("First day").fill(str(MONDAY))
    page.get_by_label("Length").select_option("1")
    page.get_by_role("button", name="Plan the roster").click()
    page.get_by_role("button", name="Publish").click()
    expect(page.get_by_text("Published, version 1")).to_be_visible()

    # Twenty shifts over six open days: on some day three people work and one is off.
    days = (MONDAY + timedelta(days=ahead) for ahead in range(6))
    duties = (owner.api.get(f"{team.url}/today?date={day}").json() for day in days)
    due = next(due for due in duties if len(due["on_duty"]) == 3)
    phone = open_page(owner, phone=True)
    phone.goto(f"{team.url}/today")
    phone.get_by_label("Date").fill(due["date"])
    expect(phone.get_by_text("The published roster has 3 people")).to_be_visible()
    phone.reload()
    expect(phone.get_by_label("Date")).to_have_value(due["date"])
    phone.get_by_label("Who is sick?").select_option(due["on_duty"][0])
    phone.get_by_role("button", name="Record and find stand-ins").click()
    expect(phone.get_by_text("Nobody can take it and keep every work rule.")).to_be_visible()
    owner.api.put(f"{team.url}/work-rules", json={"max_days": 6}).raise_for_status()
    phone.get_by_role("link", name="Who goes where").click()
    phone.get_by_text("Actual demand").first.click()
    phone.get_by_label("Phone: volume").fill("160")
    phone.get_by_role("button", name="Who goes where?").click()
    expect(phone.get_by_text("You are 1 person short, on Phone.")).to_be_visible()
    assert_usable(phone)
    phone.get_by_role("button", name=f"Add {due['off_duty'][0]}").click()
    expect(phone.get_by_text("All the work is covered.")).to_be_visible()


def test_demand_is_typed_in_and_a_person_is_pinned_on_a_phone(open_page, owner, team):
    page = open_page(owner, phone=True)
    page.goto(f"{team.url}/demand/typed")
    page.get_by_label("People needed", exact=True).fill("1")
    page.get_by_role("button", name="Tick all").click()
    page.get_by_role("button", name="Fill in").click()
    expect(page.get_by_label("Sunday: people")).to_have_value("1")
    assert_usable(page)
    page.get_by_label("Task", exact=True).select_option(label="Packing")
    expect(page.get_by_text("The usual week of Packing")).to_be_visible()
    page.reload()
    expect(page.get_by_text("The usual week of Packing")).to_be_visible()

    page.goto(f"{team.url}/today")
    page.get_by_role("checkbox", name="Ana").check()
    page.get_by_text("Pins, extra people and the goal").click()
    page.get_by_label("Pin a person").first.select_option("Ben")
    page.get_by_label("To the task").first.select_option("Packing")
    page.get_by_role("button", name="Who goes where?").click()
    expect(page.get_by_text("You are 1 person short, on Cutting.")).to_be_visible()
    expect(page.locator(".post", has_text="Packing")).to_contain_text("Pinned")
    assert_usable(page)
