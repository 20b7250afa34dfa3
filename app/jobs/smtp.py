"""Handing letters to the mail server."""

import smtplib
import ssl
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from email.header import Header
from email.mime.text import MIMEText
from email.utils import formataddr, formatdate, make_msgid, parseaddr

from app.config import Settings
from app.services.mail import Letter

_PORTS = {"starttls": 587, "tls": 465, "none": 25}
_SECONDS = 30


class Refused(Exception):
    """The server works, and would not take this letter."""

    def __init__(self, code: int) -> None:
        super().__init__(f"The mail server refused the letter with {code}.")
        self.for_good = code >= 500


@contextmanager
def connected(settings: Settings) -> Iterator[smtplib.SMTP]:
    """Every fault of the server, here and in `send`, is an OSError."""
    security = settings.smtp_security
    place = settings.smtp_host or "", settings.smtp_port or _PORTS[security]
    if security == "tls":
        server: smtplib.SMTP = smtplib.SMTP_SSL(
            *place, timeout=_SECONDS, context=ssl.create_default_context()
        )
    else:
        server = smtplib.SMTP(*place, timeout=_SECONDS)
    with closing(server):
        if security == "starttls":
            server.starttls(context=ssl.create_default_context())
        if settings.smtp_user and settings.smtp_password:
            server.login(settings.smtp_user, settings.smtp_password.get_secret_value())
        yield server
        with suppress(OSError):
            server.quit()


def send(server: smtplib.SMTP, settings: Settings, letter: Letter) -> None:
    sender, to = settings.mail_from or "", _plain_address(letter.to)
    message = MIMEText(letter.body, "plain", "utf-8")
    # Always encoded. `EmailMessage` would decode a name that looks like an encoded word.
    subject = Header(" ".join(letter.subject.split()), "utf-8", header_name="Subject")
    message["Subject"] = subject.encode()
    message["From"], message["To"] = formataddr(("Skillmix", sender)), to
    message["Date"] = formatdate(usegmt=True)
    message["Message-ID"] = make_msgid(domain=sender.rpartition("@")[2])
    message["Auto-Submitted"] = "auto-generated"
    try:
        server.sendmail(sender, [to], message.as_string())
    except smtplib.SMTPRecipientsRefused as error:
        raise Refused(error.recipients[to][0]) from None
    except smtplib.SMTPDataError as error:
        raise Refused(error.smtp_code) from None


def _plain_address(address: str) -> str:
    """One that no server could read as another address, or as several."""
    name, _, domain = address.rpartition("@")
    with suppress(UnicodeError):
        plain = f"{name}@{domain.encode('idna').decode()}"
        if plain.isascii() and parseaddr(plain) == ("", plain):
            return plain
    raise Refused(553)
