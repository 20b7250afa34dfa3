"""Errors as RFC 9457 problem details."""

from http import HTTPStatus

from fastapi import Request, Response
from pydantic import BaseModel, Field

from app.http.failures import Failure

MEDIA_TYPE = "application/problem+json"


class FieldError(BaseModel):
    place: str = Field(examples=["workers[2].skills"])
    detail: str


class ProblemDetails(BaseModel):
    type: str = "about:blank"
    title: str
    status: int
    detail: str
    errors: list[FieldError] = []


def respond(_: Request, failure: Failure) -> Response:
    body = ProblemDetails(
        title=HTTPStatus(failure.status).phrase,
        status=failure.status,
        detail=_encodable(failure.message),
        errors=[
            FieldError(place=_encodable(fault.path), detail=_encodable(fault.message))
            for fault in failure.faults
        ],
    )
    challenge = {"WWW-Authenticate": "Bearer"} if failure.status == 401 else {}
    return Response(body.model_dump_json(), failure.status, failure.headers | challenge, MEDIA_TYPE)


def _encodable(text: str) -> str:
    """A message may quote the input, and JSON input can hold half of a surrogate pair."""
    return text.encode(errors="replace").decode()
