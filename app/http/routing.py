"""Gathering a package's routes so that a request is not tried against each of them."""

import re

from fastapi import APIRouter
from starlette.routing import Match
from starlette.types import Scope

from app.discovery import modules_of


class _Screened(APIRouter):
    """One pattern rules out a whole module. Trying every route took half of a small page's time."""

    def __init__(self, module: APIRouter) -> None:
        super().__init__()
        self.include_router(module)
        paths = (re.split(r"\{.*?\}", getattr(route, "path", "")) for route in module.routes)
        endings = ("[^/]+".join(map(re.escape, parts)) for parts in paths)
        self._could_match = re.compile(f"(?:{'|'.join(endings)})$").search

    def matches(self, scope: Scope) -> tuple[Match, Scope]:
        return super().matches(scope) if self._could_match(scope["path"]) else (Match.NONE, {})


def gather(router: APIRouter, package: str) -> APIRouter:
    """Add the `router` of each module of the package."""
    for module in modules_of(package):
        router.include_router(_Screened(module.router))
    return router
