"""The Postgres that comes with Skillmix, shared by every command that names the same data folder.

It starts with its first user and stops with its last, even if that one is killed.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import platformdirs

from app.errors import Refusal

if TYPE_CHECKING:
    from app.db.embedded.server import Server


def default_data_dir() -> Path:
    if sys.platform == "linux" and os.geteuid() == 0:
        return Path("/var/lib/skillmix")
    return platformdirs.user_data_path("skillmix", appauthor=False)


@contextmanager
def running(data_dir: Path) -> Iterator[str]:
    """The libpq URL of the `skillmix` database. It stays the same across `revive`."""
    with _server(data_dir).in_use() as url:
        yield url


def revive(data_dir: Path) -> bool:
    """Inside `running`: start Postgres again if it has died, and say whether it had."""
    return _server(data_dir).revive()


def _server(data_dir: Path) -> "Server":
    if sys.platform == "win32":
        raise Refusal(
            "The embedded Postgres does not run on Windows. Start Skillmix with "
            "`docker compose up`, or name an outside Postgres in SKILLMIX_DATABASE_URL."
        )
    from app.db.embedded.server import Server  # needs fcntl and pwd, which Windows lacks

    return Server(data_dir.expanduser().resolve())
