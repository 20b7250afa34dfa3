"""The inputs with which trainings are signed off, on the plan and in the list of open ones."""

from collections.abc import Mapping
from datetime import date

from app import words
from app.errors import Fault, Invalid
from app.services.training import sign_off
from app.services.training.records import Pair
from app.services.training.sign_off import Completion, Completions, Signature
from app.web.forms import Form
from app.web.page import TeamPage


class Ticks(Signature):
    """Each training has a number. The button for all of them sends `all`."""

    done: list[int] = []
    all: bool = False
    expires_on: dict[int, date | None] = {}
    permanent: list[int] = []


def blank(page: TeamPage) -> Form:
    return Form({"signed_by": page.user.email, "signed_on": page.team.today})


def sign(page: TeamPage, ticks: Ticks, offered: Mapping[int, Pair]) -> str:
    """Gives the notice to show."""
    numbers = [number for number in offered if ticks.all or number in ticks.done]
    if not numbers:
        raise Invalid("Tick the trainings that are done first.")
    done = [
        Completion(
            worker=offered[number][0],
            task=offered[number][1],
            expires_on=ticks.expires_on.get(number),
            permanent=number in ticks.permanent,
        )
        for number in numbers
    ]
    signature = ticks.model_dump(include=set(Signature.model_fields))
    try:
        sign_off.complete(
            page.access, Completions(trainings=done, without_date="refuse", **signature)
        )
    except Invalid as refusal:
        first, *others = (_at_its_row(fault, numbers, offered) for fault in refusal.faults)
        raise Invalid(first.message, *first.place, others=others) from refusal
    return f"Signed off {words.counted(len(done), 'training')}. The skill matrix has changed."


def _at_its_row(fault: Fault, numbers: list[int], offered: Mapping[int, Pair]) -> Fault:
    """With the names, since the row may be on another page of the list."""
    if fault.place[:1] != ("trainings",):
        return fault
    number = numbers[int(fault.place[1])]
    place = ("expires_on", number) if fault.place[-1] == "expires_on" else ()
    return Fault(place, f"{', '.join(offered[number])}: {fault.message}")
