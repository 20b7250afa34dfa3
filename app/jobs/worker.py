"""A worker: one long solve at a time, and beside it a lane for quick ones."""

import asyncio

from procrastinate import App, PsycopgConnector

from app.db.queue import LONG_LANE, QUICK_LANE, SOLVE_TASK
from app.db.session import Database
from app.jobs.attempt import solve_run


async def work(database: Database) -> None:
    app = App(connector=PsycopgConnector(conninfo=database.url, min_size=1, max_size=4))

    @app.task(name=SOLVE_TASK)
    def solve(run_id: int) -> None:
        solve_run(database, run_id)

    async with app.open_async():
        await asyncio.gather(
            *(
                app.run_worker_async(
                    queues=[lane], install_signal_handlers=False, delete_jobs="always"
                )
                for lane in (LONG_LANE, QUICK_LANE)
            )
        )
