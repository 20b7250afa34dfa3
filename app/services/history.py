"""A team's history: who changed what, from what to what."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from pydantic_core import to_jsonable_python

from app.db import audit
from app.db.base import Topic
from app.db.models.matrix import Worker
from app.db.models.teams import Change
from app.services.access import Access
from app.services.paging import Paged, Window, page_of


def record(
    access: Access,
    action: str,
    subject: str,
    label: str = "",
    *,
    topic: Topic = "other",
    fields: Mapping[str, tuple[object, object]] | None = None,
    worker_id: int | None = None,
) -> None:
    """Write a line for what no audited row shows: a bulk statement, or publishing."""
    if access.db.info.get(audit.MUTED):
        return
    access.db.add(
        Change(
            team_id=access.team.id,
            author=access.db.info.get(audit.AUTHOR),
            action=action,
            subject=subject,
            label=label,
            topic=topic,
            fields=to_jsonable_python(fields or {}),
            worker_id=worker_id,
        )
    )


@contextmanager
def muted(access: Access) -> Iterator[None]:
    """Leave out the line per row, where the caller records one line for them all."""
    access.db.flush()
    before = access.db.info.get(audit.MUTED)
    access.db.info[audit.MUTED] = True
    try:
        yield
        access.db.flush()
    finally:
        access.db.info[audit.MUTED] = before


def listing(access: Access, window: Window, worker_id: int | None = None) -> Paged[Change]:
    query = access.rows(Change).order_by(Change.id.desc())
    if worker_id is not None:
        query = query.filter_by(worker_id=access.get(Worker, worker_id).id)
    return page_of(access.db, query, window)
