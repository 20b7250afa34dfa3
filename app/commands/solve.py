"""`skillmix solve`"""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf
from pathlib import Path
from typing import Annotated

import typer

from app.commands.files import read_document


def solve(
    file: Annotated[Path, typer.Argument(help="A problem document; - for standard input.")],
    time_limit: Annotated[float | None, typer.Option(help="Seconds.")] = None,
) -> None:
    """Solve one problem document, without a database. Ctrl-C keeps the best answer so far."""
    from app.problems.kinds import parse_problem
    from app.solvers import dispatch
    from app.solvers.stop import Stop

    document = read_document(file)
    if time_limit is not None and isinstance(document, dict):
        document["time_limit"] = time_limit
    problem = parse_problem(document)

    stop = Stop(inf)  # the time limit starts once the solver is loaded

    def stop_once(*_: object) -> None:
        stop.request()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    signal.signal(signal.SIGINT, stop_once)
    with _stdout_kept_clear():
        result = dispatch.solve(problem, stop, lambda step: typer.echo(step.message, err=True))
    typer.echo(result.model_dump_json(indent=2).encode())
    raise typer.Exit(0 if result.has_answer else 1)


@contextmanager
def _stdout_kept_clear() -> Iterator[None]:
    """Native solvers write their warnings straight to descriptor 1, where the JSON is to go."""
    stdout = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        os.dup2(stdout, 1)
        os.close(stdout)
