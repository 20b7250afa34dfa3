"""Template filters that need the viewer's context or produce markup. Plain ones: app.words."""

from datetime import datetime
from functools import cache
from urllib.parse import quote
from zoneinfo import ZoneInfo

from markupsafe import Markup

from app import resources, words


def moment(value: datetime, timezone: str = "UTC") -> str:
    local = value.astimezone(ZoneInfo(timezone))
    return f"{words.day(local.date())}, {local:%H:%M}{' UTC' if timezone == 'UTC' else ''}"


def input_id(name: str) -> str:
    return "f-" + quote(name, safe="").replace("%", "_").replace(".", "-")


@cache
def icon(name: str) -> Markup:
    """A Tabler icon from static/vendor/tabler-icons, as decoration beside text."""
    source = (resources.folder("static") / "vendor" / "tabler-icons" / f"{name}.svg").read_text()
    shapes = " ".join(source[source.index(">") + 1 :].split())
    return Markup(f'<svg class="icon" viewBox="0 0 24 24" aria-hidden="true">{shapes}')
