"""What the code offers to programs, as plain data, and what a later version has taken from it.

An offer is a flat dict from a place, such as a parameter or a field, to what is promised there.
"""

import ast
import importlib
import inspect
import pkgutil

import typer
from pydantic import BaseModel

from app.cli import commands
from app.config import Settings
from app.problems.kinds import KINDS
from tests.released.answers import routes

WHOLE = (
    "skillmix",
    "app.cli",
    "app.config",
    "app.forecast",
    "app.main",
    "app.problems.kinds",
    "app.services",
    "app.sheets.reader",
    "app.solvers.dispatch",
    "app.solvers.stop",
)
"""With `app.problems` for its document and result classes, this is the list in docs/python.md."""
PLAIN = (str, int, float, bool, type(None))


def _modules(name):
    module = importlib.import_module(name)
    yield module
    for child in pkgutil.iter_modules(getattr(module, "__path__", [])):
        yield from _modules(f"{name}.{child.name}")


def _own_names(module):
    names = set(getattr(module, "__all__", ()))
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = getattr(node, "targets", None) or [node.target]
            names |= {n.id for t in targets for n in ast.walk(t) if isinstance(n, ast.Name)}
    return sorted(name for name in names if not name.startswith("_"))


def _models_within(model, found):
    """The classes that a document or a result is made of, and their bases."""

    def visit(hint):
        if inspect.isclass(hint) and issubclass(hint, BaseModel):
            _models_within(hint, found)
        for part in getattr(hint, "__args__", ()):
            visit(part)

    if model not in found:
        found.add(model)
        for hint in (*model.__bases__, *(f.annotation for f in model.model_fields.values())):
            visit(hint)
    return found


def _parameters(function):
    """As in a `def`, without types. A default that is not a plain value is `...`."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    marks = {"KEYWORD_ONLY": ":", "VAR_POSITIONAL": "*", "VAR_KEYWORD": "**"}
    return [
        marks.get(p.kind.name, "")
        + p.name
        + (
            ""
            if p.default is p.empty
            else f"={p.default!r}"
            if type(p.default) in PLAIN
            else "=..."
        )
        for p in parameters
    ]


def _members(cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith("app.")]
    names = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    return sorted(name for name in names if not name.startswith(("_", "model_")))


def _described(place, value):
    """A name, and a class's members: the parameters of what is called, and else None."""
    ours = inspect.isclass(value) and value.__module__.startswith("app.")
    yield place, _parameters(value) if ours or inspect.isfunction(value) else None
    for name in _members(value) if ours else ():
        member = inspect.getattr_static(value, name, None)
        is_method = inspect.isfunction(member) or isinstance(member, classmethod | staticmethod)
        yield f"{place}.{name}", _parameters(getattr(value, name)) if is_method else None


def python_names():
    models = set()
    for kind in KINDS.values():
        _models_within(kind.problem, models)
        _models_within(kind.result, models)
    offer = {}
    for package in (*WHOLE, "app.problems"):
        for module in _modules(package):
            for name in _own_names(module):
                value = getattr(module, name)
                if package in WHOLE or (inspect.isclass(value) and value in models):
                    offer.update(_described(f"{module.__name__}:{name}", value))
    return offer


def python_names_at(places):
    """Those of the places that can be imported today, wherever they are defined."""
    offer = {}
    for place in places:
        module, _, name = place.partition(":")
        if "." not in name:
            try:
                offer.update(_described(place, getattr(importlib.import_module(module), name)))
            except (ModuleNotFoundError, AttributeError):
                continue
    return offer


def call_breaks(old, new):
    """Why a call that fitted the old parameters may no longer mean the same.

    A default may become None, for "as the team is set up": the other tests hold old teams' answers.
    """
    by_name = {p.lstrip(":").partition("=")[0]: p for p in new}
    for index, parameter in enumerate(old):
        name, _, default = parameter.lstrip(":").partition("=")
        if (now := by_name.pop(name, None)) is None:
            yield f"{name} is gone"
        elif parameter[0] not in ":*" and (new.index(now) != index or now[0] == ":"):
            yield f"{name} has moved"
        elif default and now.partition("=")[2] not in (default, "None"):
            yield f"{parameter} is now {now}"
    yield from (f"{p} is now needed" for p in by_name.values() if "=" not in p and p[0] != "*")


def command_lines():
    """Arguments in their order, and then each spelling of each flag."""

    def walk(place, command):
        parameters = []
        for p in sorted(command.params, key=lambda p: p.param_type_name):
            default = (
                "" if p.required else f"={p.default!r}" if type(p.default) in PLAIN else "=..."
            )
            mark = ":" if p.param_type_name == "option" else ""
            parameters += [f"{mark}{flag}{default}" for flag in (*p.opts, *p.secondary_opts)]
        yield place, parameters
        for name, child in getattr(command, "commands", {}).items():
            yield from walk(f"{place} {name}", child)

    return dict(walk("skillmix", typer.main.get_command(commands)))


def settings():
    """Each environment variable's default."""
    prefix = Settings.model_config["env_prefix"]
    return {f"{prefix}{n}".upper(): field.default for n, field in Settings.model_fields.items()}


def current(app):
    return {
        "routes": routes(app),
        "commands": command_lines(),
        "settings": settings(),
        "python": python_names(),
        "openapi": app.openapi(),
        "kinds": kind_schemas(),
    }


def kind_schemas():
    return {
        name: {
            "document": kind.problem.model_json_schema(),
            "result": kind.result.model_json_schema(mode="serialization"),
        }
        for name, kind in KINDS.items()
    }
