"""On phones: a sick call and a swap, each until the staff see it."""

import re

from playwright.sync_api import expect

from tests.browser.checks import assert_usable
from tests.staff.ward import MON, Ward


def test_from_a_sick_call_to_the_stand_ins_calendar(open_page, team, person):
    ward = Ward(team, person).publish()
    cho, manager = (open_page(who, phone=True) for who in (ward["Cho"], team.owner))
    cho.goto("/")
    cho.get_by_role("button", name="Make my link").click()
    link = cho.get_by_label("Your calendar link").input_value()
    assert_usable(cho)

    def calendar():
        return re.findall(r"DTSTART\S*:(2100\d+T\d{4})", cho.request.get(link).text())

    friday = "21000305T0600"
    assert calendar() == [friday]

    manager.goto(f"{team.url}/today?date={MON}&shift=Early")
    assert_usable(manager)
    manager.get_by_label("Who is sick?").select_option("Ben")
    manager.get_by_role("button", name="Record and find stand-ins").click()
    expect(manager.get_by_text("Ben is off sick on Mon 1 Mar. 1 shift is open.")).to_be_visible()
    assert_usable(manager)
    manager.get_by_role("button", name="Confirm Cho for Early on Mon 1 Mar").click()
    expect(manager.get_by_text("Cho stands in.")).to_be_visible()
    assert_usable(manager)

    assert calendar() == ["21000301T0600", friday]
    cho.goto("/")
    expect(cho.get_by_role("link", name="Swap Early on Mon 1 Mar")).to_be_visible()
    assert "sick" not in cho.inner_text("main")

    manager.on("dialog", lambda question: question.accept())
    manager.get_by_role("button", name="Undo", exact=True).click()
    expect(manager.get_by_text("Undone.", exact=True)).to_be_visible()
    assert_usable(manager)
    assert calendar() == [friday]


def test_from_a_swap_offered_to_a_swap_granted(open_page, team, person):
    ward = Ward(team, person).publish()
    ana, cho, manager = (
        open_page(who, phone=True) for who in (ward["Ana"], ward["Cho"], team.owner)
    )
    ana.goto("/")
    ana.get_by_role("link", name="Swap Late on Wed 3 Mar").click()
    ana.get_by_label("Offer it to").select_option("Cho")
    ana.get_by_label("In return I take").select_option(label="Early on Fri 5 Mar: Cho")
    assert_usable(ana)
    ana.get_by_role("button", name="Offer").click()
    expect(ana.get_by_text("Waiting for a colleague")).to_be_visible()
    assert_usable(ana)

    cho.goto("/")
    assert_usable(cho)
    cho.get_by_role("button", name="Agree: Take Late on Wed 3 Mar from Ana").click()
    expect(cho.get_by_text("Waiting for the manager")).to_be_visible()

    manager.goto(f"{team.url}/inbox")
    expect(manager.get_by_role("button", name="Menu 1 waiting")).to_be_visible()
    expect(manager.get_by_text("It breaks no rule.")).to_be_visible()
    assert_usable(manager)
    manager.get_by_role("button", name="Grant: Ana").click()
    expect(manager.get_by_text("Nothing is waiting")).to_be_visible()

    ana.get_by_role("link", name="Shifts", exact=True).click()
    expect(ana.get_by_role("link", name="Swap Early on Fri 5 Mar")).to_be_visible()
    expect(ana.get_by_text("Wed 3 Mar")).to_have_count(0)
