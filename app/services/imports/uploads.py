"""Keeping a file from its upload until its import is confirmed or given up."""

from datetime import timedelta

from sqlalchemy import delete, select

from app.db.base import now
from app.db.models.uploads import Upload
from app.errors import Invalid, NotFound
from app.services.access import Access
from app.sheets.reader import require_small

LIFETIME = timedelta(days=1)
MOST_PER_USER = 5


def keep(access: Access, name: str, content: bytes) -> Upload:
    access.require("planner")
    assert access.user is not None
    require_small(content)
    if not content.strip():
        raise Invalid("Choose a file that is not empty, or paste cells.", "file")
    own = select(Upload.id).filter_by(user_id=access.user.id).order_by(Upload.id.desc())
    old = (Upload.created_at < now() - LIFETIME) | Upload.id.in_(own.offset(MOST_PER_USER - 1))
    access.db.execute(delete(Upload).where(old))
    shown = "".join(filter(str.isprintable, name))[:100]
    upload = Upload(team_id=access.team.id, user_id=access.user.id, name=shown, content=content)
    access.db.add(upload)
    access.db.flush()
    return upload


def find(access: Access, upload_id: int) -> Upload:
    access.require("planner")
    fresh = access.rows(Upload).where(Upload.created_at >= now() - LIFETIME)
    upload = access.db.scalar(fresh.filter_by(id=upload_id))
    if upload is None:
        raise NotFound("This upload was imported or cancelled, or is over a day old.")
    return upload


def discard(access: Access, upload: Upload) -> None:
    access.require("planner")
    access.db.execute(delete(Upload).filter_by(id=upload.id))
