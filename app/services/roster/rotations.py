"""Who works which week of a rotation. A place is kept, so the rotation runs on between rosters."""

from collections import Counter
from collections.abc import Mapping

from app.db.models.roster_rules import RosterRule, RotationPlace
from app.errors import Invalid
from app.services import workers
from app.services.access import Access


def place(access: Access, rule: RosterRule, wanted: Mapping[str, int]) -> None:
    """Give these people their weeks, and the rest of the rule's group the emptiest ones."""
    if rule.type != "rotation" and not rule.places:
        return
    known = {worker.name: worker for worker in workers.listing(access, archived=None)}
    others = access.rows(RotationPlace).where(RotationPlace.rule_id != rule.id)
    elsewhere = {other.worker_id for other in access.db.scalars(others)}
    members = rule.group.members if rule.group and rule.type == "rotation" else None
    weeks = {}
    for name, week in wanted.items():
        if name not in known:
            raise Invalid(f"There is no person named “{name}”.", "people", name)
        if known[name].id in elsewhere:
            raise Invalid(f"{name} is on another rotation.", "people", name)
        if members is not None and known[name].id not in members:
            raise Invalid(f"{name} is not in the group.", "people", name)
        weeks[known[name]] = week
    length = -(-len(rule.terms.get("pattern", ())) // 7)
    for member in (members or {}).values():
        if member.worker not in weeks and member.worker_id not in elsewhere:
            taken = Counter(week for worker, week in weeks.items() if not worker.archived)
            weeks[member.worker] = min(range(1, length + 1), key=taken.__getitem__)

    for present in list(rule.places.values()):
        if present.worker in weeks:
            present.week = weeks.pop(present.worker)
        else:
            access.db.delete(present)
    access.db.add_all(
        RotationPlace(team_id=rule.team_id, rule_id=rule.id, worker=worker, week=week)
        for worker, week in weeks.items()
    )
    access.db.flush()
    access.db.expire(rule, ["places"])


def follow_group(access: Access, group_id: int) -> None:
    """After its members have changed. Those who stay keep their weeks."""
    query = access.rows(RosterRule).filter_by(group_id=group_id, type="rotation")
    for rule in access.db.scalars(query.order_by(RosterRule.id)).all():
        assert rule.group
        staying = (p for p in rule.places.values() if p.worker_id in rule.group.members)
        place(access, rule, {present.worker.name: present.week for present in staying})
