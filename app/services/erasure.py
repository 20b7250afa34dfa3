"""Erasing a person: their rows go, and their name is replaced wherever a document holds it."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from sqlalchemy import JSON, Table, and_, delete, exists, select, update

from app.db.base import Base
from app.db.models.matrix import Crew, Product, Task, Worker
from app.db.models.runs import ACTIVE, Run
from app.db.models.teams import Change
from app.db.models.uploads import Upload
from app.errors import Conflict
from app.problems.kinds import KINDS
from app.services import history, members
from app.services.access import Access
from app.services.question import questions
from app.services.roster.rule_fields import RuleFields
from app.sheets.choices import Choices

FREE_TEXT = {
    "runs": ["error"],
    "changes": ["label"],
    "roster_codes": ["code"],
    "staff_requests": ["note", "answer"],
    "mails": ["subject", "body"],
    "training_records": ["teacher", "signed_by", "note"],
}


def erase(access: Access, worker_id: int) -> None:
    access.begin_change("owner")
    db, worker = access.db, access.get(Worker, worker_id)
    if db.scalar(select(exists().where(Run.team_id == access.team.id, Run.state.in_(ACTIVE)))):
        raise Conflict("A run is still working with this team's names. Stop it or let it finish.")
    stand_in = f"Erased person {worker.id}"
    names = {worker.name, *_former_names(access, worker)}
    db.execute(delete(Change).filter_by(worker_id=worker.id))
    db.execute(delete(Upload).filter_by(team_id=access.team.id))  # a waiting file may name them
    with history.muted(access):
        members.release(access, worker)
        db.delete(worker)

    others = {
        name
        for model in (Worker, Task, Product, Crew)
        for name in db.scalars(select(model.name).where(model.team_id == access.team.id))
    }
    # A former name that someone or something else now bears is theirs.
    replace = _replacer((names - others) | {worker.name}, others - {worker.name}, stand_in)
    for table in Base.metadata.sorted_tables:
        if "team_id" in table.columns:
            _rewrite(access, table, replace)
    history.record(access, "erased", Worker.noun, stand_in, topic="matrix")


def _former_names(access: Access, worker: Worker) -> Iterator[str]:
    lines = select(Change.fields).filter_by(worker_id=worker.id, subject=Worker.noun)
    for fields in access.db.scalars(lines):
        yield from filter(None, fields.get("name", ()))


def _replacer(names: set[str], kept: set[str], stand_in: str) -> Callable[[str], str]:
    """Whole names only, longest first: erasing Ann leaves Anna and Ann Lee as they are."""
    longer = {other for other in kept if any(name in other for name in names)}
    choices = "|".join(map(re.escape, sorted(names | longer, key=len, reverse=True)))
    pattern = re.compile(rf"(?<!\w)(?<!\d[-:.,])({choices})(?!\w)(?![-:.,]\d)")

    def replace(text: str) -> str:
        if text in _vocabulary():
            return text
        return pattern.sub(lambda found: stand_in if found[1] in names else found[1], text)

    return replace


@cache
def _vocabulary() -> frozenset[str]:
    """Field names and fixed values of documents, which must survive a person called “hours”."""
    models = [model for kind in KINDS.values() for model in (kind.problem, kind.result)]
    models += [question.options for question in questions().values()]
    models += [RuleFields, Choices]
    words: set[str] = set()

    def collect(schema: Any) -> None:
        if isinstance(schema, dict):
            fixed = [*schema.get("properties", ()), *schema.get("enum", ()), schema.get("const")]
            words.update(word for word in fixed if isinstance(word, str))
        if isinstance(schema, dict | list):
            for part in schema.values() if isinstance(schema, dict) else schema:
                collect(part)

    collect([model.model_json_schema() for model in models])
    return frozenset(words)


def _rewrite(access: Access, table: Table, replace: Callable[[str], str]) -> None:
    free_text = FREE_TEXT.get(table.name, ())
    columns = [c for c in table.columns if isinstance(c.type, JSON) or c.name in free_text]
    if not columns:
        return
    query = select(*table.primary_key, *columns).where(table.c.team_id == access.team.id)
    for row in access.db.execute(query.execution_options(yield_per=20)).mappings():
        scrubbed = {column.name: _scrub(row[column], replace) for column in columns}
        if changed := {name: value for name, value in scrubbed.items() if value != row[name]}:
            this_row = and_(*(column == row[column] for column in table.primary_key))
            access.db.execute(update(table).where(this_row).values(changed))


def _scrub(value: Any, replace: Callable[[str], str]) -> Any:
    if isinstance(value, dict):
        return {replace(key): _scrub(part, replace) for key, part in value.items()}
    if isinstance(value, list):
        return [_scrub(part, replace) for part in value]
    return replace(value) if isinstance(value, str) else value
