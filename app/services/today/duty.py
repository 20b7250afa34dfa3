"""Who is due at work in a shift, and how much work is expected, before anyone calls in sick."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from zoneinfo import ZoneInfo

from app.db.base import now
from app.db.models.teams import Team
from app.forecast.periods import Shift, shift_periods
from app.services import workers
from app.services.access import Access
from app.services.demand import planning, shifts
from app.services.roster import leave, published, requests, rule_documents
from app.services.today.options import Occasion, TodayOptions


@dataclass(frozen=True)
class Duty:
    date: dt.date
    shift: Shift
    shifts: list[Shift]
    has_roster: bool
    from_roster: bool
    on_duty: list[str]
    off_duty: list[str]
    """Free that day, so they could be called in."""
    on_leave: list[str]
    """Or unavailable."""
    elsewhere: list[str]
    """Everyone who is not on duty in this shift, for whatever reason."""
    expected: dict[str, float]
    """People needed per task. A shift without demand needs those for its posts."""
    fewest_people: int = 0
    """By the work rules."""

    def at_work(self, options: TodayOptions) -> set[str]:
        return {*self.on_duty, *options.called_in} - set(options.absent)


def duty(access: Access, occasion: Occasion, *, lenient: bool = False) -> Duty:
    """When `lenient`, a shift that the date does not have gives way to one that it has."""
    usual = shifts.list_shifts(access)
    present_day, shift = present(access.team, usual)
    day = occasion.date or present_day
    rostered = {one.shift: set(one.worker_ids) for one in published.duties(access, day, day)}
    worked = list(rostered) or usual
    named = {one.name: one for one in worked}
    if day != present_day or shift not in worked:
        shift = worked[0]
    if occasion.shift is not None and (occasion.shift in named or not lenient):
        shift = shifts.find(named, occasion.shift, "shift")

    names = {person.id: person.name for person in workers.listing(access)}
    from_roster = bool(rostered) and not occasion.everyone
    due = rostered[shift] if from_roster else set(names)
    away = Away(access, day, day).during(day, shift)
    busy = due.union(away, *rostered.values())
    means = planning.outlook(access, shift_periods(worked, day, 1)).means
    expected = {task: people[worked.index(shift)] for task, people in means.items()}
    fewest, posts = rule_documents.asked_of(access, day, worked, shift)
    if not any(expected.values()):
        expected |= posts
    return Duty(
        date=day,
        shift=shift,
        shifts=worked,
        has_roster=bool(rostered),
        from_roster=from_roster,
        on_duty=[name for key, name in names.items() if key in due and key not in away],
        off_duty=[name for key, name in names.items() if key not in busy],
        on_leave=[name for key, name in names.items() if key in away],
        elsewhere=[name for key, name in names.items() if key in away or key not in due],
        expected=expected,
        fewest_people=fewest,
    )


class Away:
    """Who is on leave or unavailable on some days, even if that was entered after publishing."""

    def __init__(self, access: Access, first: dt.date, last: dt.date) -> None:
        self._unavailable = [r for r in requests.listing(access, first) if r.kind == "unavailable"]
        self._spells = leave.spans(access, first, last + dt.timedelta(1))

    def during(self, day: dt.date, shift: Shift) -> set[int]:
        """Their ids."""
        unavailable = {
            request.worker_id
            for request in self._unavailable
            if request.date in (None, day)
            and request.weekday in (None, day.weekday())
            and (request.shift is None or request.shift.name == shift.name)
        }
        at = shift.on(day)
        return unavailable | {
            key for key, start, end in self._spells if start < at.end and at.start < end
        }


def wall_clock(team: Team) -> dt.datetime:
    return now().astimezone(ZoneInfo(team.timezone)).replace(tzinfo=None)


def present(team: Team, worked: Sequence[Shift]) -> tuple[dt.date, Shift]:
    """The shift under way, which may be last night's; else today's next, or else its last."""
    clock = wall_clock(team)
    days = (clock.date() - dt.timedelta(days=1), clock.date())
    dated = [(day, shift) for day in days for shift in worked]
    return next(((day, shift) for day, shift in dated if shift.on(day).end > clock), dated[-1])
