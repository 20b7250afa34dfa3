"""/me: the caller's own account, tokens and sessions."""

from datetime import datetime

from fastapi import APIRouter, Request

from app.api.common import AnyCaller, CallerToken, Listing, Out, listing
from app.api.resources.users import UserOut
from app.http.dependencies import Db, Id, Paging, client_address
from app.services import credentials, passwords
from app.services.credentials import TokenFields
from app.services.passwords import PasswordChange

router = APIRouter(prefix="/me", tags=["accounts"])


class CredentialOut(Out):
    id: int
    name: str
    created_at: datetime
    last_used_at: datetime | None
    expires_at: datetime | None


class NewToken(CredentialOut):
    token: str


@router.get("")
def read_me(caller: AnyCaller) -> UserOut:
    return UserOut.model_validate(caller)


@router.put("/password", status_code=204)
def change_password(request: Request, db: Db, token: CallerToken, fields: PasswordChange) -> None:
    passwords.change(db, token, fields, client_address(request))


@router.get("/tokens")
def list_tokens(db: Db, caller: AnyCaller, window: Paging) -> Listing[CredentialOut]:
    return listing(credentials.listing(db, caller, "token", window), CredentialOut.model_validate)


@router.post("/tokens", status_code=201)
def create_token(db: Db, caller: AnyCaller, fields: TokenFields) -> NewToken:
    """The token is shown this once."""
    credential, secret = credentials.issue(db, caller, "token", fields.name, fields.days)
    return NewToken(**dict(CredentialOut.model_validate(credential)), token=secret)


@router.delete("/tokens/{token_id}", status_code=204)
def revoke_token(db: Db, caller: AnyCaller, token_id: Id) -> None:
    credentials.revoke(db, caller, "token", token_id)


@router.get("/sessions")
def list_sessions(db: Db, caller: AnyCaller, window: Paging) -> Listing[CredentialOut]:
    return listing(credentials.listing(db, caller, "session", window), CredentialOut.model_validate)


@router.delete("/sessions/{session_id}", status_code=204)
def revoke_session(db: Db, caller: AnyCaller, session_id: Id) -> None:
    credentials.revoke(db, caller, "session", session_id)
