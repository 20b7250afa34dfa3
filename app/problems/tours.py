"""Tours: the sets of periods that one person may work."""

from itertools import combinations
from math import comb
from typing import Annotated

from pydantic import Discriminator, Field, Tag

from app import limits
from app.errors import Invalid
from app.problems.base import Amount, Count, Document, Name, Periods, require_unique


class Tour(Document):
    name: Name
    periods: list[Count] = Field(max_length=limits.PERIODS)
    cost: Amount | None = None


class TourPattern(Document):
    """Every way to work this many periods of a cyclic horizon."""

    work_periods: Periods
    consecutive_off: bool = False


Tours = Annotated[
    Annotated[TourPattern, Tag("<as pattern>")]
    | Annotated[list[Tour], Field(min_length=1, max_length=limits.TOURS), Tag("<as list>")],
    Discriminator(lambda value: "<as list>" if isinstance(value, list) else "<as pattern>"),
]


def check_tours(tours: TourPattern | list[Tour], periods: int) -> None:
    if isinstance(tours, TourPattern):
        if tours.work_periods > periods:
            raise Invalid(f"There are only {periods} periods.", "tours", "work_periods")
        return
    require_unique(tours, "tours")
    for index, tour in enumerate(tours):
        if any(period >= periods for period in tour.periods):
            raise Invalid(f"Periods run from 0 to {periods - 1}.", "tours", index, "periods")
        if len(set(tour.periods)) != len(tour.periods):
            raise Invalid("A period is listed twice.", "tours", index, "periods")


def count_tours(tours: TourPattern | list[Tour], periods: int) -> int:
    """How many tours `list_tours` gives. A free pattern can stand for too many to list."""
    if not isinstance(tours, TourPattern):
        return len(tours)
    if tours.consecutive_off and tours.work_periods < periods:
        return periods
    return comb(periods, tours.work_periods)


def list_tours(tours: TourPattern | list[Tour], periods: int) -> list[Tour]:
    if not isinstance(tours, TourPattern):
        return tours
    work = tours.work_periods
    if tours.consecutive_off and work < periods:
        sets = [sorted((first + i) % periods for i in range(work)) for first in range(periods)]
    else:
        sets = [list(chosen) for chosen in combinations(range(periods), work)]
    return [Tour(name=f"Tour {number}", periods=on) for number, on in enumerate(sets, 1)]
