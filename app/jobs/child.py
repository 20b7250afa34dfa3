"""The solver process. In: a problem as one line of JSON; closing the input asks it to stop.

Out: lines of JSON, each with one of `progress`, `result` or `error`.
"""

import json
import os
import sys
import threading
import traceback

from app.errors import Refusal
from app.problems.kinds import parse_problem
from app.solvers.dispatch import solve
from app.solvers.stop import Stop


def main() -> None:
    channel = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # whatever a library prints must not land among the messages

    def send(**message: object) -> None:
        channel.write(json.dumps(message) + "\n")
        channel.flush()

    def stop_on_close() -> None:
        while os.read(0, 1024):
            pass
        stop.request()

    try:
        problem = parse_problem(json.loads(sys.stdin.readline()))
        stop = Stop(problem.time_limit)
        threading.Thread(target=stop_on_close, daemon=True).start()
        result = solve(problem, stop, lambda progress: send(progress=progress.model_dump()))
        send(result=result.model_dump(mode="json"))
    except Refusal as refusal:
        send(error=str(refusal))
    except Exception as error:
        traceback.print_exc()
        send(error=f"The solver failed: {type(error).__name__}: {error}")


if __name__ == "__main__":
    main()
