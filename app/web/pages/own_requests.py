"""A person's own requests: asking, answering a colleague, withdrawing."""

from fastapi import APIRouter, Response

from app import words
from app.db.models.staff import StaffRequest
from app.errors import NotFound
from app.http.dependencies import Id, Paging
from app.problems.dates import WEEKDAYS, Day
from app.services.demand.shifts import list_shifts
from app.services.paging import Window
from app.services.staff import asking, own_requests
from app.services.staff.rota import Rota, dated
from app.web.forms import Form, Posted
from app.web.page import AsPerson, OwnPage

router = APIRouter(prefix="/teams/{team_id}/me")
_SENT = "Sent to your manager."


@router.get("/requests")
def show(page: AsPerson, window: Paging) -> Response:
    return _requests(page, Form(), window)


def _requests(page: OwnPage, form: Form, window: Window) -> Response:
    asked = own_requests.listing(page.own, Rota(page.access), window)
    return page.render("staff/requests.html", asked=asked, form=form)


def _swapping(page: OwnPage, swap: StaffRequest, notice: str) -> Response:
    if broken := own_requests.broken_by(page.own, swap):
        notice += f" It would break a work rule, so it may be declined: {broken[0]}"
    return page.redirect("me/requests", notice)


@router.post("/requests/{staff_request_id}/accept")
def accept(page: AsPerson, staff_request_id: Id, form: Posted) -> Response:
    with form.attempt():
        swap = asking.accept(page.own, staff_request_id)
        return _swapping(page, swap, "Agreed. Nothing changes until your manager grants it.")
    return _requests(page, form, Window())


@router.post("/requests/{staff_request_id}/refuse")
def refuse(page: AsPerson, staff_request_id: Id, form: Posted) -> Response:
    with form.attempt():
        asking.refuse(page.own, staff_request_id)
        return page.redirect("me/requests", "You have said no.")
    return _requests(page, form, Window())


@router.post("/requests/{staff_request_id}/withdraw")
def withdraw(page: AsPerson, staff_request_id: Id, form: Posted) -> Response:
    with form.attempt():
        asking.withdraw(page.own, staff_request_id)
        return page.redirect("me/requests", "Withdrawn.")
    return _requests(page, form, Window())


@router.get("/leave")
def leave_form(page: AsPerson) -> Response:
    return page.render("staff/leave.html", form=Form())


@router.post("/leave")
def ask_leave(page: AsPerson, form: Posted) -> Response:
    with form.attempt():
        last = form.value("last") or form.value("first")
        asking.ask_leave(page.own, form.parse(asking.LeaveAsked, last=last))
        return page.redirect("me/requests", _SENT)
    return page.render("staff/leave.html", form=form)


def _wish(page: OwnPage, form: Form) -> Response:
    shifts = [shift.name for shift in list_shifts(page.access)]
    weekdays = list(enumerate(WEEKDAYS))
    return page.render("staff/wish.html", form=form, shifts=shifts, weekdays=weekdays)


@router.get("/wishes")
def wish_form(page: AsPerson) -> Response:
    return _wish(page, Form({"kind": "wish-off"}))


@router.post("/wishes")
def give_wish(page: AsPerson, form: Posted) -> Response:
    with form.attempt():
        asking.give_wish(page.own, form.parse(asking.Wish))
        return page.redirect("me/requests", _SENT)
    return _wish(page, form)


def _swap(page: OwnPage, form: Form, date: Day | None, shift: str | None) -> Response:
    rota, me = Rota(page.access), page.own.worker
    duty = rota.duties.get((date, shift))
    if duty is None or me.id not in duty.worker_ids:
        raise NotFound("That is not one of your coming shifts.")
    return page.render(
        "staff/swap.html",
        form=form,
        duty=duty,
        colleagues=[worker.name for worker in rota.reachable(me)],
        returns=[
            (
                f"{other.day} {other.shift.name}",
                f"{dated(other.day, other.shift.name)}: {words.listed(names, 3)}",
            )
            for other, names in own_requests.exchanges(page.own, rota, duty)
        ],
    )


@router.get("/swaps")
def swap_form(page: AsPerson, date: Day | None = None, shift: str | None = None) -> Response:
    return _swap(page, Form(), date, shift)


@router.post("/swaps")
def offer_swap(
    page: AsPerson, form: Posted, date: Day | None = None, shift: str | None = None
) -> Response:
    with form.attempt():
        day, _, name = form.value("return_shift").partition(" ")
        slots = {
            "date": date,
            "shift": shift,
            "return_date": day or None,
            "return_shift": name or None,
        }
        swap = asking.offer_swap(page.own, form.parse(asking.SwapOffer, **slots))
        return _swapping(page, swap, "Offered. The shift is yours until the swap is granted.")
    return _swap(page, form, date, shift)
