"""Every shift worked has its breaks, each in its window and clear of the others."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise, permutations

from app import words
from app.checks.roster.people import Miss, Team, Worked
from app.problems.roster.calendar import DailyShift
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import PlacedBreak, RuleNote


def breaks_broken(
    problem: RosterProblem, on_duty: Worked, breaks: Iterable[PlacedBreak]
) -> list[RuleNote]:
    team, notes = Team(problem), []
    placed: dict[tuple[str, int], list[PlacedBreak]] = defaultdict(list)
    for pause in breaks:
        placed[pause.worker, pause.period].append(pause)
    for name, periods in on_duty.items() if problem.calendar else ():
        for period in sorted(periods):
            shift = team.horizon.calendar.shifts[period % team.horizon.shifts]
            if fault := _fault(shift, placed.pop((name, period), []), problem.interval):
                text = f"has {fault} in {team.label(period)}"
                notes.append(team.note(Miss("breaks", text, [period]), name))
    for name, period in placed:
        known = [period] if 0 <= period < problem.periods else []
        when = team.label(period) if known else f"period {period}"
        text = f"has a break in {when}, which is no shift of theirs"
        notes.append(team.note(Miss("breaks", text, known), name))
    return notes


def _fault(shift: DailyShift, placed: list[PlacedBreak], interval: int | None) -> str | None:
    if len(placed) != len(shift.breaks):
        return f"{words.counted(len(placed), 'break')} instead of {len(shift.breaks)}"
    if not any(
        all(
            pause.minutes == due.minutes and due.earliest <= pause.after <= due.latest
            for pause, due in zip(order, shift.breaks, strict=True)
        )
        for order in permutations(placed)
    ):
        return "a break of the wrong length or at the wrong time"
    if interval and any((shift.begins + pause.after) % interval for pause in placed):
        return "a break that does not start on an interval"
    in_order = sorted(placed, key=lambda pause: pause.after)
    if any(one.after + one.minutes > then.after for one, then in pairwise(in_order)):
        return "breaks that overlap"
    return None
