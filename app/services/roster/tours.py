"""A team's tours: the weekly patterns of shifts that a person can be given."""

from collections.abc import Sequence

from pydantic import Field

from app.db.models.demand import TeamShift
from app.db.models.rosters import TeamTour, TourDay
from app.errors import Invalid
from app.forecast.periods import Shift
from app.problems.base import Amount, Document, Name
from app.problems.tours import Tour
from app.services import editing
from app.services.access import Access
from app.services.demand import shifts
from app.services.editing import TrimmedName, Version

MOST_TOURS = 500


class TourFields(Document):
    name: TrimmedName
    days: list[Name | None] = Field(
        min_length=7, max_length=7, description="The shift from Monday to Sunday; null for off."
    )
    cost: Amount | None = Field(default=None, description="Of one person on it for a week.")


class TourChange(TourFields):
    version: Version


def listing(access: Access) -> list[TeamTour]:
    return list(access.db.scalars(access.rows(TeamTour).order_by(TeamTour.id)))


def fields_of(tour: TeamTour) -> TourFields:
    days = [tour.days[day].shift.name if day in tour.days else None for day in range(7)]
    return TourFields(name=tour.name, days=days, cost=tour.cost)


def problem_tours(access: Access, daily: Sequence[Shift], first_weekday: int = 0) -> list[Tour]:
    """As a problem document states them, for a week that starts on this weekday (0 is Monday)."""
    return [
        Tour(
            name=tour.name,
            cost=tour.cost,
            periods=sorted(
                (weekday - first_weekday) % 7 * len(daily) + number
                for weekday, day in tour.days.items()
                if (number := position(daily, day.shift)) is not None
            ),
        )
        for tour in listing(access)
    ]


def position(daily: Sequence[Shift], shift: TeamShift) -> int | None:
    """A stored shift among those of a roster, which may be older: by name, or else by its hours."""
    by_name = [n for n, other in enumerate(daily) if other.name == shift.name]
    by_hours = [n for n, s in enumerate(daily) if (s.start, s.end) == (shift.start, shift.end)]
    return next(iter(by_name + by_hours), None)


def create(access: Access, fields: TourFields) -> TeamTour:
    access.begin_change()
    editing.require_room(access, TeamTour, MOST_TOURS)
    return _save(access, TeamTour(team_id=access.team.id), fields)


def change(access: Access, tour_id: int, fields: TourChange) -> TeamTour:
    access.begin_change()
    tour = access.get(TeamTour, tour_id)
    editing.require_version(tour, fields.version)
    return _save(access, tour, fields)


def delete(access: Access, tour_id: int) -> None:
    access.begin_change()
    access.db.delete(access.get(TeamTour, tour_id))
    access.db.flush()


def _save(access: Access, tour: TeamTour, fields: TourFields) -> TeamTour:
    editing.require_free_name(access, TeamTour, fields.name, tour.id)
    known = shifts.stored(access)
    wanted = {d: shifts.find(known, name, "days", d) for d, name in enumerate(fields.days) if name}
    if not wanted:
        raise Invalid("Choose a shift for at least one day.", "days", 0)
    present = {weekday: day.shift for weekday, day in tour.days.items()}
    tour.name, tour.cost = fields.name, fields.cost
    if wanted != present:
        tour.touch()
    access.db.add(tour)
    for weekday, shift in present.items():
        if wanted.get(weekday) is not shift:
            access.db.delete(tour.days[weekday])
    access.db.flush()
    access.db.expire(tour, ["days"])
    for weekday, shift in wanted.items():
        if weekday not in tour.days:
            tour.days[weekday] = TourDay(team_id=access.team.id, weekday=weekday, shift=shift)
    access.db.flush()
    return tour
