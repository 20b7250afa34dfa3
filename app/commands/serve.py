"""`skillmix serve`"""

from typing import Annotated

import typer


def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535)] = 8000,
    workers: Annotated[int, typer.Option(min=0, help="Solver workers to start.")] = 1,
    demo: Annotated[bool, typer.Option("--demo", help="Add three made-up teams.")] = False,
) -> None:
    """Migrate the database, then run the web server and the solver workers."""
    import subprocess
    import sys

    import uvicorn

    from app.config import load_settings
    from app.db.connect import open_database
    from app.main import create_app
    from app.services import first_start

    settings = load_settings()
    with open_database(settings) as database:
        with database.transaction() as db:
            welcome = first_start.prepare(db, demo=demo)
        address = (settings.public_url or f"http://{host}:{port}").rstrip("/")
        print(f"Skillmix is at {address}", flush=True)
        if welcome:
            print(f"Make the first account at {address}{welcome}", flush=True)
        children = [
            subprocess.Popen([sys.executable, "-m", "app", "worker"]) for _ in range(workers)
        ]
        try:
            uvicorn.run(create_app(settings, database), host=host, port=port, access_log=False)
        finally:
            for child in children:
                child.terminate()
