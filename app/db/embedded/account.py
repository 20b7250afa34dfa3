"""The account that Postgres runs under. It refuses root, so root borrows an unprivileged one."""

import os
import pwd
import subprocess
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from app.errors import Refusal


@dataclass(frozen=True)
class Account:
    uid: int
    gid: int

    @classmethod
    def for_cluster(cls, cluster: Path) -> "Account":
        if os.geteuid() != 0:
            return cls(os.geteuid(), os.getegid())
        if cluster.exists() and (found := cluster.stat()).st_uid != 0:
            return cls(found.st_uid, found.st_gid)
        for name in ("postgres", "nobody"):
            with suppress(KeyError):
                entry = pwd.getpwnam(name)
                return cls(entry.pw_uid, entry.pw_gid)
        raise Refusal(
            "Postgres does not run as root, and this machine has neither a `postgres` nor a "
            "`nobody` account. Run Skillmix as a normal user."
        )

    @property
    def is_borrowed(self) -> bool:
        return self.uid != os.geteuid()

    @property
    def switch(self) -> dict[str, Any]:
        """The arguments that make a subprocess run under this account."""
        return {"user": self.uid, "group": self.gid, "extra_groups": []} if self.is_borrowed else {}

    def reaches(self, path: Path) -> bool:
        if not self.is_borrowed:
            return True
        return subprocess.run(["/bin/test", "-x", path], cwd="/", **self.switch).returncode == 0

    def take(self, folder: Path) -> None:
        """Make the folder, with all that is in it, private to this account."""
        folder.mkdir(mode=0o700, exist_ok=True)
        if self.is_borrowed and folder.stat().st_uid != self.uid:
            for path in [*folder.rglob("*"), folder]:
                os.chown(path, self.uid, self.gid, follow_symlinks=False)
        folder.chmod(0o700)
