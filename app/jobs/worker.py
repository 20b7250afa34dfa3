"""A worker: one long solve at a time, and beside it a lane for quick ones."""

import asyncio
import logging
import signal
import threading
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import psycopg
from procrastinate import App, JobContext, PsycopgConnector
from procrastinate.connector import Notify
from procrastinate.exceptions import ConnectorException
from psycopg.conninfo import make_conninfo

from app.config import Settings
from app.db.queue import SOLVE_TASK
from app.db.queue_upkeep import LANES
from app.db.session import CONNECTION_OPTIONS, Database
from app.jobs.attempt import DATABASE_AWAY, Runner
from app.logs import log
from app.services import attempts

_AWAY = (ConnectorException, psycopg.OperationalError, *DATABASE_AWAY)
_RECONNECT_SECONDS = 1
_LEAVING_SECONDS = 5


async def work(database: Database, settings: Settings, alive_file: Path | None = None) -> None:
    """Until SIGINT or SIGTERM. Runs in progress are then handed back to the queue."""
    runner = Runner(database, settings, threading.Event())
    told_to_leave = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, told_to_leave.set)
    duties = [*(_serve_lane(runner, lane) for lane in LANES), _keep_up(runner, alive_file)]
    tasks = [asyncio.create_task(duty) for duty in (*duties, told_to_leave.wait())]
    log("worker started")
    ended, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    for task in tasks:
        task.cancel()
    runner.leaving.set()
    await asyncio.wait(tasks, timeout=_LEAVING_SECONDS)
    for task in ended:
        task.result()  # a duty ends only by a fault, which the supervisor should see


async def _serve_lane(runner: Runner, lane: str) -> None:
    """procrastinate gives up when Postgres stays away, so it is started again and again."""

    def solve(context: JobContext, run_id: int) -> None:
        runner.run(run_id, context.job.id)

    url = make_conninfo(runner.database.url, **CONNECTION_OPTIONS)
    while not runner.leaving.is_set():
        app = App(connector=_Connector(conninfo=url, min_size=1, max_size=2))
        app.task(name=SOLVE_TASK, pass_context=True)(solve)
        with suppress(*_AWAY):
            async with app.open_async():
                await app.run_worker_async(
                    queues=[lane],
                    install_signal_handlers=False,
                    delete_jobs="always",
                    fetch_job_polling_interval=runner.settings.heartbeat_seconds,
                    update_heartbeat_interval=runner.settings.heartbeat_seconds,
                    stalled_worker_timeout=3600,  # only tidies its list; `recover` acts sooner
                )
        await asyncio.sleep(_RECONNECT_SECONDS)


async def _keep_up(runner: Runner, alive_file: Path | None) -> None:
    def recover() -> None:
        with runner.database.transaction() as db:
            attempts.recover(db, runner.settings)

    was_away = False
    while True:
        try:
            await asyncio.to_thread(recover)
            was_away = False
            if alive_file:
                alive_file.touch()
        except _AWAY:
            if not was_away:
                log("database away", logging.WARNING)
            was_away = True
        await asyncio.sleep(runner.settings.heartbeat_seconds)


class _Connector(PsycopgConnector):
    async def listen_notify(self, on_notification: Notify, channels: Iterable[str]) -> None:
        """Outlasts a restart of Postgres, which would otherwise end the lane's heartbeat."""
        while True:
            with suppress(*_AWAY):
                await super().listen_notify(on_notification, channels)
            await asyncio.sleep(_RECONNECT_SECONDS)
