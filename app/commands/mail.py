"""`skillmix mail`"""

import typer

from app.errors import Refusal


def try_mail(address: str) -> None:
    """Send one mail now, and say what the mail server answers."""
    from app.config import load_settings
    from app.jobs import smtp
    from app.logs import cause_of
    from app.services.accounts import AccountFields
    from app.services.mail import Letter

    settings, to = load_settings(), AccountFields(email=address).email
    if not settings.smtp_host:
        raise Refusal("Mail is off. Name a mail server in SKILLMIX_SMTP_HOST.")
    try:
        with smtp.connected(settings) as server:
            smtp.send(server, settings, Letter(to, "Skillmix can send mail", "This was a test."))
    except (OSError, smtp.Refused) as error:
        raise Refusal(f"The mail was not sent. {cause_of(error)}") from error
    typer.echo(f"{settings.smtp_host} has taken a mail for {to}.")
