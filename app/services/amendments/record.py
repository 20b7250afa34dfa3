"""The record of amendments."""

from sqlalchemy import Select
from sqlalchemy.orm import selectinload

from app.db.models.amendments import Amendment
from app.services.access import Access


def query(access: Access) -> Select[Amendment]:
    return access.rows(Amendment).options(
        selectinload(Amendment.shifts), selectinload(Amendment.leave)
    )
