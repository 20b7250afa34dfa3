"""Against aiosmtpd, on loopback."""

import email
import email.policy
import re
import socket
import ssl
import subprocess
import threading
from datetime import timedelta

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from sqlalchemy import select, update

from app.config import load_settings
from app.db.base import now
from app.db.models.mail import LapseWarning, Mail
from app.errors import Invalid
from app.jobs import postman
from tests.operations.installation import eventually
from tests.rosters import SHIFTS, by_hand, give_demand
from tests.staff.ward import FRI, MON, WED, Ward, done
from tests.world import PASSWORD, Team, visitor

SITE = "http://testserver"


class PostOffice:
    def __init__(self, app, database, configure):
        self.app, self.database, self.configure = app, database, configure
        self.taken, self.answers, self.server = [], {}, None
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.set(smtp_security="none")

    def set(self, **settings):
        where = {"smtp_host": "127.0.0.1", "smtp_port": self.port, "public_url": SITE}
        self.configure(mail_from="rosters@example.org", **where, **settings)

    def open(self, **options):
        self.server = Controller(self, "127.0.0.1", self.port, ready_timeout=120, **options)
        self.server.start()

    async def handle_DATA(self, server, session, envelope):
        (to,) = envelope.rcpt_tos
        if to in self.answers:
            return self.answers[to]
        self.taken.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"

    def deliver(self):
        """What arrives now, by address."""
        self.taken.clear()
        postman.deliver(self.database, self.app.state.settings)
        return {message["To"]: message for message in self.taken}

    def waiting(self):
        with self.database.transaction() as db:
            return db.scalars(select(Mail)).all()


@pytest.fixture
def post(app, database, configure):
    office = PostOffice(app, database, configure)
    yield office
    if office.server:
        office.server.stop()


@pytest.fixture
def invite(person):
    admin = person("admin", is_admin=True)
    return lambda address: admin.api.post("/users", json={"email": address}).json()


def staff(team, person, name):
    account = person(name.lower())
    tied = {"email": account.email, "role": "staff", "worker": name}
    assert team.owner.api.post(f"{team.url}/members", json=tied).status_code == 201
    return account.email


def test_nothing_is_queued_unless_mail_is_set_up(post, configure, invite):
    configure()
    invite("new@example.org")
    assert post.waiting() == []


def test_an_invitation_outlasts_a_server_that_is_down_and_its_link_works_once(post, invite, app):
    by_hand = invite("new@example.org")["link"]
    with pytest.raises(OSError):
        post.deliver()
    assert len(post.waiting()) == 1

    post.open()
    leaving = threading.Event()
    settings = app.state.settings.model_copy(update={"heartbeat_seconds": 0.01})
    sender = threading.Thread(target=postman.serve, args=(post.database, settings, leaving))
    sender.start()
    try:
        eventually(lambda: not post.waiting())
    finally:
        leaving.set()
        sender.join()
    (message,) = post.taken
    link = re.search(rf"{SITE}/welcome/\S+", message.get_content())[0]
    assert visitor(app).post(link, data={"password": PASSWORD}).is_success
    assert [visitor(app).get(used).status_code for used in (link, by_hand)] == [404, 404]


def test_one_refused_mail_holds_up_no_other(post, invite, caplog):
    post.open()
    post.answers = {"full@example.org": "452 Later", "gone@example.org": "550 Unknown"}
    for name in ("full", "gone", "one,two", "fine"):
        invite(f"{name}@example.org")
    assert list(post.deliver()) == ["fine@example.org"]
    assert len(post.waiting()) == 1 and caplog.text.count("mail refused") == 3
    with post.database.transaction() as db:
        db.execute(update(Mail).values(created_at=now() - timedelta(days=4)))
    postman.look_ahead(post.database)
    assert post.waiting() == []


def test_the_password_goes_only_to_a_server_whose_certificate_holds(
    post, invite, tmp_path, monkeypatch
):
    key, certificate = tmp_path / "key", tmp_path / "certificate"
    make = "openssl req -x509 -newkey ed25519 -nodes -subj /CN=mail -addext"
    files = ["-keyout", key, "-out", certificate]
    subprocess.run([*make.split(), "subjectAltName=IP:127.0.0.1", *files], check=True)
    context, given = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH), []
    context.load_cert_chain(certificate, key)

    def note(server, session, envelope, mechanism, login):
        given.append(login.password)
        return AuthResult(success=True)

    post.open(tls_context=context, require_starttls=True, authenticator=note, auth_required=True)
    post.set(smtp_user="skillmix", smtp_password="hush")
    invite("new@example.org")
    with pytest.raises(ssl.SSLCertVerificationError):
        post.deliver()
    assert given == []
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    assert list(post.deliver()) == ["new@example.org"] and given == [b"hush"]


