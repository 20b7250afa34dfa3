"""`python -m app` is the `skillmix` command."""

from app.cli import cli

cli()
