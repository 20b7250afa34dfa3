"""Starting, sharing and stopping the embedded Postgres."""

import fcntl
import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil
from psycopg import pq

from app.db.embedded import keeper
from app.db.embedded.cluster import NAME, Cluster
from app.db.embedded.keeper import CONTROL, SERVER, USERS, is_held, locked
from app.errors import Refusal

_PATIENCE_SECONDS = 300  # recovery after a crash replays the write-ahead log
_POLL_SECONDS = 0.02
_LOG_BYTES = 10 * 2**20


class Server:
    def __init__(self, data_dir: Path) -> None:
        self.data_dir = data_dir
        self.cluster = Cluster(data_dir)
        self.log = data_dir / "postgres.log"

    @property
    def url(self) -> str:
        return f"postgresql://{NAME}@/{NAME}?host={self.cluster.run_dir}/socket&port=5432"

    @contextmanager
    def in_use(self) -> Iterator[str]:
        with ExitStack() as use:
            with self._explained():
                self.cluster.check_version()
                mode = 0o711 if self.cluster.account.is_borrowed else 0o700
                self.data_dir.mkdir(mode=mode, parents=True, exist_ok=True)
                with locked(self.data_dir / CONTROL):
                    use.callback(self._stop_if_unused)
                    use.enter_context(locked(self.data_dir / USERS, fcntl.LOCK_SH))
                    self._ensure_ready()
            yield self.url

    def revive(self) -> bool:
        with self._explained(), locked(self.data_dir / CONTROL):
            return not is_held(self.data_dir / SERVER) and self._ensure_ready()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise Refusal(
                f"The data folder {self.data_dir} cannot be used ({error}). Run Skillmix as "
                "the folder's owner, or name another folder in SKILLMIX_DATA_DIR."
            ) from error

    def _ensure_ready(self) -> bool:
        """Wait out a server that is starting or dying; say whether a new one was needed."""
        started = False
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while time.monotonic() < deadline:
            if is_held(self.data_dir / SERVER):
                if pq.PGconn.ping(self.url.encode()) == pq.Ping.OK:
                    return started
            elif started:
                break
            else:
                self._start()
                started = True
            time.sleep(_POLL_SECONDS)
        last_lines = "\n".join(self.log.read_text(errors="replace").splitlines()[-8:])
        raise Refusal(f"The embedded Postgres did not start. {self.log} ends with:\n{last_lines}")

    def _start(self) -> None:
        launch = self.cluster.prepare()
        if self._postmaster() is None:
            # After a power cut, the process number in this file may belong to anything.
            (self.cluster.folder / "postmaster.pid").unlink(missing_ok=True)
        self.log.touch(mode=0o600)
        with (
            locked(self.data_dir / SERVER) as lock,
            self.log.open("a" if self.log.stat().st_size < _LOG_BYTES else "w") as log,
        ):
            plan = json.dumps(launch | {"pass_fds": [lock]})
            script = [sys.executable, "-I", "-S", keeper.__file__]
            subprocess.run(
                [*script, self.data_dir, self.cluster.run_dir, plan],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                cwd="/",
                pass_fds=[lock],
                start_new_session=True,  # Ctrl-C in one user's terminal must not reach it
            )

    def _stop_if_unused(self) -> None:
        with suppress(FileNotFoundError), locked(self.data_dir / CONTROL):
            if is_held(self.data_dir / USERS) or not is_held(self.data_dir / SERVER):
                return
            if (pid := self._postmaster()) is not None:
                with suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGINT)  # Postgres's fast shutdown
                deadline = time.monotonic() + _PATIENCE_SECONDS
                while is_held(self.data_dir / SERVER) and time.monotonic() < deadline:
                    time.sleep(_POLL_SECONDS)

    def _postmaster(self) -> int | None:
        """The live Postgres that the cluster's own record names, if there is one."""
        with suppress(OSError, ValueError, psutil.Error):
            pid = int((self.cluster.folder / "postmaster.pid").read_text().partition("\n")[0])
            process = psutil.Process(pid)
            if process.name() == "postgres" and process.status() != psutil.STATUS_ZOMBIE:
                return pid
        return None
