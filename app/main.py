"""The web application: pages, the API and static files over one database."""

import asyncio

from fastapi import FastAPI, Request, Response

from app import resources
from app.api import description, problem_details
from app.api.router import add_api
from app.config import Settings
from app.db.session import CONNECTIONS, Database
from app.http import failures, health
from app.http.guards import Guards
from app.http.request_log import RequestLog
from app.http.static_files import CompressedFiles
from app.web import error_page
from app.web.router import add_pages


def create_app(settings: Settings, database: Database) -> FastAPI:
    app = description.DescribedApp(docs_url=None, redoc_url=None)
    app.state.settings = settings
    app.state.database = database
    app.state.connections = asyncio.Semaphore(CONNECTIONS - 2)  # the rest serve health checks

    app.mount("/static", CompressedFiles(directory=resources.folder("static")))
    app.include_router(health.router)
    add_api(app)
    add_pages(app)
    app.add_middleware(Guards)
    app.add_middleware(RequestLog)
    for kind in (*failures.EXPECTED, Exception):
        app.add_exception_handler(kind, _answer_failure)
    return app


def _answer_failure(request: Request, error: Exception) -> Response:
    respond = problem_details if request.url.path.startswith("/api/") else error_page
    response: Response = respond.respond(request, failures.explain(error))
    return response
