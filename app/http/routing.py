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
        self.routes = module.routes
        paths = (re.split(r"\{.*?\}", getattr(route, "path", "")) for route in module.routes)
        endings = ("[^/]+".join(map(re.escape, parts)) for parts in paths)
        self._could_match = re.compile(f"(?:{'|'.join(endings)})$").search

    def _get_routes_version(self, seen: set[int] | None = None) -> int:
        """FastAPI would walk every route on each request, to learn that none was added."""
        return 1

    def matches(self, scope: Scope) -> tuple[Match, Scope]:
        return super().matches(scope) if self._could_match(scope["path"]) else (Match.NONE, {})


def routers_of(package: str) -> list[APIRouter]:
    """The `router` of each module of the package.

    Include them in the application itself: FastAPI prepares every route anew for each router
    in between, which took a third of the time to start.
    """
    return [_Screened(module.router) for module in modules_of(package)]
