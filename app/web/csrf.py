"""Refusing forms that another site made the browser send.

The token lives in a cookie of its own, not in the session, so a form that was being filled in when
the session ended can still be sent after signing in again.
"""

import secrets

from fastapi import Request

from app import limits
from app.errors import Forbidden
from app.web import cookies

FIELD = "csrf_token"
HEADER = "X-CSRF-Token"
_MOST_FIELDS = 50_000


async def require_own_form(request: Request) -> None:
    if request.method in ("GET", "HEAD"):
        return
    form = await request.form(max_fields=_MOST_FIELDS, max_part_size=limits.UPLOAD_BYTES)
    sent = str(request.headers.get(HEADER) or form.get(FIELD) or "")
    expected = cookies.read(request, cookies.CSRF)
    foreign = request.headers.get("sec-fetch-site") in ("cross-site", "same-site")
    if foreign or not expected or not secrets.compare_digest(sent.encode(), expected.encode()):
        raise Forbidden(
            "This form did not come from a Skillmix page. Reload the page and try again."
        )
