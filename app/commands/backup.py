"""`skillmix backup` and `skillmix restore`"""

from pathlib import Path
from typing import Annotated

import typer


def backup(file: Annotated[Path, typer.Argument(dir_okay=False)]) -> None:
    """Write the whole database to a file. Skillmix may be running meanwhile."""
    from app.config import load_settings
    from app.db.backup import write_backup
    from app.db.connect import open_database

    with open_database(load_settings(), migrated=False) as database:
        manifest = write_backup(database, file)
    typer.echo(f"Wrote {manifest.summary} to {file}.")


def restore(
    file: Annotated[Path, typer.Argument(exists=True, dir_okay=False)],
    overwrite: Annotated[
        bool, typer.Option("--overwrite", "--force", help="Replace all that the database holds.")
    ] = False,
) -> None:
    """Fill the database from a backup, completely or not at all."""
    from app.config import load_settings
    from app.db.connect import open_database
    from app.db.restore import restore_backup

    with open_database(load_settings(), migrated=False) as database:
        manifest = restore_backup(database, file, overwrite=overwrite)
    typer.echo(f"Restored {manifest.summary} as of {manifest.made_at:%Y-%m-%d %H:%M} UTC.")
