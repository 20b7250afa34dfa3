"""Finding the person that an input names."""

from app.db.models.matrix import Worker
from app.errors import Invalid
from app.services.access import Access


def named(access: Access, name: str) -> Worker:
    worker = access.db.scalar(access.rows(Worker).filter_by(name=name))
    if worker is None:
        raise Invalid(f"There is no person named “{name}”.", "worker")
    return worker
