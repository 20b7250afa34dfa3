"""One attempt at a run: start the solver process, pass on its progress, store its result."""

import json
import subprocess
import sys
import threading

from app.db.base import Json
from app.db.models.runs import RunState
from app.db.session import Database
from app.services import attempts

_POLL_SECONDS = 0.3


def solve_run(database: Database, run_id: int) -> None:
    with database.transaction() as db:
        attempt = attempts.begin(db, run_id)
    if attempt is None:
        return
    said: Json = {}
    stopped = False
    command = [sys.executable, "-m", "app.jobs.child"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as child:
        assert child.stdin is not None
        child.stdin.write(json.dumps(attempt.problem) + "\n")
        child.stdin.flush()
        listener = threading.Thread(target=_listen, args=(child, said))
        listener.start()
        while listener.is_alive():
            with database.transaction() as db:
                if not attempts.report(db, attempt, said.get("progress")):
                    stopped = True
                    child.stdin.close()
            listener.join(_POLL_SECONDS)
    result = said.get("result")
    state: RunState = "cancelled" if stopped else "done" if result else "failed"
    error = said.get("error", "The solver ended without an answer.") if state == "failed" else None
    with database.transaction() as db:
        attempts.finish(db, attempt, state, result, error)


def _listen(child: subprocess.Popen[str], said: Json) -> None:
    for line in child.stdout or ():
        said.update(json.loads(line))
