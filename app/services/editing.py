"""Steps that every edit of a team's data shares."""

from collections.abc import Collection
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, Field
from sqlalchemy import func, select

from app.db.base import Base, Versioned
from app.db.models.teams import Change
from app.errors import Conflict, Invalid
from app.problems.base import Name
from app.services.access import Access

TrimmedName = Annotated[Name, AfterValidator(str.strip)]
KeptName = Annotated[TrimmedName, Field(default_factory=str)]
"""A name in a partial change, where leaving it out keeps the present one."""
Version = Annotated[
    int | None,
    Field(default=None, strict=True, description="The version that you read; 409 if it has moved."),
]


class Overtaken(Conflict):
    def __init__(self, version: int) -> None:
        super().__init__(
            "Someone else changed this while you were editing it, so your change was not saved. "
            "Reload to see theirs."
        )
        self.version = version


def require_version(row: Versioned | None, seen: int | None) -> None:
    """Refuse a change that was made without seeing the latest one. No row is version 0."""
    present = row.version if row else 0
    if seen not in (None, present):
        raise Overtaken(present)


def assign(row: Base, change: BaseModel, *, skip: Collection[str] = ()) -> None:
    """Copy onto a row the fields that were given."""
    for name in change.model_fields_set - {"version", *skip}:
        setattr(row, name, getattr(change, name))


def require_free_name(access: Access, model: type[Any], name: str, own_id: int | None) -> None:
    same = access.rows(model).where(func.lower(model.name) == func.lower(name))
    if (other := access.db.scalar(same.where(model.id != (own_id or 0)))) is not None:
        archived = ", who is archived" if getattr(other, "archived", False) else ""
        raise Invalid(f"There is already a {model.noun} named “{other.name}”{archived}.", "name")


def count(access: Access, model: type[Base]) -> int:
    return access.db.scalar(select(func.count()).select_from(access.rows(model).subquery())) or 0


def require_room(access: Access, model: type[Base], most: int, adding: int = 1) -> None:
    if count(access, model) + adding > most:
        raise Invalid(f"A team can have at most {most:,} {model.plural or model.noun + 's'}.")


def dependants(access: Access, row: Any) -> list[str]:
    """What is deleted or cleared along with a row, as phrases such as “12 skills”."""
    phrases = []
    for mapper in sorted(Base.registry.mappers, key=lambda mapper: mapper.class_.noun):
        model = mapper.class_
        for key in mapper.local_table.foreign_keys:
            if key.column.table is not row.__table__ or model is Change:
                continue
            if number := access.db.scalar(select(func.count()).where(key.parent == row.id)):
                noun = model.noun if number == 1 else model.plural or f"{model.noun}s"
                if key.ondelete == "SET NULL":
                    what = key.parent.name.removesuffix("_id").replace("_", " ")
                    phrases.append(f"the {what} of {number:,} {noun}")
                else:
                    phrases.append(f"{number:,} {noun}")
    return phrases
