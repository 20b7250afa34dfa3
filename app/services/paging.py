"""One page of a long list."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from pydantic import BaseModel, Field
from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session

T = TypeVar("T")


class Window(BaseModel):
    limit: int = Field(default=100, ge=1, le=1000)
    offset: int = Field(default=0, ge=0, le=10**9)


@dataclass(frozen=True)
class Paged(Generic[T]):
    items: list[T]
    total: int
    limit: int
    offset: int


def page_of(db: Session, query: Select[T], window: Window) -> Paged[T]:
    total = db.scalar(select(func.count()).select_from(query.order_by(None).subquery())) or 0
    items = db.scalars(query.limit(window.limit).offset(window.offset))
    return Paged(list(items), total, window.limit, window.offset)


def slice_of(items: list[T], window: Window) -> Paged[T]:
    shown = items[window.offset : window.offset + window.limit]
    return Paged(shown, len(items), window.limit, window.offset)
