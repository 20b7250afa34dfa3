"""Emptying the outbox, beside a worker's lanes. No transaction is open while a server is asked."""

import logging
import threading
import time
from contextlib import ExitStack
from datetime import timedelta

from app.config import Settings
from app.db.session import Database
from app.jobs import smtp
from app.jobs.attempt import DATABASE_AWAY
from app.logs import cause_of, log
from app.services import links, mail, notices
from app.services.mail import Letter

_LONGEST_PAUSE_SECONDS = 300
_LOOK_AHEAD_SECONDS = 3600
_AFTER_A_REFUSAL = timedelta(minutes=15)


def serve(database: Database, settings: Settings, leaving: threading.Event) -> None:
    """The pause between rounds doubles for as long as they fail."""
    pause, look_ahead_at = settings.heartbeat_seconds, 0.0
    while not leaving.wait(pause):
        pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)
        try:
            if time.monotonic() >= look_ahead_at:
                look_ahead_at = time.monotonic() + _LOOK_AHEAD_SECONDS
                look_ahead(database)
            deliver(database, settings)
            pause = settings.heartbeat_seconds
        except (OSError, *DATABASE_AWAY) as error:
            log("mail must wait", logging.WARNING, cause=cause_of(error))
        except Exception:
            log("mail broke", logging.ERROR)


def look_ahead(database: Database) -> None:
    with database.transaction() as db:
        if lost := mail.give_up_old(db):
            log("mail given up", logging.WARNING, count=lost)
        notices.of_lapsing_certificates(db)


def deliver(database: Database, settings: Settings) -> None:
    """Send all that is due, over one connection."""
    with ExitStack() as stack:
        server = None
        while taken := _take(database, settings):
            mail_id, letter = taken
            again_in: timedelta | None = timedelta()
            try:
                server = server or stack.enter_context(smtp.connected(settings))
                smtp.send(server, settings, letter)
                again_in = None
            except smtp.Refused as refusal:
                log("mail refused", logging.WARNING, mail_id=mail_id, cause=str(refusal))
                again_in = None if refusal.for_good else _AFTER_A_REFUSAL
            finally:
                with database.transaction() as db:
                    if again_in is None:
                        mail.remove(db, mail_id)
                    else:
                        mail.put_off(db, mail_id, again_in)


def _take(database: Database, settings: Settings) -> tuple[int, Letter] | None:
    with database.transaction() as db:
        while waiting := mail.take(db):
            user = waiting.user
            if user.is_active and (path := waiting.path or links.another(db, user)):
                address = (settings.public_url or "").rstrip("/") + path
                body = f"{waiting.body}\n\n{address}\n"
                return waiting.id, Letter(user.email, waiting.subject, body)
            db.delete(waiting)
    return None
