"""/teams/{team_id}/rules, /groups, /contracts and /hours-balances."""

import datetime as dt

from fastapi import APIRouter
from pydantic import Field

from app.api.common import Listing, Out, TeamAccess, listing
from app.db.models.roster_rules import WorkerGroup
from app.http.dependencies import Id, Paging
from app.problems.dates import Day
from app.services import contracts, workers
from app.services.access import Access
from app.services.contracts import Adoption
from app.services.paging import slice_of
from app.services.roster import balances, groups, rulebook, usual_rules
from app.services.roster.balances import Corrections
from app.services.roster.groups import GroupChange, GroupFields
from app.services.roster.rule_fields import RuleChange, RuleFields
from app.services.roster.rulebook import Rule

router = APIRouter(prefix="/teams/{team_id}", tags=["work rules"])


class RuleOut(RuleFields):
    id: int
    version: int
    sentence: str


class GroupOut(GroupFields):
    id: int
    version: int


class Balances(Out):
    date: dt.date
    hours: dict[str, float] = Field(description="On that morning, of everyone with a contract.")


def _rule(rule: Rule) -> RuleOut:
    row = rule.row
    return RuleOut(**dict(rule.fields), id=row.id, version=row.version, sentence=rule.sentence)


def _group(group: WorkerGroup) -> GroupOut:
    return GroupOut(**dict(groups.fields_of(group)), id=group.id, version=group.version)


def _balances(access: Access, day: dt.date) -> Balances:
    carried = balances.on(access, day)
    people = (one for one in workers.listing(access) if one.contract_hours is not None)
    return Balances(date=day, hours={one.name: carried[one.id] for one in people})


@router.get("/rules")
def list_rules(access: TeamAccess, window: Paging) -> Listing[RuleOut]:
    return listing(slice_of(rulebook.listing(access), window), _rule)


@router.post("/rules", status_code=201)
def add_rule(access: TeamAccess, fields: RuleFields) -> RuleOut:
    return _rule(rulebook.add(access, fields))


@router.get("/rules/{rule_id}")
def read_rule(access: TeamAccess, rule_id: Id) -> RuleOut:
    return _rule(rulebook.get(access, rule_id))


@router.put("/rules/{rule_id}")
def replace_rule(access: TeamAccess, rule_id: Id, fields: RuleChange) -> RuleOut:
    return _rule(rulebook.change(access, rule_id, fields))


@router.delete("/rules/{rule_id}", status_code=204)
def delete_rule(access: TeamAccess, rule_id: Id) -> None:
    rulebook.delete(access, rule_id)


@router.post("/usual-rules")
def add_usual_rules(access: TeamAccess) -> list[RuleOut]:
    """Add those of a new team's preferences on whose subject this team has no rule."""
    return list(map(_rule, usual_rules.adopt(access)))


@router.get("/groups")
def list_worker_groups(access: TeamAccess, window: Paging) -> Listing[GroupOut]:
    return listing(slice_of(groups.listing(access), window), _group)


@router.post("/groups", status_code=201)
def create_worker_group(access: TeamAccess, fields: GroupFields) -> GroupOut:
    return _group(groups.create(access, fields))


@router.get("/groups/{worker_group_id}")
def read_worker_group(access: TeamAccess, worker_group_id: Id) -> GroupOut:
    return _group(access.get(WorkerGroup, worker_group_id))


@router.put("/groups/{worker_group_id}")
def replace_worker_group(access: TeamAccess, worker_group_id: Id, fields: GroupChange) -> GroupOut:
    return _group(groups.change(access, worker_group_id, fields))


@router.delete("/groups/{worker_group_id}", status_code=204)
def delete_worker_group(access: TeamAccess, worker_group_id: Id) -> None:
    """Its rules go with it."""
    groups.delete(access, worker_group_id)


@router.post("/contracts")
def make_contracts_of_hours(access: TeamAccess, fields: Adoption) -> dict[str, float | None]:
    """Turn people's hours per planning period into contracts. Gives the new ones, by person."""
    return {worker.name: worker.contract_hours for worker in contracts.adopt(access, fields)}


@router.get("/hours-balances")
def read_hours_balances(access: TeamAccess, date: Day | None = None) -> Balances:
    """By default after the last published roster."""
    return _balances(access, date or balances.next_day(access))


@router.post("/hours-balances")
def correct_hours_balances(access: TeamAccess, fields: Corrections) -> Balances:
    return _balances(access, balances.correct(access, fields))
