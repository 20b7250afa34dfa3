"""What a server does for an installation that is new."""

from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from app.db.models.accounts import User
from app.db.models.teams import Team
from app.services import accounts, links
from app.services.samples import adding as samples


def prepare(db: Session, *, demo: bool) -> str | None:
    """Returns the path of the link that makes the first account, while there is none.

    Samples are added only where there is no team at all, so that deleted ones stay deleted.
    """
    accounts.take_turn(db)
    if demo and not db.scalar(select(exists().select_from(Team))):
        samples.add(db, db.scalar(select(User).order_by(~User.is_admin, User.id).limit(1)))
    return links.for_first_account(db)
