"""A running `skillmix serve` with its worker, and the system's Chromium."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright

from app.config import Settings
from app.db.session import Database
from app.main import create_app
from tests.world import new_database

ROOT = Path(__file__).parent.parent.parent
CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome")
PATIENCE = 120_000  # milliseconds; solvers give way to every other test that is running
expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def chromium_path():
    path = next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)
    if path is None:
        missing = pytest.fail if os.environ.get("SKILLMIX_REQUIRE_BROWSER") else pytest.skip
        missing("Chromium is not installed, so the browser tests did not run.")
    return path


@pytest.fixture(scope="package")
def chromium(chromium_path):
    """Not kept for the session: Playwright holds this thread's event loop while it runs."""
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path)


@pytest.fixture(scope="session")
def server(chromium_path, postgres):
    """Its address and its database."""
    url = new_database(postgres)
    with closing(socket.create_server(("127.0.0.1", 0))) as free:
        port = free.getsockname()[1]
    address = f"http://127.0.0.1:{port}"
    process = subprocess.Popen(
        [sys.executable, "-m", "app", "serve", "--port", str(port)],
        env=os.environ | {"SKILLMIX_DATABASE_URL": url},
        cwd=ROOT,
    )
    try:
        for _ in range(1200):
            assert process.poll() is None, "The server ended."
            with suppress(httpx.TransportError):
                httpx.get(f"{address}/healthz", trust_env=False)
                break
            time.sleep(0.1)
        with closing(Database(url)) as database:
            yield address, database
    finally:
        process.send_signal(signal.SIGINT)
        process.wait(60)


@pytest.fixture(scope="session")
def database(server):
    """The server's own. It is not emptied: each test has people and teams of its own."""
    return server[1]


@pytest.fixture(scope="session")
def app(database):
    return create_app(Settings(), database)


@pytest.fixture
def open_page(chromium, server):
    """Opens a browser tab, signed in as someone. An error in its console fails the test."""
    contexts, errors = [], []

    def note(message):
        # The browser logs each 4xx and each lost connection, which tests bring about on purpose.
        expected = (
            "status of 4",
            "ERR_INTERNET_DISCONNECTED",
            "htmx:sendError",
            "htmx:afterRequest",
        )
        if message.type == "error" and not any(part in message.text for part in expected):
            errors.append(message.text)

    def note_missing(response):
        if response.status == 404 and "/static/" in response.url:
            errors.append(response.url)

    def open_as(person=None, *, phone=False):
        size = {"width": 390, "height": 844} if phone else {"width": 1366, "height": 900}
        context = chromium.new_context(base_url=server[0], viewport=size)
        contexts.append(context)
        context.set_default_timeout(PATIENCE)
        if person:
            context.add_cookies(
                [{"name": "skillmix_session", "value": person.session, "url": server[0]}]
            )
        tab = context.new_page()
        tab.on("console", note)
        tab.on("response", note_missing)
        tab.on("pageerror", lambda error: errors.append(str(error)))
        return tab

    yield open_as
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def page(open_page, owner):
    return open_page(owner)
