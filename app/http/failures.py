"""Any exception that ends a request, as a status and words for the user."""

from dataclasses import dataclass, field
from typing import Any

from fastapi.exceptions import RequestValidationError
from pydantic import ValidationError
from sqlalchemy import exc
from sqlalchemy.orm.exc import StaleDataError
from starlette.exceptions import HTTPException

from app.errors import Fault, Invalid, Refusal

EXPECTED = (
    Refusal,
    RequestValidationError,
    ValidationError,
    HTTPException,
    StaleDataError,
    UnicodeEncodeError,
    exc.DataError,
    exc.IntegrityError,
    exc.OperationalError,
    exc.InterfaceError,
    exc.TimeoutError,
)
_RACE = "Someone else changed this at the same moment, so nothing was saved. Reload and try again."
_ROLLED_BACK = "40"  # Postgres's class of errors for deadlocks and serialisation failures


@dataclass(frozen=True)
class Failure:
    status: int
    message: str
    faults: list[Fault] = field(default_factory=list)
    headers: dict[str, str] = field(default_factory=dict)


def explain(error: Exception) -> Failure:
    match error:
        case RequestValidationError():
            return _explain_request(list(error.errors()))
        case ValidationError():
            return explain(Invalid.of(error))
        case Invalid():
            return Failure(error.status, str(error), error.faults)
        case Refusal():
            return Failure(error.status, str(error))
        case HTTPException():
            words = (
                "There is nothing at this address." if error.status_code == 404 else error.detail
            )
            return Failure(error.status_code, words, headers=dict(error.headers or {}))
        case StaleDataError() | exc.IntegrityError():
            return Failure(409, _RACE)
        case exc.OperationalError() if str(getattr(error.orig, "sqlstate", "")).startswith(
            _ROLLED_BACK
        ):
            return Failure(409, _RACE)
        case exc.DataError() | UnicodeEncodeError():
            return Failure(422, "The request holds a character or a number that cannot be stored.")
        case exc.OperationalError() | exc.InterfaceError() | exc.TimeoutError():
            message = "The database is away. What you saved before is safe; try again in a moment."
            return Failure(503, message, headers={"Retry-After": "5"})
    return Failure(500, "Something went wrong in Skillmix. The server's log has the details.")


def _explain_request(details: list[Any]) -> Failure:
    if any(detail["loc"][0] == "path" and detail["loc"][1].endswith("_id") for detail in details):
        return explain(HTTPException(404))
    if details[0]["type"] == "json_invalid":
        return explain(Invalid(f"This is not JSON: {details[0]['ctx']['error']}."))
    return explain(Invalid.of_details(detail | {"loc": detail["loc"][1:]} for detail in details))
