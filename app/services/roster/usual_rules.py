"""The preferences that a new team starts with, and that a team without them is offered."""

from app.services import history, workplaces
from app.services.access import Access
from app.services.demand.shifts import list_shifts
from app.services.roster import rulebook
from app.services.roster.rule_fields import RuleFields
from app.services.roster.rulebook import Rule

# One shift can miss several of these at once. Even so they should cost less than a person short.
USUAL = (
    RuleFields(type="run", of="work", nights=True, min=2, max=4, penalty=0.3, usual=True),
    RuleFields(type="rest-after", nights=True, days=2, penalty=0.3, usual=True),
    RuleFields(type="whole-weekends", penalty=0.3, usual=True),
    RuleFields(type="run", of="work", min=2, max=5, penalty=0.15, usual=True),
    RuleFields(type="run", of="rest", min=2, penalty=0.15, usual=True),
    RuleFields(type="steady-starts", minutes=120, penalty=0.15, usual=True),
)


def missing(access: Access) -> list[RuleFields]:
    """Those on whose subject the team has no rule for everyone."""

    def subject(rule: RuleFields) -> object:
        return rule.type, rule.of, bool(rule.nights or rule.shifts)

    has = {subject(r.fields) for r in rulebook.listing(access) if _stands_in(r.fields)}
    weekends = workplaces.of(access.team).whole_weekends
    usual = (rule for rule in USUAL if weekends or rule.type != "whole-weekends")
    return [rule for rule in usual if subject(rule) not in has]


def _stands_in(rule: RuleFields) -> bool:
    """A limit on the longest run says nothing yet about lone days."""
    return not (rule.worker or rule.group) and (rule.type != "run" or bool(rule.min))


def offered(access: Access) -> list[RuleFields]:
    """Until the team has taken or declined them."""
    if not access.team.offer_usual_rules:
        return []
    daily = list_shifts(access)
    return [rule for rule in missing(access) if rulebook.fits(rule, daily)]


def give(access: Access) -> None:
    """To a team that has just been made."""
    with history.muted(access):
        adopt(access)


def adopt(access: Access) -> list[Rule]:
    access.begin_change()
    access.team.offer_usual_rules = False
    return [rulebook.add(access, rule) for rule in missing(access)]


def decline(access: Access) -> None:
    access.begin_change()
    access.team.offer_usual_rules = False
