"""What API routes share: the caller, their team, and the shape of a list."""

from collections.abc import AsyncIterator, Callable
from typing import Annotated, Generic, TypeVar

from fastapi import Depends, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from pydantic import BaseModel, ConfigDict

from app import words
from app.db.models.accounts import Credential, User
from app.http.dependencies import Db, Id, least_role
from app.services import accounts, credentials
from app.services.access import Access, Own, open_own, open_team, refuse_staff
from app.services.paging import Paged

T = TypeVar("T")
Row = TypeVar("Row")
_Bearer = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]


def _token(db: Db, bearer: _Bearer) -> Credential:
    return credentials.authenticate(db, "token", bearer.credentials if bearer else None)


CallerToken = Annotated[Credential, Depends(_token)]


async def _any_caller(token: CallerToken) -> User:
    return token.user


AnyCaller = Annotated[User, Depends(_any_caller)]
"""Staff too: for their own account."""


def _caller(db: Db, caller: AnyCaller) -> User:
    refuse_staff(db, caller)
    return caller


Caller = Annotated[User, Depends(_caller)]


def _own(db: Db, caller: AnyCaller, team_id: Id) -> Own:
    return open_own(db, caller, team_id)


OwnAccess = Annotated[Own, Depends(_own)]


async def _admin(caller: AnyCaller) -> User:
    accounts.require_admin(caller)
    return caller


def _team(request: Request, db: Db, caller: AnyCaller, team_id: Id) -> Access:
    access = open_team(db, caller, team_id)
    access.require(least_role(request))
    return access


async def _with_its_dates(access: Annotated[Access, Depends(_team)]) -> AsyncIterator[Access]:
    """In reports and sentences. A field that holds a date is ISO 8601 in every country."""
    with words.dates_as_in(access.team.country):
        yield access


TeamAccess = Annotated[Access, Depends(_with_its_dates, scope="function")]


async def _planner(access: TeamAccess) -> Access:
    access.require("planner")
    return access


PlannerAccess = Annotated[Access, Depends(_planner)]
"""For a GET that a viewer may not make."""


async def _owner(access: TeamAccess) -> Access:
    access.require("owner")
    return access


OwnerAccess = Annotated[Access, Depends(_owner)]
Admin = Annotated[User, Depends(_admin)]


class Out(BaseModel):
    """A response body. `model_validate` reads it off a row."""

    model_config = ConfigDict(from_attributes=True)


class Listing(BaseModel, Generic[T]):
    items: list[T]
    total: int
    limit: int
    offset: int


def listing(paged: Paged[Row], show: Callable[[Row], T]) -> Listing[T]:
    items = [show(row) for row in paged.items]
    return Listing(items=items, total=paged.total, limit=paged.limit, offset=paged.offset)
