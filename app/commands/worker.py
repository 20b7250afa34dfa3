"""`skillmix worker`"""

from pathlib import Path
from typing import Annotated

import typer


def worker(
    alive_file: Annotated[
        Path | None, typer.Option(help="A file to touch every few seconds while all is well.")
    ] = None,
    supervised: Annotated[bool, typer.Option("--supervised", hidden=True)] = False,
) -> None:
    """Run one more solver worker, on this or another machine."""
    from app.jobs.solver_process import await_template, start_template

    start_template()  # it loads the solvers while this process loads the rest

    import asyncio

    from app import logs
    from app.config import load_settings
    from app.db.connect import open_database
    from app.jobs.supervisor import leave_with_supervisor, supervising
    from app.jobs.worker import work

    settings = load_settings()
    logs.configure(settings.log_format)
    if supervised:
        leave_with_supervisor()
    with open_database(settings) as database, supervising(settings, workers=0):
        await_template()
        asyncio.run(work(database, settings, alive_file))
