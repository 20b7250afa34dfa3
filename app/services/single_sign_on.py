"""Signing in through an OpenID Connect provider: the code flow, with PKCE and a nonce."""

from dataclasses import dataclass
from typing import Any

import httpx
from authlib.common.errors import AuthlibBaseError
from authlib.oauth2.rfc6749.parameters import prepare_grant_uri
from authlib.oauth2.rfc7636 import create_s256_code_challenge
from authlib.oidc.core import CodeIDToken
from joserfc import jwt
from joserfc.errors import JoseError
from joserfc.jwk import KeySet
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.config import Settings
from app.db.models.accounts import User
from app.errors import Forbidden, NotFound, Refusal
from app.services import accounts, credentials

_SIGNATURES = ["RS256", "RS384", "RS512", "PS256", "ES256", "ES384"]
_FAULTS = (httpx.HTTPError, AuthlibBaseError, JoseError, KeyError, TypeError, ValueError)


class ProviderFault(Refusal):
    status = 502


@dataclass(frozen=True)
class Handshake:
    """One sign-in. `secret` stays in the browser's cookie; state and nonce derive from it."""

    settings: Settings
    return_url: str
    secret: str

    def __post_init__(self) -> None:
        if not (self.settings.oidc_issuer and self.settings.oidc_client_id):
            raise NotFound("Single sign-on is not set up here.")

    def provider_url(self) -> str:
        try:
            url: str = prepare_grant_uri(
                self._provider()["authorization_endpoint"],
                self.settings.oidc_client_id,
                "code",
                self.return_url,
                "openid email",
                self._derived("state"),
                nonce=self._derived("nonce"),
                code_challenge=create_s256_code_challenge(self._derived("verifier")),
                code_challenge_method="S256",
            )
        except _FAULTS as error:
            raise ProviderFault("The sign-on provider does not answer. Try again later.") from error
        return url

    def claims(self, code: str, state: str) -> dict[str, Any]:
        """What the provider says of the user, once its signature and audience are verified."""
        if not self.secret or not code or state != self._derived("state"):
            raise Forbidden("That sign-in was not finished, or was begun elsewhere. Try again.")
        try:
            return self._verified(self._provider(), code)
        except _FAULTS as error:
            raise ProviderFault("The sign-on provider's answer could not be verified.") from error

    def _verified(self, provider: dict[str, Any], code: str) -> dict[str, Any]:
        client_id, secret = self.settings.oidc_client_id or "", self.settings.oidc_client_secret
        grant = {
            "grant_type": "authorization_code",
            "code": code,
            "redirect_uri": self.return_url,
            "code_verifier": self._derived("verifier"),
            "client_id": client_id,
        }
        auth = (client_id, secret.get_secret_value()) if secret else None
        tokens = httpx.post(provider["token_endpoint"], data=grant, auth=auth).raise_for_status()
        keys = KeySet.import_key_set(httpx.get(provider["jwks_uri"]).raise_for_status().json())
        token = jwt.decode(tokens.json()["id_token"], keys, _SIGNATURES)
        expected = {
            "iss": {"essential": True, "value": provider["issuer"]},
            "aud": {"essential": True, "value": client_id},
        }
        request = {"nonce": self._derived("nonce"), "client_id": client_id}
        CodeIDToken(token.claims, token.header, expected, request).validate(leeway=60)
        return token.claims

    def _provider(self) -> dict[str, Any]:
        issuer = (self.settings.oidc_issuer or "").rstrip("/")
        answer = httpx.get(f"{issuer}/.well-known/openid-configuration").raise_for_status()
        described: dict[str, Any] = answer.json()
        if described["issuer"].rstrip("/") != issuer:
            raise ValueError("The provider gives another issuer than the one configured.")
        return described

    def _derived(self, purpose: str) -> str:
        return credentials.digest(f"{purpose}:{self.secret}")


def user_for(db: Session, claims: dict[str, Any]) -> User:
    """The first sign-in binds an invited account, by verified address. None is ever created."""
    subject = f"{claims['iss']} {claims['sub']}"
    user = db.scalar(select(User).filter_by(oidc_subject=subject))
    if user is None and claims.get("email_verified") is True:
        user = accounts.find(db, str(claims.get("email", "")))
        if user and (user.oidc_subject or "").startswith(f"{claims['iss']} "):
            user = None  # the address has passed to someone else at the same provider
    if user is None or not user.is_active:
        raise Forbidden(
            "No account here matches an address that your provider has verified. "
            "Ask an administrator to invite you."
        )
    user.oidc_subject = subject
    return user
