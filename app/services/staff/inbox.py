"""The requests that wait for a manager: what each would do, and the answer."""

from dataclasses import dataclass

from pydantic import Field
from sqlalchemy import bindparam, exists, func, select

from app.db.models.members import Membership
from app.db.models.staff import StaffRequest, State
from app.errors import Conflict
from app.problems.base import Document
from app.services import notices
from app.services.access import Access
from app.services.amendments import applying
from app.services.amendments.judging import Judge
from app.services.amendments.terms import NOTICEABLE_HOURS, Effect, Proposal, Turn
from app.services.editing import Version
from app.services.paging import Paged, Window, page_of
from app.services.roster import requests as shift_requests
from app.services.roster.leave import LeaveFields
from app.services.roster.requests import RequestFields
from app.services.staff import requests
from app.services.staff.requests import Asked, Note
from app.services.staff.rota import Rota, spell_of

_COUNT = select(
    exists().where(Membership.team_id == bindparam("team"), Membership.worker_id.is_not(None)),
    select(func.count())
    .where(StaffRequest.team_id == bindparam("team"), StaffRequest.state == "waiting")
    .scalar_subquery(),
)
"""Built once, as the menu of every page runs it."""


class Answer(Document):
    answer: Note | None = Field(default=None, description="Words for those who asked.")
    version: Version


class Grant(Answer):
    despite_broken_rules: bool = Field(default=False, strict=True)


@dataclass(frozen=True)
class Weighed(Asked):
    effect: Effect | None
    """On the published roster. None for a wish, and for what has been overtaken."""
    remark: str | None

    @property
    def costs_cover(self) -> bool:
        effect = self.effect
        return bool(effect and (effect.open_posts or effect.more_hours_short >= NOTICEABLE_HOURS))


def count(access: Access) -> int | None:
    """How many wait. None for a team without staff, which has no inbox."""
    has_staff, number = access.db.execute(_COUNT, {"team": access.team.id}).one()
    return number if has_staff or number else None


def waiting(access: Access, window: Window) -> Paged[Weighed]:
    """What is due soonest comes first. Each is weighed alone, against the roster as it stands."""
    access.require("planner")
    query = access.rows(StaffRequest).filter_by(state="waiting")
    rows = page_of(access.db, query.order_by(StaffRequest.date, StaffRequest.id), window)
    rota, judge = Rota(access), Judge(access)
    items = [_weighed(row, rota, judge) for row in rows.items]
    return Paged(items, rows.total, rows.limit, rows.offset)


def answered(access: Access, window: Window) -> Paged[Asked]:
    access.require("planner")
    query = access.rows(StaffRequest)
    query = query.where(StaffRequest.state.in_(("granted", "undone", "declined", "overtaken")))
    rows, rota = (
        page_of(access.db, query.order_by(StaffRequest.closed_at.desc()), window),
        Rota(access),
    )
    items = [requests.shown(row, rota) for row in rows.items]
    return Paged(items, rows.total, rows.limit, rows.offset)


def grant(access: Access, request_id: int, fields: Grant) -> Asked:
    row, rota = _waiting_one(access, request_id, fields), Rota(access)
    if obstacle := rota.obstacle(row):
        raise Conflict(obstacle)
    if proposal := _proposal(row, rota):
        despite = {"despite_broken_rules": fields.despite_broken_rules}
        row.amendment = applying.apply(access, proposal.model_copy(update=despite))
    else:
        wish = {name: getattr(row, name) for name in ("kind", "date", "weekday", "shift")}
        shift_requests.add(access, RequestFields(worker=row.worker.name, **wish))
    return _close(rota, row, "granted", fields.answer)


def decline(access: Access, request_id: int, fields: Answer) -> Asked:
    """One that events have overtaken is closed as such."""
    row, rota = _waiting_one(access, request_id, fields), Rota(access)
    if obstacle := rota.obstacle(row):
        return _close(rota, row, "overtaken", fields.answer or obstacle)
    return _close(rota, row, "declined", fields.answer)


def _waiting_one(access: Access, request_id: int, fields: Answer) -> StaffRequest:
    access.begin_change()
    row = access.get(StaffRequest, request_id)
    requests.require_state(row, "waiting")
    if fields.version not in (None, row.version):
        raise Conflict("This request has changed since you read it. Look at it again.")
    return row


def _close(rota: Rota, row: StaffRequest, state: State, answer: str | None) -> Asked:
    row.answer = answer or None
    action = "closed" if state == "overtaken" else state
    requests.step(rota.access, row, state, action, row.worker)
    for reader in filter(None, (row.worker, row.colleague)):
        body = "\n\n".join(filter(None, (f"{requests.summary(row, reader)}.", answer)))
        notices.tell_person(rota.access, reader.id, f"Your request was {action}", body)
    return requests.shown(row, rota)


def _weighed(row: StaffRequest, rota: Rota, judge: Judge) -> Weighed:
    asked, effect, remark = vars(requests.shown(row, rota)), None, None
    if not asked["overtaken"]:
        try:
            if proposal := _proposal(row, rota):
                effect = judge.effect(proposal)
            else:
                remark = _about_wish(row, rota)
        except Conflict as overtaken:
            asked = asked | {"overtaken": str(overtaken)}
    return Weighed(**asked, effect=effect, remark=remark)


def _about_wish(row: StaffRequest, rota: Rota) -> str:
    remark = "It changes no cover and breaks no rule: a wish counts when a roster is next planned."
    if row.date in {day for day, _ in rota.duties}:
        return f"{remark} That day is published already, and stays as it is."
    return remark


def _proposal(row: StaffRequest, rota: Rota) -> Proposal | None:
    """None for a wish, which changes no published roster."""
    asker = row.worker.name
    if row.kind == "leave":
        return Proposal(reason="leave", leave=LeaveFields(worker=asker, **dict(spell_of(row))))
    given = {"date": row.date, "shift": row.shift}
    if row.kind == "open-shift":
        place = next(o for o in rota.open_shifts if (o.date, o.shift) == (row.date, row.shift))
        return Proposal(reason="stand-in", on=[Turn(worker=asker, **given, fills=place.id)])
    if row.colleague is None:
        return None
    moves = [(asker, row.colleague.name, given)]
    if row.return_date:
        moves.append(
            (row.colleague.name, asker, {"date": row.return_date, "shift": row.return_shift})
        )
    return Proposal(
        reason="swap",
        off=[Turn(worker=giver, **slot) for giver, _, slot in moves],
        on=[Turn(worker=taker, **slot) for _, taker, slot in moves],
    )
