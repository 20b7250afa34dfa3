"""A failed request, as a page or as a message over the page that sent it."""

from fastapi import Request, Response
from fastapi.responses import PlainTextResponse

from app.http.failures import Failure
from app.web.page import Page

_TITLES = {
    403: "That is not yours to do",
    404: "Not found",
    500: "Something went wrong",
    503: "The database is away",
}


def respond(request: Request, failure: Failure) -> Response:
    page = Page(request)
    if page.is_htmx:
        return PlainTextResponse(failure.message, failure.status, failure.headers)
    if failure.status == 401:
        wanted = page.here() if request.method == "GET" else "/"
        return page.redirect("/sign-in", next=None if wanted == "/" else wanted)
    title = _TITLES.get(failure.status, "That did not work")
    response = page.render("error.html", status=failure.status, title=title, failure=failure)
    response.headers.update(failure.headers)
    return response
