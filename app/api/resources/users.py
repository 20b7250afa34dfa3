"""/users: accounts, for administrators."""

from fastapi import APIRouter, Request

from app.api.common import Admin, Listing, Out, listing
from app.db.models.accounts import User
from app.http.dependencies import Db, Id, Paging, absolute_url
from app.services import accounts, links
from app.services.accounts import AccountChange, AccountFields

router = APIRouter(prefix="/users", tags=["accounts"])


class UserOut(Out):
    id: int
    email: str
    is_admin: bool
    is_active: bool


class UserWithLink(UserOut):
    link: str


def _with_link(request: Request, user: User, path: str) -> UserWithLink:
    return UserWithLink(**dict(UserOut.model_validate(user)), link=absolute_url(request, path))


@router.get("")
def list_users(db: Db, admin: Admin, window: Paging) -> Listing[UserOut]:
    return listing(accounts.listing(db, admin, window), UserOut.model_validate)


@router.post("", status_code=201)
def invite_user(request: Request, db: Db, admin: Admin, fields: AccountFields) -> UserWithLink:
    """Make an account. Its user chooses a password at `link`."""
    return _with_link(request, *links.invite(db, admin, fields))


@router.patch("/{user_id}")
def change_user(db: Db, admin: Admin, user_id: Id, fields: AccountChange) -> UserOut:
    return UserOut.model_validate(accounts.change(db, admin, user_id, fields))


@router.post("/{user_id}/reset-link", status_code=201)
def make_reset_link(request: Request, db: Db, admin: Admin, user_id: Id) -> UserWithLink:
    return _with_link(request, *links.reset(db, admin, user_id))
