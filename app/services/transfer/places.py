"""Naming the place of a fault within a whole team's document."""

from collections.abc import Iterator
from contextlib import contextmanager

from pydantic import ValidationError

from app.errors import Fault, Invalid


@contextmanager
def below(*place: str | int) -> Iterator[None]:
    try:
        yield
    except (Invalid, ValidationError) as error:
        faults = (error if isinstance(error, Invalid) else Invalid.of(error)).faults
        first, *others = (Fault((*place, *fault.place), fault.message) for fault in faults)
        raise Invalid(first.message, *first.place, others=others) from error
