"""Inviting staff, what their accounts are good for, and how they end."""

import pytest

from tests.staff.ward import MON, WED, done
from tests.world import PASSWORD, Team, visitor


def invite(team, people):
    return team.owner.api.post(f"{team.url}/members/invitations", json={"people": people})


def test_one_list_invites_everyone_and_a_link_leads_to_their_page(app, team, outsider):
    wrong = invite(team, "Ana, ana@example.org\nZed, zed@example.org\nBen ana@example.org")
    assert "Line 2: There is no person named “Zed”. Line 3: They are a" in wrong.json()["detail"]
    pasted = f'Name\tMail\nana\tAna@Example.org\n"Ben" <{outsider.email}>\nCho, \nd@example.org;Dev'
    ana, ben, _ = done(invite(team, pasted))
    assert (ana["email"], ben["worker"], ben["link"]) == ("ana@example.org", "Ben", None)
    (cho,) = done(invite(team, f"{pasted}\nCho cho@example.org"))

    landed = visitor(app).post(ana["link"], data={"password": PASSWORD})
    assert landed.url.path == f"{team.url}/me"
    slips = team.owner.web.post(f"{team.url}/settings/invite/again").text
    assert [f"link for {name}" in slips for name in team.workers] == [False, False, True, True]
    assert visitor(app).get(cho["link"]).status_code == 404


def test_an_account_that_a_team_made_is_good_for_nothing_else(team, outsider, person):
    """Or an owner could prepare an account under an address that another team will trust."""
    api, admin, other = team.owner.api, person(is_admin=True), Team(outsider, "Other")
    new = {"email": "new@example.org", "role": "staff", "worker": team.workers["Ana"]}
    member = f"{team.url}/members/{done(api.post(f'{team.url}/members', json=new))['id']}"
    user = next(u for u in done(admin.api.get("/users"))["items"] if u["email"] == new["email"])

    def attempts():
        return [
            outsider.api.post(f"{other.url}/members", json={"email": new["email"]}).status_code,
            api.patch(member, json={"role": "planner"}).status_code,
            admin.api.patch(f"/users/{user['id']}", json={"is_admin": True}).status_code,
            api.post(f"{member}/link").status_code,
        ]

    assert attempts() == [422, 422, 422, 201]
    done(admin.api.post(f"/users/{user['id']}/reset-link"))
    assert attempts() == [201, 200, 200, 409]


@pytest.mark.parametrize("worker", [None, "Zed", 10**6, "Ana"])
def test_staff_need_a_person_of_their_own(unrostered, outsider, worker):
    unrostered["Ana"]
    new = {"email": outsider.email, "role": "staff", "worker": worker}
    answer = unrostered.api.post(f"{unrostered.url}/members", json=new)
    assert (answer.status_code, answer.json()["detail"][:7]) == (422, "worker:")


def test_a_manager_can_be_one_of_the_people_and_only_then_is_there_an_inbox(ward):
    web, (owner,) = ward.team.owner.web, done(ward.api.get(f"{ward.url}/members"))["items"]
    assert "/inbox" not in web.get(ward.url).text
    tie = {"role": "owner", "worker": ward.team.workers["Ana"]}
    web.post(f"{ward.url}/settings/members/{owner['id']}", data=tie)
    assert [one["date"] for one in done(ward.api.get("/me/shifts"))] == [MON, WED]
    ward.ask("Ben", "leave", first=WED, last=WED)
    assert '1<span class="visually-hidden"> waiting' in web.get(ward.url).text
    done(ward.api.delete(f"{ward.url}/workers/{tie['worker']}"))
    assert done(ward.api.get("/me/shifts")) == []
    assert web.get(ward.url).status_code == 200


def test_archiving_or_deleting_the_person_ends_the_access(ward):
    ana, address = ward["Ana"], f"{ward.url}/workers/{ward.team.workers['Ana']}"
    calendar = done(ward.post("Ana", "calendar-link"))["url"]
    assert "BEGIN:VEVENT" in ana.web.get(calendar).text
    done(ward.api.patch(address, json={"archived": True}))
    assert (ana.api.get(f"{ward.url}/me").status_code, ward.shifts("Ana")) == (403, [])
    assert ana.web.get(calendar).status_code == 404
    assert "You have no shifts here" in ana.web.get("/").text
    done(ward.api.delete(address))
    assert ana.api.get(f"{ward.url}/me").status_code == 404
