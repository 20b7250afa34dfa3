"""Against a small provider that the tests start on loopback."""

import base64
import json
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest
from authlib.oauth2.rfc7636 import create_s256_code_challenge
from joserfc import jwt
from joserfc.jwk import KeySet, RSAKey

from tests.world import visitor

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
        self.answer(
            KeySet([KEY]).as_dict() if self.path == "/keys" else described | {"issuer": issuer}
        )

    def do_POST(self):
        sent = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        asked = self.server.asked
        assert create_s256_code_challenge(sent["code_verifier"]) == asked["code_challenge"]
        assert self.headers["Authorization"] == f"Basic {base64.b64encode(b'app:hush').decode()}"
        now = int(time.time())
        claims = {"iss": self.server.issuer, "aud": "app", "iat": now, "exp": now + 600}
        claims |= {"sub": "7", "nonce": asked["nonce"], "email_verified": True} | self.server.says
        self.answer(
            {"id_token": jwt.encode({"alg": "RS256", "kid": "one"}, claims, self.server.key)}
        )

    def answer(self, body):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def sign_on(app, configure):
    server = HTTPServer(("127.0.0.1", 0), Provider)
    server.issuer = f"http://127.0.0.1:{server.server_port}"
    threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
    configure(oidc_issuer=server.issuer, oidc_client_id="app", oidc_client_secret="hush")

    def visit(key=KEY, state=None, **says):
        browser = visitor(app)
        away = browser.get("/sign-in/sso?next=/account", follow_redirects=False).headers["location"]
        assert away.startswith(f"{server.issuer}/auth?")
        server.asked, server.says, server.key = dict(parse_qsl(urlsplit(away).query)), says, key
        back = {"code": "c", "state": state or server.asked["state"]}
        return browser.get(server.asked["redirect_uri"], params=back)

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
def test_anything_unverified_is_refused(sign_on, owner, fault, status):
    answer = sign_on(**{"email": owner.email} | fault)
    assert answer.status_code == status
    assert "skillmix_session" not in answer.cookies


def test_it_is_off_unless_set_up(app, database):
    assert visitor(app).get("/sign-in/sso").status_code == 404
    assert "single sign-on" not in visitor(app).get("/sign-in").text
