"""The Jinja environment. Every template has `page`, `icon`, and `ui`, `forms` and `results`."""

from contextvars import ContextVar
from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from jinja2_fragments import render_block

from app import resources, words
from app.problems.dates import WEEKDAYS
from app.services.question import questions
from app.services.skills import LEVEL_NAMES
from app.services.workplaces import WORKPLACES
from app.web import formats, labels
from app.web.day_charts import day_charts

_page: ContextVar[Any] = ContextVar("page")
_WORDS: tuple[str, ...] = (
    "number",
    "percent",
    "counted",
    "people",
    "hours",
    "money",
    "day",
    "short_day",
    "day_and_month",
    "redated",
    "listed",
    "signed",
)


@cache
def environment() -> Environment:
    jinja = Environment(
        loader=FileSystemLoader(resources.folder("templates")),
        autoescape=True,
        auto_reload=False,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    jinja.filters |= {name: getattr(words, name) for name in _WORDS}
    jinja.filters["moment"] = formats.moment
    jinja.filters["zip"] = zip
    jinja.policies["json.dumps_kwargs"] = {"sort_keys": False}
    jinja.globals |= {
        "icon": formats.icon,
        "input_id": formats.input_id,
        "this_page": _page.get,  # for macros, which do not see their caller's variables
        "day_charts": day_charts,
        "labels": labels,
        "LABELS": labels.LABELS,
        "CHOICES": labels.CHOICES,
        "WEEKDAYS": WEEKDAYS,
        "LEVEL_NAMES": LEVEL_NAMES,
        "WORKPLACES": WORKPLACES,
        "QUESTIONS": questions(),
    }
    for name in ("ui", "forms", "results"):  # each may use those before it
        jinja.globals[name] = jinja.get_template(f"components/{name}.html").module
    return jinja


def render(page: object, template: str, block: str | None, context: dict[str, Any]) -> str:
    _page.set(page)
    if block is not None:
        return render_block(environment(), template, block, page=page, **context)
    return environment().get_template(template).render(page=page, **context)
