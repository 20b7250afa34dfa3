"""The OpenAPI description, with errors as they really are sent."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi

from app.api.problem_details import MEDIA_TYPE, ProblemDetails

_REFERENCE = "#/components/schemas/{model}"
_ABOUT = (
    "Make a token on your account page, or with `skillmix token add EMAIL`, and send it as "
    "`Authorization: Bearer TOKEN`. Lists take `limit` and `offset`."
)


class DescribedApp(FastAPI):
    def openapi(self) -> dict[str, Any]:
        if self.openapi_schema is None:
            described = get_openapi(
                title="Skillmix", version="1", description=_ABOUT, routes=self.routes
            )
            _describe_errors(described)
            self.openapi_schema = described
        return self.openapi_schema


def _describe_errors(described: dict[str, Any]) -> None:
    schemas = described["components"]["schemas"]
    details = ProblemDetails.model_json_schema(ref_template=_REFERENCE)
    schemas |= details.pop("$defs") | {"ProblemDetails": details}
    for unused in ("HTTPValidationError", "ValidationError"):
        schemas.pop(unused, None)
    content = {MEDIA_TYPE: {"schema": {"$ref": _REFERENCE.format(model="ProblemDetails")}}}
    for path, operations in described["paths"].items():
        for operation in operations.values() if path.startswith("/api/") else ():
            operation["responses"].pop("422", None)
            operation["responses"] |= {
                "4XX": {"description": "Refused, with the cause", "content": content},
                "503": {"description": "The database is away", "content": content},
            }
