"""Finding the parts that plug in by being there: a page, a resource, a question, a table."""

from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType


def modules_of(package: str) -> list[ModuleType]:
    found = iter_modules(import_module(package).__path__, prefix=f"{package}.")
    return [import_module(module.name) for module in found]
