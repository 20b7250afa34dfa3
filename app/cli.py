"""The `skillmix` command."""

import typer
from pydantic import ValidationError

from app.commands import accounts, backup, check, mail, prepare, read, serve, solve, worker
from app.errors import Invalid, Refusal

commands = typer.Typer(
    help="Cross-training, staffing, rosters and daily allocation for multi-skilled teams.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
commands.command()(serve.serve)
commands.command()(worker.worker)
commands.command()(solve.solve)
commands.command()(check.check)
commands.command()(read.read)
commands.command()(prepare.prepare)
commands.command()(backup.backup)
commands.command()(backup.restore)

user = typer.Typer(help="Accounts.", no_args_is_help=True)
user.command("add")(accounts.add_user)
user.command("reset")(accounts.reset_user)
commands.add_typer(user, name="user")

token = typer.Typer(help="API tokens.", no_args_is_help=True)
token.command("add")(accounts.add_token)
commands.add_typer(token, name="token")

mails = typer.Typer(help="Mail through an SMTP server.", no_args_is_help=True)
mails.command("test")(mail.try_mail)
commands.add_typer(mails, name="mail")


def cli() -> None:
    """A refusal is printed without a trace, and exits with 2."""
    import app.garbage  # noqa: F401

    try:
        commands(prog_name="skillmix")
    except (Refusal, ValidationError) as error:
        typer.echo(
            str(Invalid.of(error) if isinstance(error, ValidationError) else error), err=True
        )
        raise SystemExit(2) from None