def test_only_those_whose_shifts_differ_are_told_and_names_stay_text(post, owner, person):
    name = "Wård =?utf-8?q?=0D=0ABcc:_x@example.org?= <b>"
    team = give_demand(Team(owner, name).fill({"Ana": {"A": 3}, "Ben": {"A": 3}}), SHIFTS)
    ana, ben = staff(team, person, "Ana"), staff(team, person, "Ben")
    post.open()

    def publish(force=True, **rows):
        roster = f"{team.url}/rosters/{by_hand(team, **rows)}"
        owner.api.post(f"{roster}/publication", json={"despite_broken_rules": force})
        return roster

    publish(force=False, Ana="NE.....")  # refused: no rest
    assert post.waiting() == []
    publish(Ana="E......", Ben=".L.....")
    first = post.deliver()
    assert set(first) == {ana, ben} and "Bcc" not in first[ana]
    assert first[ana]["Subject"] == f"{name}: Your shifts are published"
    assert first[ana].get_content().startswith("Mon 1 Mar 2100: Early, 06:00 to 14:00\n\n")
    assert first[ana].get_content().endswith(f"{SITE}{team.url}/me\n")

    second = publish(Ana=".N.....", Ben=".L.....")
    changed = post.deliver()
    assert list(changed) == [ana]
    assert changed[ana].get_content().splitlines()[:2] == [
        "Mon 1 Mar 2100: off (was Early, 06:00 to 14:00)",
        "Tue 2 Mar 2100: Night, 22:00 to 06:00 (was off)",
    ]
    owner.api.delete(second)
    assert "Tue 2 Mar 2100: off" in post.deliver()[ana].get_content()


def test_a_sick_call_a_stand_in_and_a_swap_are_mailed_to_those_whose_shifts_change(
    post, team, person
):
    ward = Ward(team, person).publish()
    names = {ward[name].email: name for name in ("Ana", "Ben", "Cho", "Dev")}

    def changes():
        post.deliver()
        assert not any("sick" in str(message).lower() for message in post.taken)
        return {
            names[message["To"]]: message.get_content().partition("\n\n")[0].splitlines()
            for message in post.taken
            if message["Subject"] == "Tiny team: Your shifts have changed"
        }

    def change(path, **body):
        return done(ward.api.post(f"{ward.url}/{path}", json=body))

    call = change("sick-calls", worker="Ben", first=MON, last=MON)["id"]  # the server is down
    change("roster-changes", on=[{"worker": "Cho", "date": MON, "shift": "Early"}])
    post.open()
    early = "Early, 06:00 to 14:00"
    off, on = [f"Mon 1 Mar 2100: off (was {early})"], [f"Mon 1 Mar 2100: {early} (was off)"]
    assert changes() == {"Ben": off, "Cho": on}
    change(f"roster-changes/{call}/undo")
    assert changes() == {"Ben": on, "Cho": off}

    swap = ward.swap(
        "Ana", WED, "Late", "Cho", colleague="Cho", return_date=FRI, return_shift="Early"
    )
    assert changes() == {}
    done(ward.answer(swap))
    late = "Late, 14:00 to 22:00"
    assert changes() == {
        "Ana": [f"Wed 3 Mar 2100: off (was {late})", f"Fri 5 Mar 2100: {early} (was off)"],
        "Cho": [f"Wed 3 Mar 2100: {late} (was off)", f"Fri 5 Mar 2100: off (was {early})"],
    }
    answered = [names[one["To"]] for one in post.taken if "granted" in one["Subject"]]
    assert answered == ["Ana", "Cho"]


def test_a_lapsing_certificate_is_warned_of_once_and_erasing_reaches_the_outbox(
    post, team, owner, viewer, person
):
    ana = staff(team, person, "Ana")
    for worker, task, days in (
        ("Ana", "Cutting", 40),
        ("Ben", "Sewing", 5),
        ("Cho", "Packing", 90),
    ):
        cell = {"level": 3, "expires_on": str(now().date() + timedelta(days))}
        url = f"{team.url}/skills/{team.workers[worker]}/{team.tasks[task]}"
        assert owner.api.put(url, json=cell).is_success
    for _ in range(2):
        postman.look_ahead(post.database)
    assert len(post.waiting()) == 2
    assert owner.api.post(f"{team.url}/workers/{team.workers['Ben']}/erase").is_success
    post.open()
    told = {to: message.get_content() for to, message in post.deliver().items()}
    assert told.keys() == {owner.email, ana}
    assert [re.findall(r"(\w+) counts", told[to]) for to in (owner.email, ana)] == [
        ["Sewing", "Cutting"],
        ["Cutting"],
    ]
    assert "Ben" not in told[owner.email]
    with post.database.transaction() as db:
        assert db.scalars(select(LapseWarning.is_last)).all() == [False]


def test_half_a_set_up_is_refused_with_what_is_missing(monkeypatch):
    monkeypatch.setenv("SKILLMIX_SMTP_HOST", "127.0.0.1")
    monkeypatch.setenv("SKILLMIX_PUBLIC_URL", SITE)
    with pytest.raises(Invalid, match="SKILLMIX_MAIL_FROM: Set this too"):
        load_settings()
