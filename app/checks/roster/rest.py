"""Rest between one person's shifts, counting the rosters before and after."""

from collections import Counter
from collections.abc import Iterator

from app import words
from app.checks.roster.people import Duty, Miss, Person, runs


def one_shift_a_day(person: Person) -> Iterator[Miss]:
    horizon = person.team.horizon
    for day, shifts in Counter(duty.day for duty in person.duties).items():
        if shifts > 1:
            text = f"may work only one shift on {horizon.label(day)}"
            yield Miss("one_shift_a_day", text, horizon.periods(day))


def longest_run(person: Person) -> Iterator[Miss]:
    longest, horizon = person.rules.longest_run, person.team.horizon
    if longest is None:
        return
    days = {duty.day for duty in person.duties}
    days |= {duty.day for duty in person.other_duties if not horizon.has(duty.day)}
    for run in runs(days):
        if len(run) > longest and any(map(horizon.has, run)):
            between = f"between {horizon.label(run[0])} and {horizon.label(run[-1])}"
            text = f"needs a day off {between} (at most {longest} in a row)"
            periods = horizon.periods(run.start, len(run))
            yield Miss("longest_run", text, periods, by=len(run) - longest, about="")


def rest_between_shifts(person: Person) -> Iterator[Miss]:
    """Rest is elapsed time, so the night on which the clocks go forward is an hour shorter."""
    rest, team = person.rules.rest_hours or 0, person.team
    needs = f"needs {rest:g} hours of rest" if rest else "cannot work an overlapping shift"
    worked = list(zip(sorted(person.periods), person.duties, strict=True))
    for index, (period, duty) in enumerate(worked):
        for later, then in worked[index + 1 :]:
            if then.day > duty.day + 3 + rest // 24:
                break
            if then.day > duty.day and _too_close(duty, then, rest):
                text = f"{needs} after {team.label(period)}"
                yield Miss("rest_between_shifts", text, [period, later])
    for other in person.other_duties:
        if -5 <= other.day < team.horizon.days + 5 and (
            near := [period for period, duty in worked if _too_close(duty, other, rest)]
        ):
            shift = f"the shift at {other.start:%H:%M} on {words.short_day(other.start)}"
            yield Miss("rest_between_shifts", f"{needs} next to {shift}", near, by=len(near))


def _too_close(one: Duty, other: Duty, rest: float) -> bool:
    (start, end), (other_start, other_end) = one.elapsed, other.elapsed
    return start - other_end < rest - 1e-6 and other_start - end < rest - 1e-6
