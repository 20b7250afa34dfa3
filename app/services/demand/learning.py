"""A team's forecast, learned once in each process for as long as all that it rests on stays."""

from collections import OrderedDict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from threading import Lock

from app.db.models.matrix import Task
from app.forecast.backtest import TestedDay
from app.forecast.history import History
from app.forecast.model import Forecast, learn
from app.forecast.periods import Shift
from app.services.access import Access
from app.services.demand import recorded, team_calendar

_MOST_TEAMS = 16
_MOST_FIGURES = 3_000_000
"""Rows and slots of history, in all teams together: about 100 MB with all that is derived."""


@dataclass(frozen=True)
class Learned:
    basis: Hashable
    history: History
    forecast: Forecast
    backtests: dict[str, list[TestedDay]] = field(default_factory=dict)
    """By task, as far as they have been asked for."""

    @property
    def figures(self) -> int:
        slots = sum(task.shape.recorded.size for task in self.forecast.tasks.values())
        return slots + sum(len(rows.days) for rows in self.history.values())


_by_team: OrderedDict[int, Learned] = OrderedDict()
_lock = Lock()


def learned(access: Access, known: Sequence[Task], shifts: Sequence[Shift]) -> Learned:
    """Shared between requests, so nothing in it may be changed."""
    calendar, digest = team_calendar.load(access), recorded.digest(access)
    basis = digest, tuple((task.id, task.name) for task in known), tuple(shifts), calendar
    found = _by_team.get(access.team.id)
    if found is None or found.basis != basis:
        history = recorded.recent(access, known, and_earlier=calendar.marks_days)
        found = Learned(basis, history, learn(history, shifts, calendar=calendar))
        if recorded.digest(access) != digest:  # an import came between the two readings
            return found
    with _lock:
        _by_team[access.team.id] = found
        _by_team.move_to_end(access.team.id)
        while len(_by_team) > 1 and (
            len(_by_team) > _MOST_TEAMS
            or sum(one.figures for one in _by_team.values()) > _MOST_FIGURES
        ):
            _by_team.popitem(last=False)
    return found
