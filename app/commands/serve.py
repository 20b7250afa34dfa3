"""`skillmix serve`"""

import gc
import signal
import socket
from contextlib import suppress
from typing import Annotated

import typer

from app.errors import Refusal


def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    workers: Annotated[int, typer.Option(min=0, max=64, help="Solver workers to start.")] = 1,
    demo: Annotated[bool, typer.Option("--demo", help="Add three made-up teams.")] = False,
) -> None:
    """Migrate the database, then run the web server and the solver workers."""
    import uvicorn

    from app import logs
    from app.config import load_settings
    from app.db.connect import open_database
    from app.jobs.supervisor import supervising
    from app.main import create_app
    from app.services import first_start

    settings = load_settings()
    logs.configure(settings.log_format)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with (
        suppress(KeyboardInterrupt),
        _listen(host, port) as listener,
        open_database(settings) as database,
        supervising(settings, workers),
    ):
        with database.transaction() as db:
            welcome = first_start.prepare(db, demo=demo)
        application = create_app(settings, database)
        gc.freeze()  # full collections would pause requests to walk all that was just loaded
        address = (settings.public_url or _address(host, listener)).rstrip("/")
        typer.echo(f"Skillmix is at {address} (Ctrl-C stops it)")
        if welcome:
            typer.echo(f"Make the first account at {address}{welcome}")
        config = uvicorn.Config(
            application,
            log_config=None,
            access_log=False,
            server_header=False,
            timeout_keep_alive=75,  # longer than a proxy keeps an idle connection
            timeout_graceful_shutdown=5,
        )
        uvicorn.Server(config).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    """First of all, so that a port in use is refused before anything has been started."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        raise Refusal(
            f"Skillmix cannot listen on port {port} of {host}: {error.strerror}. If it is not "
            'running already, choose another with --port, as in make run ARGS="--port 8080".'
        ) from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or answers wait 40 ms
    return listener


def _address(host: str, listener: socket.socket) -> str:
    name = "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    return f"http://{name}:{listener.getsockname()[1]}"
