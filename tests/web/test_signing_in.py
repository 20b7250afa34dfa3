import re
from datetime import timedelta

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import select, update

from app import limits
from app.db.base import now
from app.db.models.accounts import Credential, FailedSignIn, Link, User
from app.services import first_start
from tests.world import PASSWORD, visitor


@pytest.fixture
def member(person):
    return person(password=PASSWORD)


def sign_in(app, email, password=PASSWORD, address="/sign-in"):
    browser = visitor(app)
    form = {"email": email, "password": password}
    return browser, browser.post(address, data=form, follow_redirects=False)


def link_in(page):
    return re.search(r"/welcome/[\w-]+", page.text)[0]


def test_the_first_account_comes_from_a_link_that_works_once(app, database):
    with database.transaction() as db:
        first, second = (first_start.prepare(db, demo=False) for _ in range(2))
    browser = visitor(app)
    assert browser.get("/welcome/guessed").status_code == 404
    short = browser.post(first, data={"email": "Boss@Example.org", "password": "short"})
    assert short.status_code == 422
    assert "at least 8" in short.text
    assert 'value="Boss@Example.org"' in short.text

    browser.post(first, data={"email": "Boss@Example.org", "password": PASSWORD})
    assert "boss@example.org" in browser.get("/accounts").text
    assert [visitor(app).get(link).status_code for link in (first, second)] == [404, 404]
    with database.transaction() as db:
        assert db.scalar(select(User.password_hash)).startswith("$argon2id$")
        assert first_start.prepare(db, demo=False) is None


def test_signing_in_leads_back_to_the_page_that_was_wanted(app, member):
    assert str(visitor(app).get("/account").url).endswith("/sign-in?next=%2Faccount")
    _, answer = sign_in(app, member.email, address="/sign-in?next=/account")
    assert answer.headers["location"] == "/account"
    assert "HttpOnly" in answer.headers["set-cookie"]


@pytest.mark.parametrize("elsewhere", ["//example.org", "https://example.org", "/%5Cexample.org"])
def test_signing_in_never_leads_to_another_site(app, member, elsewhere):
    _, answer = sign_in(app, member.email, address=f"/sign-in?next={elsewhere}")
    assert answer.headers["location"] == "/"


def test_wrong_guesses_lock_the_account_for_a_while(app, database, member):
    for _ in range(limits.FAILED_SIGN_INS_PER_ACCOUNT):
        assert "do not match" in sign_in(app, member.email, "wrong")[1].text
    assert "Too many wrong passwords" in sign_in(app, member.email)[1].text
    with database.transaction() as db:
        db.execute(update(FailedSignIn).values(at=now() - timedelta(hours=1)))
    assert sign_in(app, member.email)[1].status_code == 303


def test_sessions_end_by_signing_out_revoking_and_expiring(app, database, member):
    def is_in(browser):
        return browser.get("/account", follow_redirects=False).status_code == 200

    first, second, third = (sign_in(app, member.email)[0] for _ in range(3))
    stolen = visitor(app)
    stolen.cookies.update(first.cookies)
    first.post("/sign-out")
    second_id = member.api.get("/me/sessions").json()["items"][1]["id"]
    third.post(f"/account/sessions/{second_id}/revoke")
    assert [is_in(stolen), is_in(second), is_in(third)] == [False, False, True]
    with database.transaction() as db:
        db.execute(update(Credential).values(expires_at=now()))
    assert not is_in(third)


def test_a_new_password_ends_the_other_sessions(app, member):
    other, _ = sign_in(app, member.email)
    form = {"current_password": "wrong", "password": "another good one"}
    assert "not your present password" in member.web.post("/account/password", data=form).text
    changed = member.web.post("/account/password", data=form | {"current_password": PASSWORD})
    assert "has been changed" in changed.text
    assert other.get("/account").url.path == "/sign-in"
    assert sign_in(app, member.email, "another good one")[1].status_code == 303


def test_an_invitation_and_a_reset_need_no_mail(app, database, person):
    admin = person(is_admin=True)
    invitation = link_in(admin.web.post("/accounts", data={"email": "new@example.org"}))
    assert sign_in(app, "new@example.org", "")[1].status_code == 422
    newcomer = visitor(app)
    assert newcomer.post(invitation, data={"password": PASSWORD}).url.path == "/teams"
    assert visitor(app).get(invitation).status_code == 404

    user_id = next(u["id"] for u in admin.api.get("/users").json()["items"] if not u["is_admin"])
    visitor(app).post(
        link_in(admin.web.post(f"/accounts/{user_id}/reset-link")), data={"password": "a new one!"}
    )
    assert newcomer.get("/teams").url.path == "/sign-in"
    assert sign_in(app, "new@example.org", "a new one!")[1].status_code == 303

    late = link_in(admin.api.post(f"/users/{user_id}/reset-link"))
    with database.transaction() as db:
        db.execute(update(Link).values(expires_at=now()))
    assert visitor(app).get(late).status_code == 404


def test_a_switched_off_account_can_do_nothing(app, person, member):
    admin = person(is_admin=True)
    admin.web.post(f"/accounts/{member.id}", data={"is_active": "False"})
    assert member.api.get("/me").status_code == 401
    assert member.web.get("/teams").url.path == "/sign-in"
    assert sign_in(app, member.email)[1].status_code == 422
    assert admin.api.patch(f"/users/{admin.id}", json={"is_admin": False}).status_code == 409


def test_tokens_are_stored_hashed_and_can_expire_or_be_revoked(app, database, owner):
    def status(token):
        return (
            visitor(app).get("/api/v1/me", headers={"Authorization": f"Bearer {token}"}).status_code
        )

    kept, brief = (owner.api.post("/me/tokens", json={"name": n, "days": 1}).json() for n in "ab")
    with database.transaction() as db:
        assert not {kept["token"], brief["token"]} & set(db.scalars(select(Credential.secret_hash)))
        db.execute(update(Credential).filter_by(id=brief["id"]).values(expires_at=now()))
    assert [status(kept["token"]), status(brief["token"]), status(owner.session)] == [200, 401, 401]
    owner.web.post(f"/account/tokens/{kept['id']}/revoke")
    assert status(kept["token"]) == 401


def test_a_form_from_elsewhere_is_refused(app, owner):
    browser = TestClient(app, cookies={"skillmix_session": owner.session})
    token = re.search(r'name="csrf_token" value="(.+?)"', browser.get("/teams").text)[1]
    form = {"name": "Forged"}
    assert browser.post("/teams", data=form).status_code == 403
    assert browser.post("/teams", data=form | {"csrf_token": "é"}).status_code == 403
    foreign = {"Sec-Fetch-Site": "cross-site"}
    assert (
        browser.post("/teams", data=form | {"csrf_token": token}, headers=foreign).status_code
        == 403
    )
    assert owner.api.get("/teams").json()["total"] == 0
    assert browser.post("/teams", data=form | {"csrf_token": token}).status_code == 200


def test_headers_are_strict_and_cookies_are_secure_behind_tls(app, database, configure):
    plain = TestClient(app).get("/sign-in")
    assert "unsafe" not in plain.headers["content-security-policy"]
    assert plain.headers["cache-control"] == "no-store"
    assert "Secure" not in plain.headers["set-cookie"]
    configure(public_url="https://skillmix.example.org")
    proxied = TestClient(app).get("/sign-in")
    assert re.match(r"__Host-.*Secure", proxied.headers["set-cookie"])
    assert "strict-transport-security" in proxied.headers
