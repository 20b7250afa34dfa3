"""A Postgres from the system's packages, on a loopback port, as a company would provide one.

Its encoding, date style and time zone are awkward on purpose.
"""

import secrets
import socket
import subprocess
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

import psycopg

from app.db.embedded.account import Account


def system_programs():
    """The oldest supported version that is installed, which is furthest from the embedded one."""
    found = Path("/usr/lib/postgresql").glob("[1-9][0-9]/bin/postgres")
    return min((path.parent for path in found if int(path.parts[-3]) >= 15), default=None)


class OutsidePostgres:
    def __init__(self, programs, folder):
        self.programs, self.folder, self.data = programs, folder, folder / "data"
        self.account = Account.for_cluster(self.data)
        self.password = secrets.token_hex(8)
        with closing(socket.create_server(("127.0.0.1", 0))) as free:
            self.port = free.getsockname()[1]
        (folder / "password").write_text(self.password)
        self.account.take(folder)
        access = ["-U", "admin", "--pwfile=password", "--auth=scram-sha-256"]
        self._run("initdb", "--locale=C", "--no-sync", *access)

    def _run(self, program, *arguments):
        command = [self.programs / program, "-D", self.data, *arguments]
        options = {"cwd": self.folder, "capture_output": True, "check": True}
        subprocess.run(command, **options, **self.account.switch)

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -k '' -c DateStyle=German -c TimeZone=Asia/Tokyo"
        self._run("pg_ctl", "start", "-l", "log", "-o", options)

    def stop(self, mode="fast"):
        self._run("pg_ctl", "stop", "-m", mode)

    def new_database(self):
        """Its URL, for an owner who is no superuser."""
        name = f"company_{secrets.token_hex(4)}"
        server = f"{self.password}@127.0.0.1:{self.port}"
        with psycopg.connect(f"postgresql://admin:{server}/postgres", autocommit=True) as admin:
            admin.execute(f"CREATE ROLE {name} LOGIN PASSWORD '{self.password}'")
            admin.execute(f"CREATE DATABASE {name} OWNER {name}")
        return f"postgresql://{name}:{server}/{name}"


@contextmanager
def running(programs):
    with tempfile.TemporaryDirectory(prefix="skillmix-test-", dir="/tmp") as folder:
        server = OutsidePostgres(programs, Path(folder))
        server.start()
        try:
            yield server
        finally:
            server.stop("immediate")
