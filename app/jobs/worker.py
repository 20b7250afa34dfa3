"""A worker: one long solve at a time, and beside it a lane for quick ones."""

import asyncio
import logging
import os
import signal
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import psycopg
from procrastinate import App, JobContext, PsycopgConnector
from procrastinate.exceptions import ConnectorException
from procrastinate.manager import JobManager
from psycopg.conninfo import make_conninfo

from app.config import Settings
from app.db.queue import SOLVE_TASK
from app.db.queue_upkeep import LANES
from app.db.session import CONNECTION_OPTIONS, Database
from app.jobs import postman
from app.jobs.attempt import DATABASE_AWAY, Runner
from app.logs import cause_of, log
from app.services import attempts

_AWAY = (ConnectorException, psycopg.OperationalError, *DATABASE_AWAY)
_RECONNECT_SECONDS = 1
_LEAVING_SECONDS = 5
_POOL: dict[str, Any] = {"min_size": 1, "max_size": 2, "timeout": 3600}


async def work(database: Database, settings: Settings, alive_file: Path | None = None) -> None:
    """Until SIGINT or SIGTERM. Runs in progress are then handed back to the queue."""
    runner = Runner(database, settings, threading.Event())
    told_to_leave = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, told_to_leave.set)
    duties = [*(_serve_lane(runner, lane) for lane in LANES), _keep_up(runner, alive_file)]
    tasks = [asyncio.create_task(duty) for duty in (*duties, told_to_leave.wait())]
    if settings.smtp_host:  # a daemon, so that leaving never waits for a mail server
        needs = database, settings, runner.leaving
        threading.Thread(target=postman.serve, args=needs, daemon=True).start()
    log("worker started")
    ended, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    for task in tasks:
        task.cancel()
    runner.leaving.set()
    _, stuck = await asyncio.wait(tasks, timeout=_LEAVING_SECONDS)
    if stuck:  # waiting for a database that is away; its runs are recovered as if it had died
        os._exit(0)
    for task in ended:
        task.result()  # a duty ends only by a fault, which the supervisor should see


async def _serve_lane(runner: Runner, lane: str) -> None:
    """procrastinate stops when a query of its own fails, so it is started again and again."""

    def solve(context: JobContext, run_id: int) -> None:
        runner.run(run_id, context.job.id)

    url = make_conninfo(runner.database.url, **CONNECTION_OPTIONS)
    while not runner.leaving.is_set():
        app = App(
            connector=PsycopgConnector(conninfo=url, connection_class=_PatientConnection, **_POOL)
        )
        app.job_manager = _PersistentManager(app.connector)
        app.task(name=SOLVE_TASK, pass_context=True)(solve)
        try:
            async with app.open_async():
                await app.run_worker_async(
                    queues=[lane],
                    install_signal_handlers=False,
                    delete_jobs="always",
                    fetch_job_polling_interval=runner.settings.heartbeat_seconds,
                    update_heartbeat_interval=runner.settings.heartbeat_seconds,
                    stalled_worker_timeout=3600,  # only tidies its list; `recover` acts sooner
                )
        except _AWAY as error:
            log("lane restarted", logging.WARNING, lane=lane, cause=cause_of(error))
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
        except _AWAY as error:
            if not was_away:
                log("database away", logging.WARNING, cause=cause_of(error))
            was_away = True
        await asyncio.sleep(runner.settings.heartbeat_seconds)


class _PersistentManager(JobManager):
    """procrastinate stops watching its side tasks once the first has ended, which the one for
    periodic jobs does at once. A heartbeat or a listener that failed would stay dead unnoticed."""

    _beating = True

    async def update_heartbeat(self, worker_id: int) -> None:
        try:
            await super().update_heartbeat(worker_id)
        except _AWAY as error:
            if self._beating:
                log("heartbeat failed", logging.WARNING, cause=cause_of(error))
            self._beating = False
        else:
            if not self._beating:
                log("heartbeat resumed", logging.WARNING)
            self._beating = True

    async def listen_for_jobs(self, **options: Any) -> None:
        while True:
            try:
                return await super().listen_for_jobs(**options)
            except _AWAY as error:
                log("listener restarted", logging.WARNING, cause=cause_of(error))
            await asyncio.sleep(_RECONNECT_SECONDS)


class _PatientConnection(psycopg.AsyncConnection[Any]):
    """Waits for Postgres to come back. The pool's own retries grow too far apart for heartbeats."""

    @classmethod
    async def connect(cls, *arguments: Any, **options: Any) -> Self:
        while True:
            with suppress(psycopg.OperationalError):
                return await super().connect(*arguments, **options)
            await asyncio.sleep(_RECONNECT_SECONDS)
