"""`skillmix worker`"""


def worker() -> None:
    """Run one more solver worker, on this or another machine."""
    import asyncio
    from contextlib import suppress

    from app.config import load_settings
    from app.db.connect import open_database
    from app.jobs.worker import work

    with open_database(load_settings()) as database, suppress(KeyboardInterrupt):
        asyncio.run(work(database))
