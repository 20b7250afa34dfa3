"""What a server does for an installation that is new."""

from sqlalchemy.orm import Session

from app.services import accounts, links


def prepare(db: Session, *, demo: bool) -> str | None:
    """Returns the path of the link that makes the first account, while there is none."""
    accounts.take_turn(db)
    return links.for_first_account(db)
