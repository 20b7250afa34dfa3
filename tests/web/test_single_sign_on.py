"""Against a small provider that the tests start on loopback."""

import base64
import json
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, unquote_plus, urlsplit

import pytest
from authlib.oauth2.rfc7636 import create_s256_code_challenge
from joserfc import jwt
from joserfc.jwk import KeySet, RSAKey

from tests.world import visitor

SECRET = "h:u+s%41 h~é"
ENTRA = {"email_verified": None}
KEY, OTHER_KEY = (RSAKey.generate_key(2048, {"kid": "one"}) for _ in range(2))


class Provider(BaseHTTPRequestHandler):
    def do_GET(self):
        issuer = self.server.issuer
        endpoints = {
            "authorization_endpoint": "auth",
            "token_endpoint": "token",
            "jwks_uri": "keys",
        }
        described = {name: f"{issuer}/{path}" for name, path in endpoints.items()}
        described |= {"issuer": issuer, "token_endpoint_auth_methods_supported": self.server.ways}
        self.answer(KeySet([KEY]).as_dict() if self.path == "/keys" else described)

    def do_POST(self):
        sent = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        asked = self.server.asked
        assert create_s256_code_challenge(sent["code_verifier"]) == asked["code_challenge"]
        named = [(sent["client_id"], sent.get("client_secret"))] if "client_id" in sent else []
        if "client_secret_basic" in self.server.ways:
            pair = base64.b64decode(self.headers["Authorization"].removeprefix("Basic ")).decode()
            named.append(tuple(map(unquote_plus, pair.split(":"))))
        if named != [("app", SECRET)]:
            return self.answer({"error": "invalid_client"}, 401)
        now = int(time.time())
        claims = {"iss": self.server.issuer, "aud": "app", "iat": now, "exp": now + 600}
        claims |= {"sub": "7", "nonce": asked["nonce"], "email_verified": True} | self.server.says
        claims = {name: value for name, value in claims.items() if value is not None}
        return self.answer(
            {"id_token": jwt.encode({"alg": "RS256", "kid": "one"}, claims, self.server.key)}
        )

    def answer(self, body, status=200):
        self.send_response(status)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def sign_on(app, configure):
    server = HTTPServer(("127.0.0.1", 0), Provider)
    server.issuer = f"http://127.0.0.1:{server.server_port}"
    threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
    configure(oidc_issuer=server.issuer, oidc_client_id="app", oidc_client_secret=SECRET)

    def visit(key=KEY, state=None, ways=("client_secret_basic",), via=None, browser=None, **says):
        browser, server.ways = browser or visitor(app), ways
        if via:
            away = browser.post(via, follow_redirects=False).headers["location"]
        else:
            leaving = browser.get("/sign-in/sso?next=/account", follow_redirects=False)
            away = leaving.headers["location"]
        assert away.startswith(f"{server.issuer}/auth?")
        server.asked, server.says, server.key = dict(parse_qsl(urlsplit(away).query)), says, key
        back = {"code": "c", "state": state or server.asked["state"]}
        return browser.get(server.asked["redirect_uri"], params=back)

    visit.issuer = server.issuer
    yield visit
    server.shutdown()
    server.server_close()


def test_an_invited_account_signs_in_and_stays_bound_to_its_subject(sign_on, owner):
    assert f"Signed in as {owner.email}" in sign_on(email=owner.email.upper()).text
    assert f"Signed in as {owner.email}" in sign_on(email="renamed@example.org").text
    assert sign_on(email=owner.email, sub="8").status_code == 403


@pytest.mark.parametrize(
    ("fault", "status"),
    [
        ({"email": "stranger@example.org"}, 403),
        ({"email_verified": False}, 403),
        ({"state": "forged"}, 403),
        ({"nonce": "replayed"}, 502),
        ({"aud": "another app"}, 502),
        ({"iss": "http://127.0.0.1/another"}, 502),
        ({"exp": 1}, 502),
        ({"key": OTHER_KEY}, 502),
    ],
)
def test_anything_unverified_is_refused_and_logged(sign_on, owner, caplog, fault, status):
    answer = sign_on(**{"email": owner.email} | fault)
    assert answer.status_code == status
    assert "skillmix_session" not in answer.cookies
    assert len(causes(caplog)) == 1


def causes(caplog):
    return [line.facts["cause"] for line in caplog.records if line.msg == "sign-on failed"]


def test_a_provider_that_takes_the_secret_only_in_the_form_gets_it_there(sign_on, owner):
    assert "Signed in as" in sign_on(email=owner.email, ways=["client_secret_post"]).text


def test_the_providers_own_words_on_a_wrong_secret_are_logged(sign_on, configure, caplog):
    configure(oidc_issuer=sign_on.issuer, oidc_client_id="app", oidc_client_secret="outdated")
    assert sign_on().status_code == 502
    (cause,) = causes(caplog)
    assert "401" in cause and "invalid_client" in cause and "outdated" not in cause


def test_an_invitation_binds_an_account_whose_address_is_not_vouched_for(sign_on, person, app):
    invited = {"email": "new@example.org"}
    made = person("admin", is_admin=True).api.post("/users", json=invited).json()
    link = urlsplit(made["link"]).path
    assert sign_on(**ENTRA, **invited).status_code == 403

    assert "Use single sign-on" in visitor(app).get(link).text
    assert sign_on(via=f"{link}/sso", **ENTRA, email="other@example.org").status_code == 200
    assert visitor(app).get(link).status_code == 404
    assert "Signed in as new@example.org" in sign_on(**ENTRA).text
    assert sign_on(**ENTRA, **invited, sub="8").status_code == 403


def test_a_signed_in_user_binds_their_own_account_but_no_subject_twice(sign_on, owner, outsider):
    assert "It is connected" in sign_on(via="/account/sso", browser=owner.web, **ENTRA).text
    assert sign_on(via="/account/sso", browser=outsider.web, **ENTRA).status_code == 409
    assert f"Signed in as {owner.email}" in sign_on(**ENTRA).text


def test_it_is_off_unless_set_up(app, database):
    assert visitor(app).get("/sign-in/sso").status_code == 404
    assert "single sign-on" not in visitor(app).get("/sign-in").text
