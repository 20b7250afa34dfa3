"""Signing in through an OpenID Connect provider: the code flow, with PKCE and a nonce."""

import logging
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote_plus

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
from app.errors import Conflict, Forbidden, NotFound, Refusal
from app.logs import cause_of, log
from app.services import accounts, credentials, links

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
            _log_failure(cause_of(error))
            raise ProviderFault("The sign-on provider does not answer. Try again later.") from error
        return url

    def claims(self, code: str, state: str, refusal: str = "") -> dict[str, Any]:
        """What the provider says of the user, once its signature and audience are verified.

        `refusal` is the error that the provider sent back in place of a code.
        """
        is_ours = self.secret and state == self._derived("state")
        if not is_ours or not code:
            _log_failure(f"No code came: {refusal[:300]!r}" if is_ours else "The state differs.")
            raise Forbidden("That sign-in was not finished, or was begun elsewhere. Try again.")
        try:
            return self._verified(self._provider(), code)
        except _FAULTS as error:
            _log_failure(cause_of(error))
            raise ProviderFault("The sign-on provider's answer could not be verified.") from error

    def _id_token(self, provider: dict[str, Any], code: str) -> str:
        """The client names itself in one way only, as RFC 6749, 2.3 asks."""
        client_id, secret = self.settings.oidc_client_id or "", self.settings.oidc_client_secret
        grant = {
            "grant_type": "authorization_code",
            "code": code,
            "redirect_uri": self.return_url,
            "code_verifier": self._derived("verifier"),
        }
        ways, auth = provider.get("token_endpoint_auth_methods_supported", ()), None
        if not secret:
            grant["client_id"] = client_id
        elif "client_secret_post" in ways and "client_secret_basic" not in ways:
            grant |= {"client_id": client_id, "client_secret": secret.get_secret_value()}
        else:
            auth = quote_plus(client_id), quote_plus(secret.get_secret_value())
        answer = httpx.post(provider["token_endpoint"], data=grant, auth=auth)
        if not answer.is_success:
            raise ValueError(f"The token endpoint answered {answer.status_code}: {answer.text!r}")
        token: str = answer.json()["id_token"]
        return token

    def _verified(self, provider: dict[str, Any], code: str) -> dict[str, Any]:
        client_id, signed = self.settings.oidc_client_id or "", self._id_token(provider, code)
        keys = KeySet.import_key_set(httpx.get(provider["jwks_uri"]).raise_for_status().json())
        token = jwt.decode(signed, keys, _SIGNATURES)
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
    """The bound account, or else an invited one, by verified address. None is ever created."""
    user = db.scalar(select(User).filter_by(oidc_subject=_subject(claims)))
    is_verified = claims.get("email_verified") is True
    if user is None and is_verified:
        user = accounts.find(db, str(claims.get("email", "")))
        if user and (user.oidc_subject or "").startswith(f"{claims['iss']} "):
            user = None  # the address has passed to someone else at the same provider
    if user is None or not user.is_active:
        unvouched = user is None and not is_verified
        _log_failure(
            "No account is bound to the subject, and the token has no verified address."
            if unvouched
            else "No active account matches the subject or the address."
        )
        raise Forbidden(
            "No account here is connected to this sign-on yet. Open your invitation link and "
            "choose single sign-on there, or sign in with your password and connect it under "
            "Your account. Without either, ask an administrator to invite you."
        )
    return bind(db, user, claims)


def bind(db: Session, user: User, claims: dict[str, Any]) -> User:
    """For a user who has shown in another way that the account is theirs."""
    accounts.take_turn(db)
    if db.scalar(select(User).filter_by(oidc_subject=_subject(claims))) not in (None, user):
        _log_failure("The subject is bound to another account.")
        raise Conflict("That sign-on is connected to another account here already.")
    user.oidc_subject = _subject(claims)
    return user


def redeem(db: Session, secret: str, claims: dict[str, Any]) -> User:
    """Use an invitation or a reset link to bind its account, in place of setting a password."""
    user = links.use_up(db, secret)
    if user is None:
        raise Forbidden("The first account needs a password. Connect single sign-on after that.")
    credentials.end_sessions(db, user)
    return bind(db, user, claims)


def _subject(claims: dict[str, Any]) -> str:
    return f"{claims['iss']} {claims['sub']}"


def _log_failure(cause: str) -> None:
    log("sign-on failed", logging.WARNING, cause=cause)
