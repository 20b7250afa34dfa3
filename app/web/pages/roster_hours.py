"""The page of contract hours and their balances."""

from fastapi import APIRouter, Response

from app import words
from app.services import contracts, workers
from app.services.contracts import Adoption
from app.services.roster import balances
from app.services.roster.balances import Corrections
from app.web.forms import Form, Posted
from app.web.page import InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/roster/hours")


@router.get("")
def show(page: InTeam) -> Response:
    return _page(page, Form({"date": balances.next_day(page.access)}))


@router.post("")
def correct(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        day = balances.correct(page.access, form.parse(Corrections))
        return page.redirect("roster/hours", f"Saved. It counts from {words.day(day)}.")
    return _page(page, form)


@router.post("/reset")
def reset(page: InTeam) -> Response:
    day = balances.correct(page.access, Corrections(hours=dict.fromkeys(_contracted(page), 0)))
    return page.redirect("roster/hours", f"Everyone starts at zero on {words.day(day)}.")


@router.post("/contracts")
def make_contracts(page: InTeam, form: Posted) -> Response:
    made = contracts.adopt(page.access, form.parse(Adoption))
    notice = f"Made contracts for {words.people(len(made))}. Check them, then plan again."
    return page.redirect("roster/hours", notice)


def _contracted(page: TeamPage) -> list[str]:
    return [one.name for one in workers.listing(page.access) if one.contract_hours is not None]


def _page(page: TeamPage, form: Form) -> Response:
    day = balances.next_day(page.access)
    return page.render(
        "roster/hours.html",
        form=form,
        day=day,
        people=[one for one in workers.listing(page.access) if one.contract_hours is not None],
        balance=balances.on(page.access, day),
        corrected={row.worker_id: row for row in balances.corrections(page.access)},
    )
