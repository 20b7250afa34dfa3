"""The pages that add and change one work rule, rotation or group."""

from fastapi import APIRouter, Response

from app.db.models.roster_rules import WorkerGroup
from app.http.dependencies import Id
from app.problems.dates import WEEKDAYS
from app.services import tasks, workers
from app.services.demand.shifts import list_shifts
from app.services.questions.roster import next_start
from app.services.roster import groups, rulebook, usual_rules
from app.services.roster.groups import GroupChange, GroupFields
from app.services.roster.rule_fields import RuleChange, RuleFields, nights_of
from app.services.roster.rulebook import Rule
from app.web import rule_form
from app.web.forms import Form, Posted
from app.web.page import AsPlanner, InTeam, TeamPage
from app.web.rule_form import Blanks, RotationBlanks

router = APIRouter(prefix="/teams/{team_id}/roster")
_ROTATION = "rotation"


@router.get("/rule/new")
def new_rule(page: AsPlanner, sentence: str = "people", who: str = "") -> Response:
    if sentence == _ROTATION:
        start = {"start": next_start(page.access), "first_weekday": page.team.week_start or 0}
        return _rule(page, sentence, None, Form(start | {"length": 14}))
    chosen = rule_form.sentence(sentence)
    blanks = chosen.start | {"who": who, "post_min": 1}
    if "nights" in chosen.example:
        blanks["shifts"] = nights_of(list_shifts(page.access))
    return _rule(page, sentence, None, Form(blanks))


@router.post("/rule/new")
def add_rule(page: InTeam, form: Posted, sentence: str = "people") -> Response:
    with form.attempt():
        added = [rulebook.add(page.access, one) for one in _read(page, sentence, form, None)]
        return page.redirect("roster/rules", " ".join(f"Added: {r.sentence}." for r in added))
    return _rule(page, sentence, None, form)


@router.get("/rule/{rule_id}")
def edit_rule(page: AsPlanner, rule_id: Id) -> Response:
    rule = rulebook.get(page.access, rule_id)
    blanks = rule_form.blanks_of(rule.fields, list_shifts(page.access), rule.row.version)
    return _rule(page, _key(rule), rule, Form(blanks))


@router.post("/rule/{rule_id}")
def change_rule(page: InTeam, rule_id: Id, form: Posted) -> Response:
    rule = rulebook.get(page.access, rule_id)
    with form.attempt():
        fields = _read(page, _key(rule), form, rule.fields)[0]
        changed = rulebook.change(page.access, rule_id, fields)
        return page.redirect("roster/rules", f"Saved: {changed.sentence}.")
    return _rule(page, _key(rule), rule, form)


@router.post("/rule/{rule_id}/delete")
def delete_rule(page: InTeam, rule_id: Id) -> Response:
    rulebook.delete(page.access, rule_id)
    return page.redirect("roster/rules", "Deleted.")


@router.post("/usual-rules")
def take_usual_rules(page: InTeam) -> Response:
    usual_rules.adopt(page.access)
    return page.redirect("roster/rules", "Added the usual preferences.")


@router.post("/usual-rules/decline")
def decline_usual_rules(page: InTeam) -> Response:
    usual_rules.decline(page.access)
    return page.redirect("roster/rules")


@router.get("/groups/new")
def new_group(page: AsPlanner) -> Response:
    return _group(page, None, Form())


@router.post("/groups/new")
def create_group(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        group = groups.create(page.access, form.parse(GroupFields))
        return page.redirect("roster/rules", f"Added {group.name}. Rules can now be for them.")
    return _group(page, None, form)


@router.get("/groups/{worker_group_id}")
def edit_group(page: AsPlanner, worker_group_id: Id) -> Response:
    group = page.access.get(WorkerGroup, worker_group_id)
    return _group(page, group, Form(dict(groups.fields_of(group), version=group.version)))


@router.post("/groups/{worker_group_id}")
def change_group(page: InTeam, worker_group_id: Id, form: Posted) -> Response:
    with form.attempt():
        group = groups.change(page.access, worker_group_id, form.parse(GroupChange))
        return page.redirect("roster/rules", f"Saved {group.name}.")
    return _group(page, page.access.get(WorkerGroup, worker_group_id), form)


@router.get("/groups/{worker_group_id}/delete")
def confirm_delete_group(page: AsPlanner, worker_group_id: Id) -> Response:
    return page.confirm_delete(page.access.get(WorkerGroup, worker_group_id), "roster/rules")


@router.post("/groups/{worker_group_id}/delete")
def delete_group(page: InTeam, worker_group_id: Id) -> Response:
    groups.delete(page.access, worker_group_id)
    return page.redirect("roster/rules", "Deleted.")


def _key(rule: Rule) -> str:
    return _ROTATION if rule.fields.type == "rotation" else rule_form.key_of(rule.fields)


def _read(page: TeamPage, key: str, form: Form, before: RuleFields | None) -> list[RuleChange]:
    if key == _ROTATION:
        return [form.parse(RotationBlanks).rule()]
    chosen = rule_form.sentence(key)
    return rule_form.rules_of(chosen, form.parse(Blanks), list_shifts(page.access), before)


def _rule(page: TeamPage, key: str, rule: Rule | None, form: Form) -> Response:
    sentence = None if key == _ROTATION else rule_form.sentence(key)
    named = {rule.fields.worker, *(rule.fields.people or ())} if rule else set()
    everyone = workers.listing(page.access, archived=None)
    return page.render(
        "roster/rotation.html" if key == _ROTATION else "roster/rule.html",
        sentence=sentence,
        address=page.url(page.request.url.path, sentence=None if rule else key),
        rule=rule,
        form=form,
        shifts=[shift.name for shift in list_shifts(page.access)],
        tasks=list(tasks.by_name(page.access)),
        people=[one.name for one in everyone if not one.archived or one.name in named],
        groups=[group.name for group in groups.listing(page.access)],
        strengths=rule_form.DUTY_STRENGTHS
        if sentence and sentence.is_duty
        else rule_form.STRENGTHS,
        weekdays=WEEKDAYS,
    )


def _group(page: TeamPage, group: WorkerGroup | None, form: Form) -> Response:
    members = group.members if group else {}
    everyone = workers.listing(page.access, archived=None)
    people = [one.name for one in everyone if not one.archived or one.id in members]
    return page.render("roster/group.html", group=group, form=form, people=people)
