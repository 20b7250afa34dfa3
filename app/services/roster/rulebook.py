"""A team's typed work rules: reading, adding, changing and deleting them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy.orm import selectinload

from app import limits
from app.db.base import Topic
from app.db.models.roster_rules import RosterRule, WorkerGroup
from app.errors import Invalid
from app.forecast.periods import Shift
from app.services import editing, history, tasks
from app.services.access import Access
from app.services.demand import shifts
from app.services.roster import people, rotations, tours
from app.services.roster.rule_fields import RuleChange, RuleFields, nights_of, sentence
from app.services.roster.rule_terms import translated

MOST_RULES = 5_000
_COLUMNS = {"type", "worker", "group", "task", "penalty", "usual", "people", "version"}


@dataclass(frozen=True)
class Rule:
    row: RosterRule
    fields: RuleFields

    @property
    def sentence(self) -> str:
        return sentence(self.fields)

    @property
    def label(self) -> str:
        who = self.fields.worker or self.fields.group
        return f"{who}: {self.sentence}" if who else self.sentence


def fits(rule: RuleFields, daily: Sequence[Shift]) -> bool:
    """A default rests in a team with no nights or nothing else, or with one start time."""
    if rule.usual and rule.nights:
        return 0 < len(nights_of(daily)) < len(daily)
    if rule.usual and rule.type == "steady-starts":
        return len({shift.start for shift in daily}) > 1
    return True


def listing(access: Access, daily: Sequence[Shift] | None = None) -> list[Rule]:
    """In the order they were added. Given a roster's shifts, which may be older than the team's,
    rules name those, and a rule about none of them is left out."""
    names = _shift_names(access, daily)
    query = access.rows(RosterRule).options(selectinload(RosterRule.places))
    rows = access.db.scalars(query.order_by(RosterRule.id))
    return [Rule(row, fields) for row in rows if (fields := _fields_of(row, names))]


def duties(access: Access, daily: Sequence[Shift] | None = None) -> list[Rule]:
    """The headcounts and posts."""
    return [rule for rule in listing(access, daily) if rule.fields.is_duty]


def get(access: Access, rule_id: int) -> Rule:
    row = access.get(RosterRule, rule_id)
    fields = _fields_of(row, _shift_names(access, None))
    assert fields
    return Rule(row, fields)


def add(access: Access, fields: RuleFields) -> Rule:
    access.begin_change()
    editing.require_room(access, RosterRule, MOST_RULES)
    rule = _save(access, RosterRule(team_id=access.team.id), fields)
    _record(access, "added", rule, {"penalty": (None, fields.penalty)})
    return rule


def change(access: Access, rule_id: int, fields: RuleChange) -> Rule:
    access.begin_change()
    before = get(access, rule_id)
    editing.require_version(before.row, fields.version)
    rule = _save(access, before.row, fields)
    if rule.fields != before.fields:
        pairs = {
            "rule": (before.label, rule.label),
            "penalty": (before.fields.penalty, fields.penalty),
            "pattern": (_days(before.fields), _days(fields)),
        }
        changed = {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}
        _record(access, "changed", rule, changed, was_post=before.fields.type == "post")
    return rule


def delete(access: Access, rule_id: int) -> None:
    access.begin_change()
    rule = get(access, rule_id)
    _record(access, "deleted", rule, {})
    access.db.delete(rule.row)
    access.db.flush()


def _shift_names(access: Access, daily: Sequence[Shift] | None) -> dict[int, str]:
    stored = shifts.rows(access)
    if daily is None:
        return {row.id: row.name for row in stored}
    found = {row.id: tours.position(daily, row) for row in stored}
    return {key: daily[number].name for key, number in found.items() if number is not None}


def _fields_of(row: RosterRule, names: Mapping[int, str]) -> RuleFields | None:
    terms = translated(row.terms, lambda shift, _: names.get(shift))
    if terms is None:
        return None
    named = {"worker": row.worker, "group": row.group, "task": row.task}
    stated = {field: thing.name for field, thing in named.items() if thing}
    stated_people = {place.worker.name: place.week for place in row.places.values()} or None
    own = {"type": row.type, "penalty": row.penalty, "usual": row.usual, "people": stated_people}
    return RuleFields.model_validate(terms | stated | own)


def _save(access: Access, row: RosterRule, fields: RuleFields) -> Rule:
    def shift_id(name: str, field: str) -> int:
        return shifts.find(shifts.stored(access), name, field).id

    given = fields.model_dump(mode="json", exclude=_COLUMNS, exclude_defaults=True)
    terms = translated(given, shift_id)
    assert terms is not None
    worker = people.named(access, fields.worker) if fields.worker else None
    task = tasks.find(tasks.by_name(access), fields.task, "task") if fields.task else None
    group = access.db.scalar(access.rows(WorkerGroup).filter_by(name=fields.group or ""))
    if fields.group and group is None:
        raise Invalid(f"There is no group named “{fields.group}”.", "group")
    row.type, row.terms, row.penalty, row.usual = fields.type, terms, fields.penalty, fields.usual
    row.worker, row.group, row.task = worker, group, task
    row.touch()
    access.db.add(row)
    access.db.flush()
    _require_room_for_constraints(access, row)
    rotations.place(access, row, fields.people or {})
    return get(access, row.id)


def _require_room_for_constraints(access: Access, row: RosterRule) -> None:
    """A document holds only so many for everyone, and for each person."""
    alike = access.rows(RosterRule).filter_by(worker_id=row.worker_id, group_id=row.group_id)
    alike = alike.where(RosterRule.type.not_in(("headcount", "post")))
    if access.db.scalar(alike.offset(limits.CONSTRAINTS).limit(1)):
        raise Invalid(f"The same people can have at most {limits.CONSTRAINTS} rules.")


def _days(fields: RuleFields) -> list[str]:
    return [shift or "off" for shift in fields.pattern or ()]


def _record(
    access: Access,
    action: str,
    rule: Rule,
    fields: Mapping[str, tuple[object, object]],
    *,
    was_post: bool = False,
) -> None:
    """Posts count in Cover too, so a change to one bears on the matrix."""
    row = rule.row
    topic: Topic = "matrix" if was_post or rule.fields.type == "post" else "rules"
    history.record(
        access, action, row.noun, rule.label, topic=topic, fields=fields, worker_id=row.worker_id
    )
