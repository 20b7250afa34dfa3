"""Refusals that a user can act on. Pages, the API and the commands each word them their way."""

from collections.abc import Iterable
from dataclasses import dataclass

from pydantic import ValidationError
from pydantic_core import ErrorDetails

Place = tuple[str | int, ...]


@dataclass(frozen=True)
class Fault:
    """One thing wrong with an input, and the path of field names and indexes that leads to it."""

    place: Place
    message: str

    @property
    def path(self) -> str:
        """The place as `workers[2].skills.Sewing`."""
        steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.place)
        return "".join(steps).removeprefix(".")

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.place else self.message


class Refusal(Exception):
    """A request that was understood and not carried out. The message is for the user."""

    status = 400


class Invalid(Refusal, ValueError):
    """Bad input. Raised inside a Pydantic validator, its place is relative to that validator's."""

    status = 422

    def __init__(self, message: str, *place: str | int, others: Iterable[Fault] = ()) -> None:
        self.faults = [Fault(place, message), *others]
        super().__init__(message, *place)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))

    @classmethod
    def of(cls, error: ValidationError) -> "Invalid":
        return cls.of_details(error.errors())

    @classmethod
    def of_details(cls, details: Iterable[ErrorDetails]) -> "Invalid":
        first, *others = [fault for detail in details for fault in _faults(detail)][:_MOST_FAULTS]
        return cls(first.message, *first.place, others=others)


class NotSignedIn(Refusal):
    status = 401


class Forbidden(Refusal):
    status = 403


class NotFound(Refusal):
    status = 404


class Conflict(Refusal):
    status = 409


class TooLarge(Refusal):
    status = 413


class TooMany(Refusal):
    status = 429


_MOST_FAULTS = 50
_PLAIN_WORDS = {
    "missing": "This is required.",
    "extra_forbidden": "There is no such field.",
    "finite_number": "Enter a finite number.",
    "float_parsing": "Enter a number, such as 7.5.",
    "float_type": "Enter a number, such as 7.5.",
    "int_parsing": "Enter a whole number.",
    "int_type": "Enter a whole number.",
    "int_from_float": "Enter a whole number.",
    "greater_than": "Enter a number above {gt:,.12g}.",
    "greater_than_equal": "Enter {ge:,.12g} or more.",
    "less_than": "Enter a number below {lt:,.12g}.",
    "less_than_equal": "Enter {le:,.12g} or less.",
    "string_too_long": "Use at most {max_length} characters.",
    "too_short": "Give at least {min_length}.",
    "too_long": "Give at most {max_length:,}.",
    "date_from_datetime_parsing": "Enter a date as YYYY-MM-DD.",
}


def _faults(detail: ErrorDetails) -> list[Fault]:
    # Pydantic puts the branch of a union into the path. Ours are tagged "<as ...>".
    place = tuple(
        step
        for step in detail["loc"]
        if not (isinstance(step, str) and step.startswith("<as ")) and step != "[key]"
    )
    context = detail.get("ctx", {})
    cause = context.get("error")
    if isinstance(cause, Invalid):
        return [Fault(place + fault.place, fault.message) for fault in cause.faults]
    if isinstance(cause, ValueError):
        return [Fault(place, str(cause))]
    words = _PLAIN_WORDS.get(detail["type"])
    bounds = (context[key] for key in ("gt", "ge", "lt", "le") if key in context)
    if words is None or not all(isinstance(bound, int | float) for bound in bounds):
        return [Fault(place, detail["msg"].rstrip(".") + ".")]
    return [Fault(place, words.format(**context))]
