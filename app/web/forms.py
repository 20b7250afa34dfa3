"""HTML forms: read into Pydantic models, and shown again as typed when refused.

An input's name is the path of its field: `name`, `hours.Sewing`, `level_productivity.2`. A name
that starts with % holds a percentage of what the model holds as a fraction.
"""

import re
from collections.abc import Mapping
from types import NoneType, TracebackType, UnionType
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin

from fastapi import Depends, Request
from pydantic import BaseModel, ValidationError
from starlette.datastructures import FormData

from app.errors import Conflict, Invalid, TooLarge, TooMany
from app.http.dependencies import Db
from app.services.editing import Overtaken

Model = TypeVar("Model", bound=BaseModel)
_ABSENT = object()
_MOST_FIELDS = 4_000
"""A typed-in week of the most shifts has 3,500."""


class Form:
    def __init__(self, initial: object = None, *, sent: FormData | None = None) -> None:
        """`initial` is a row, a model or a mapping, with the values to show."""
        self._initial = initial
        self.sent = sent
        self.errors: dict[str, str] = {}
        """By path; the empty path is the form as a whole."""
        self.version: int | None = None
        """After a conflict: the version that saving again would replace."""
        self._shown: set[str] = set()

    @staticmethod
    def of_defaults(model: type[BaseModel]) -> "Form":
        return Form(model.model_construct())

    def value(self, name: str) -> str:
        """The text for an input."""
        if self.sent is not None:
            return str(self.sent.get(name, ""))
        value = _follow(self._initial, name.removeprefix("%"))
        if isinstance(value, bool):
            return "true" if value else ""
        if isinstance(value, int | float):
            return f"{value * (100 if name.startswith('%') else 1):.12g}"
        return "" if value is None else str(value)

    def values(self, name: str) -> list[str]:
        """For checkboxes that share a name."""
        given = _follow(self._initial, name) if self.sent is None else self.sent.getlist(name)
        return [str(value) for value in given or ()]

    def error(self, name: str) -> str | None:
        path = name.removeprefix("%")
        self._shown.add(path)
        message = self.errors.get(path)
        if (
            message
            and name.startswith("%")
            and re.match(r"Enter (a number (above|below) )?\d", message)
        ):
            return re.sub(r"\d+(\.\d+)?", lambda bound: f"{float(bound[0]) * 100:g}%", message)
        return message

    def other_errors(self) -> list[str]:
        """Those that no input has shown. Call it after the inputs."""
        rest = ((path, text) for path, text in self.errors.items() if path not in self._shown)
        return [
            f"{path.replace('_', ' ').capitalize()}: {text}" if path else text
            for path, text in rest
        ]

    def parse(self, model: type[Model], **given: Any) -> Model:
        """Raises Invalid. A blank is null where the field allows that, and else its default."""
        data = self._fields(model, "") | given
        try:
            return model.model_validate(data, strict=False)
        except ValidationError as error:
            raise Invalid.of(error) from error

    def _fields(self, model: type[BaseModel], prefix: str) -> dict[str, Any]:
        read = ((n, self._read(prefix + n, f.annotation)) for n, f in model.model_fields.items())
        return {name: value for name, value in read if value is not _ABSENT}

    def _read(self, path: str, annotation: Any) -> Any:
        assert self.sent is not None
        kinds = _alternatives(annotation)
        paths = (name.removeprefix("%") for name in self.sent)
        below = [other[len(path) + 1 :] for other in paths if other.startswith(f"{path}.")]
        for kind in kinds:
            origin = get_origin(kind)
            if below and isinstance(kind, type) and issubclass(kind, BaseModel):
                return self._fields(kind, f"{path}.")
            if below and origin is dict:
                inner = _alternatives(get_args(kind)[1])
                read = {key: self._read_one(f"{path}.{key}", inner) for key in below}
                return {key: value for key, value in read.items() if value is not _ABSENT}
            if below and origin is list:
                steps = {key.split(".")[0] for key in below}
                indexes = sorted(int(step) for step in steps if step.isdecimal())
                items = (self._read(f"{path}.{index}", get_args(kind)[0]) for index in indexes)
                return [None if item is _ABSENT else item for item in items]
            if origin is list and path in self.sent:
                return [item for item in self.sent.getlist(path) if item != ""]
        return self._read_one(path, kinds)

    def _read_one(self, path: str, kinds: list[Any]) -> Any:
        assert self.sent is not None
        in_percent = f"%{path}" in self.sent
        text = self.sent.get(f"%{path}" if in_percent else path)
        if not isinstance(text, str):
            return _ABSENT
        if not text.strip():
            return False if bool in kinds else None if NoneType in kinds else _ABSENT
        if float not in kinds and int not in kinds:
            return text
        number = _plain_number(text.removesuffix("%") if in_percent else text, path)
        try:
            return round(float(number) / 100, 12) if in_percent else number
        except ValueError:
            return number


class PostedForm(Form):
    """`with form.attempt(): ...` turns a refusal into the form's errors and undoes the changes."""

    def __init__(self, sent: FormData, db: Db) -> None:
        super().__init__(sent=sent)
        self._db = db

    def attempt(self) -> "_Attempt":
        return _Attempt(self, self._db)


class _Attempt:
    def __init__(self, form: Form, db: Db) -> None:
        self._form, self._db = form, db

    def __enter__(self) -> None:
        pass

    def __exit__(self, _: object, error: BaseException | None, __: TracebackType | None) -> bool:
        if isinstance(error, ValidationError):
            error = Invalid.of(error)
        if isinstance(error, Invalid):
            for fault in error.faults:
                self._form.errors.setdefault(".".join(map(str, fault.place)), fault.message)
        elif isinstance(error, Overtaken):
            self._form.version = error.version
            self._form.errors[""] = f"{error} Or save again to replace it with what you see here."
        elif isinstance(error, Conflict | TooLarge | TooMany):
            self._form.errors[""] = str(error)
        else:
            return False
        self._db.rollback()
        return True


def _plain_number(text: str, path: str) -> str:
    """7,5 and 6 000 and 1,234.5 are numbers, and so is 6,000: nobody ends decimals in a zero.

    1,125 could be either, so ask.
    """
    number = re.sub(r"[\s'’]", "", text)
    if re.fullmatch(r"-?[1-9]\d{0,2},\d\d[1-9]", number):
        whole, decimal = number.replace(",", ""), number.replace(",", ".")
        advice = f"Write {whole}, or {decimal} if the comma is a decimal mark."
        raise Invalid(advice, *path.split(".", 1))
    if re.fullmatch(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", number):
        return number.replace(",", "")
    return number.replace(",", ".")


def _alternatives(annotation: Any) -> list[Any]:
    origin = get_origin(annotation)
    if origin is Annotated:
        return _alternatives(get_args(annotation)[0])
    if origin in (Union, UnionType):
        return [kind for part in get_args(annotation) for kind in _alternatives(part)]
    return [annotation]


def _follow(value: Any, path: str) -> Any:
    if value is None or (isinstance(value, Mapping) and path in value):
        return value and value[path]
    step, _, rest = path.partition(".")
    if isinstance(value, Mapping):
        found = value.get(step)
    elif isinstance(value, list | tuple):
        found = value[int(step)] if int(step) < len(value) else None
    else:
        found = getattr(value, step, None)
    return _follow(found, rest) if rest else found


async def _posted(request: Request, db: Db) -> PostedForm:
    return PostedForm(await request.form(max_fields=_MOST_FIELDS), db)


Posted = Annotated[PostedForm, Depends(_posted)]
