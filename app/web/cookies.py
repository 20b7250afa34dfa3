"""Cookies: never readable by scripts, and over TLS bound to this very host."""

from fastapi import Request, Response

from app.http.dependencies import is_secure

SESSION = "session"
CSRF = "csrf"
NOTICE = "notice"


def _name(request: Request, name: str) -> str:
    return f"{'__Host-' if is_secure(request) else ''}skillmix_{name}"


def read(request: Request, name: str) -> str | None:
    return request.cookies.get(_name(request, name))


def write(request: Request, response: Response, name: str, value: str, seconds: float) -> None:
    response.set_cookie(
        _name(request, name),
        value,
        max_age=int(seconds),
        httponly=True,
        samesite="lax",
        secure=is_secure(request),
    )


def clear(request: Request, response: Response, name: str) -> None:
    write(request, response, name, "", 0)
