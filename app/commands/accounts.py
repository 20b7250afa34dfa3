"""`skillmix user` and `skillmix token`"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from sqlalchemy.orm import Session


@contextmanager
def _transaction() -> Iterator["Session"]:
    from app.config import load_settings
    from app.db.connect import open_database

    with open_database(load_settings()) as database, database.transaction() as db:
        yield db


def add_user(
    email: str,
    admin: Annotated[bool, typer.Option("--admin", help="May manage accounts.")] = False,
    password_stdin: Annotated[
        bool, typer.Option("--password-stdin", help="Read the password from standard input.")
    ] = False,
) -> None:
    """Create an account."""
    from app.services import accounts
    from app.services.passwords import NewPassword

    fields = accounts.AccountFields(email=email, is_admin=admin)
    if password_stdin:
        typed = sys.stdin.readline().rstrip("\r\n")
    else:
        typed = typer.prompt("Password", hide_input=True, confirmation_prompt=True)
    password = NewPassword(password=typed).password
    with _transaction() as db:
        accounts.create(db, fields, password)
    typer.echo(f"Made an account for {fields.email}.")


def reset_user(email: str) -> None:
    """Print a one-time link with which someone sets a new password."""
    from app.config import load_settings
    from app.services import accounts, links

    with _transaction() as db:
        path = links.for_password(db, accounts.named(db, email))
    typer.echo((load_settings().public_url or "http://127.0.0.1:8000").rstrip("/") + path)


def add_token(
    email: str,
    name: Annotated[str, typer.Option(help="What the token is for.")] = "Command line",
    days: Annotated[int | None, typer.Option(help="Days until it expires.")] = None,
) -> None:
    """Print a new API token."""
    from app.services import accounts, credentials

    fields = credentials.TokenFields(name=name, days=days)
    with _transaction() as db:
        user = accounts.named(db, email)
        _, secret = credentials.issue(db, user, "token", fields.name, fields.days)
    typer.echo(secret)
