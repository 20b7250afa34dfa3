"""After publishing: sick calls, stand-ins, open shifts, and the list of changes."""

from typing import Literal

from fastapi import APIRouter, Response
from pydantic import Field

from app import words
from app.db.models.rosters import Leave
from app.http.dependencies import Id, Paging
from app.problems.base import Name
from app.problems.dates import Day
from app.services import teams, workers
from app.services.amendments import (
    absence_rate,
    applying,
    open_shifts,
    record,
    sick_calls,
    stand_ins,
    undoing,
)
from app.services.amendments.judging import Judge
from app.services.amendments.sick_calls import SickCall, Until
from app.services.amendments.terms import Proposal, RowId, Slot, Turn
from app.services.paging import Window
from app.services.roster import leave, published
from app.services.today.duty import wall_clock
from app.web.forms import Form, Posted
from app.web.page import AsPlanner, InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/roster")
_RANKED_AT_ONCE = 3


class _Action(Slot):
    """One button on a shift."""

    do: Literal["on", "off", "open", "close"]
    worker: Name | None = None
    moves_from: Name | None = None
    place: RowId | None = None
    despite_broken_rules: bool = False
    back: RowId | None = Field(default=None, description="The amendment whose page it is on.")

    @property
    def proposal(self) -> Proposal:
        if self.do == "open":
            return Proposal(open=[Slot(date=self.date, shift=self.shift)])
        if self.do == "close":
            return Proposal(close=[self.place])
        turn = Turn(worker=self.worker, date=self.date, shift=self.shift, fills=self.place)
        if self.do == "off":
            return Proposal(off=[turn], despite_broken_rules=True)
        off = [turn.model_copy(update={"shift": self.moves_from})] if self.moves_from else []
        consent = self.despite_broken_rules
        return Proposal(reason="stand-in", off=off, on=[turn], despite_broken_rules=consent)


@router.get("/changes")
def show_all(page: AsPlanner, window: Paging) -> Response:
    return _changes(page, Form({"last": page.team.today}), window)


def _changes(page: TeamPage, form: Form, window: Window) -> Response:
    return page.render(
        "amendments/list.html",
        sick_form=form,
        everyone=[worker.name for worker in workers.listing(page.access)],
        rostered=sorted(published.in_force(page.access, page.team.today)),
        open_shifts=open_shifts.listing(page.access),
        paged=record.listing(page.access, window),
        sentence=record.sentence,
        recorded=absence_rate.recorded(page.access),
    )


@router.post("/sick-calls")
def call_sick(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        call = sick_calls.record(page.access, form.parse(SickCall))
        return page.redirect(f"roster/changes/{call.id}")
    return _changes(page, form, Window())


@router.post("/leave/{leave_id}/take-off")
def take_off_for_leave(page: InTeam, leave_id: Id) -> Response:
    spell = leave.fields_of(page.access.get(Leave, leave_id))
    proposal = Proposal(reason="leave", leave=spell, despite_broken_rules=True)
    return page.redirect(f"roster/changes/{applying.apply(page.access, proposal).id}")


@router.get("/changes/{amendment_id}")
def show(page: AsPlanner, amendment_id: Id) -> Response:
    return _change(page, amendment_id)


def _change(page: TeamPage, amendment_id: int, form: Form | None = None) -> Response:
    access, made = page.access, record.get(page.access, amendment_id)
    own = [row for row in undoing.in_force(access, made.shifts) if row.kind in open_shifts.OPENING]
    filled = {row.fills_id: row for row in undoing.fillers(access, own)}
    coming = {one.id for one in open_shifts.listing(access)}
    judge, waiting = Judge(access), [row for row in own if row.id in coming]
    ranked = {
        row.id: stand_ins.rank(judge, Slot(date=row.date, shift=row.shift), row.id)
        for row in waiting[:_RANKED_AT_ONCE]
    }
    return page.render(
        "amendments/change.html",
        made=made,
        sentence=record.sentence(made),
        places=[row for row in own if row.id not in filled or filled[row.id].amendment != made],
        filled=filled,
        waiting=waiting,
        ranked=ranked,
        form=form,
        until=form if form and "last" in form.errors else Form(made.leave),
    )


@router.post("/changes/{amendment_id}/until")
def move_end(page: InTeam, amendment_id: Id, form: Posted) -> Response:
    with form.attempt():
        call = sick_calls.move_end(page.access, amendment_id, form.parse(Until))
        return page.redirect(f"roster/changes/{call.id}", "Saved.")
    return _change(page, amendment_id, form)


@router.post("/changes/{amendment_id}/undo")
def undo(page: InTeam, amendment_id: Id, form: Posted) -> Response:
    broken = [note for note in applying.undo(page.access, amendment_id).broken if note.worker]
    notice = "Undone." + (f" This breaks a rule: {broken[0].message}" if broken else "")
    back = form.value("back")
    return page.redirect(f"roster/changes/{back}" if back.isdecimal() else "roster/changes", notice)


@router.get("/shift")
def show_shift(page: AsPlanner, date: Day | None = None, shift: Name | None = None) -> Response:
    return _shift(page, date or page.team.today, shift)


def _shift(page: TeamPage, day: Day, name: str | None, form: Form | None = None) -> Response:
    shifts = [duty.shift for duty in published.duties(page.access, day, day)]
    clock = wall_clock(page.team)
    usual = [shift for shift in shifts if shift.on(day).end > clock] + shifts
    shift = next(iter([shift for shift in shifts if shift.name == name] + usual), None)
    found = shift and stand_ins.rank(Judge(page.access), Slot(date=day, shift=shift.name))
    return page.render(
        "amendments/shift.html", day=day, shifts=shifts, shift=shift, found=found, form=form
    )


@router.post("/shift")
def change_shift(page: InTeam, form: Posted) -> Response:
    action = form.parse(_Action)
    with form.attempt():
        made = applying.apply(page.access, action.proposal)
        notice = record.sentence(made)
        if action.moves_from:
            return page.redirect(f"roster/changes/{made.id}")
        if action.back:
            return page.redirect(f"roster/changes/{action.back}", notice)
        return page.redirect("roster/shift", notice, date=action.date, shift=action.shift)
    refusal = " ".join(form.errors.values())
    form.errors = {"": f"Nothing was changed. {refusal}"}
    if action.back:
        return _change(page, action.back, form)
    return _shift(page, action.date, action.shift, form)


@router.post("/absence-rate")
def use_absence_rate(page: InTeam, form: Posted) -> Response:
    teams.change(page.access, form.parse(teams.TeamChange))
    rate = page.team.absence_rate
    return page.redirect("settings", f"Plans now allow for {words.percent(rate, 1)} absence.")
