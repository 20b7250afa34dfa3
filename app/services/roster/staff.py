"""A team's people as the workers of a roster problem."""

from collections import defaultdict
from datetime import timedelta

from app.checks.roster import tallies
from app.db.models.rosters import ShiftRequest
from app.problems.roster.document import RosterProblem
from app.problems.roster.terms import (
    MOST_WEEKS,
    OtherShift,
    RosterWorker,
    Wish,
)
from app.services import contracts, matrix
from app.services.access import Access
from app.services.demand import team_calendar
from app.services.roster import (
    balances,
    holiday_shares,
    leave,
    published,
    requests,
    rules,
    tours,
)
from app.services.roster.frame import Frame
from app.services.roster.rule_documents import StatedRules

_ANY_OVERTIME = 168
_EVENED_OUT = 0.1
"""The share of their hours in a roster by which someone's balance may move them."""
_ADJOINING = timedelta(weeks=MOST_WEEKS)


def state(
    access: Access, team: matrix.Matrix, frame: Frame, on_tours: bool, typed: StatedRules
) -> list[RosterWorker]:
    own_rules, stated = rules.of_people(access), {}
    carried, unused = balances.on(access, frame.first), contracts.unused(access)
    has_holidays = team_calendar.holidays(access.team, frame.first, len(frame.days))
    holidays = holiday_shares.balances(access, frame.first) if has_holidays else {}
    covering = team.problem_workers(cover_only=True)
    for row, worker, cover in zip(team.workers, team.problem_workers(), covering, strict=True):
        own, has_contract = own_rules[row.id], row.contract_hours is not None
        overtime = access.team.overtime_hours if own.overtime_hours is None else own.overtime_hours
        if row.id in typed.on_rotation:  # its heavy weeks are made up for by its light ones
            overtime = _ANY_OVERTIME
        # A contract takes the place of the team's fewest days and hours.
        no_least = {name: 0 for name in ("min_days", "min_hours") if getattr(own, name) is None}
        stated[row.id] = RosterWorker(
            name=worker.name,
            skills=worker.skills,
            primary=worker.primary,
            qualified=list(cover.skills),
            rules=rules.plain(own).model_copy(update=no_least if has_contract else {}),
            tours=own.tours if on_tours and own.tours else None,
            tour_costs=own.tour_costs if on_tours else {},
            constraints=typed.own[row.id],
            contract_hours=row.contract_hours,
            deferred_hours=carried[row.id] if has_contract else 0,
            holiday_balance=holidays.get(row.id, 0),
            overtime_hours=overtime if has_contract else 0,
            # A roster does not use these. They are stated so that its result can say so.
            hours=row.hours if row in unused else None,
        )
    # Leave is credited by the week, and the roster's last night runs into the day after.
    for spell in leave.listing(access, frame.first - timedelta(6), frame.days[-1] + timedelta(6)):
        if spell.worker_id in stated:
            stated[spell.worker_id].leave.append(leave.range_of(spell))
    for request in requests.listing(access, frame.first):
        if request.worker_id in stated:
            _apply(request, stated[request.worker_id], frame)
    for worker_id, others in _adjoining(access, frame, typed.reach).items():
        if worker_id in stated:
            stated[worker_id].other_shifts = others
    return list(stated.values())


def carry_balances(problem: RosterProblem) -> None:
    """Takes part of each deferred balance into the roster: a tenth of the hours, or a shift.

    Hours that it takes off are allowed again as overtime, so it never forbids a roster.
    """
    if not any(worker.deferred_hours for worker in problem.workers):
        return
    horizon, unworked = problem.horizon, tallies(problem, {})
    longest = max(shift.paid_minutes for shift in horizon.calendar.shifts) / 60
    for worker in problem.workers:
        due = max(0, unworked[worker.name].due_hours or 0)
        most = min(due, max(longest, _EVENED_OUT * due))
        carried = int(4 * max(-most, min(worker.deferred_hours, most))) / 4
        worker.balance_hours, worker.deferred_hours = carried, worker.deferred_hours - carried
        overtime = worker.overtime_hours + 7 * max(0, carried) / horizon.days
        worker.overtime_hours = min(overtime, _ANY_OVERTIME)


def allow_lightest_tours(problem: RosterProblem, frame: Frame) -> None:
    """Everyone must work a tour each week, so a contract cannot forbid the lightest ones."""
    assert isinstance(problem.tours, list)
    horizon, unworked = problem.horizon, tallies(problem, {})
    paid = [shift.paid_minutes / 60 for shift in horizon.calendar.shifts] * horizon.days
    for worker in problem.workers:
        if (due := unworked[worker.name].due_hours) is None:
            continue
        free = {p: h for p, h in enumerate(paid) if not _on_leave(worker, frame, [p])}
        theirs = [tour for tour in problem.tours if not worker.tours or tour.name in worker.tours]
        least = sum(
            min(
                sum(free.get(week.start * horizon.shifts + p, 0) for p in t.periods) for t in theirs
            )
            for week in horizon.weeks
        )
        beyond = 7 * (least - max(0, due - worker.balance_hours)) / horizon.days
        worker.overtime_hours = min(max(worker.overtime_hours, round(beyond, 2)), _ANY_OVERTIME)


def _apply(request: ShiftRequest, worker: RosterWorker, frame: Frame) -> None:
    count = len(frame.shifts)
    numbers = [tours.position(frame.shifts, request.shift)] if request.shift else range(count)
    for number, day in enumerate(frame.days):
        if request.date not in (None, day) or request.weekday not in (None, day.weekday()):
            continue
        periods = [number * count + shift for shift in numbers if shift is not None]
        if request.kind == "unavailable":
            worker.unavailable = sorted({*worker.unavailable, *periods})
        elif request.kind == "pinned":
            # A standing pin gives way to leave; one for that very date is a conflict to be named.
            if request.date or not _on_leave(worker, frame, periods):
                worker.pinned = sorted({*worker.pinned, *periods})
        elif periods:
            worker.wishes.append(Wish(periods=periods, work=request.kind == "wish-work"))


def _on_leave(worker: RosterWorker, frame: Frame, periods: list[int]) -> bool:
    for day, shift in (divmod(period, len(frame.shifts)) for period in periods):
        worked = frame.shifts[shift].on(frame.first + timedelta(day))
        if any(away.span[0] < worked.end and worked.start < away.span[1] for away in worker.leave):
            return True
    return False


def _adjoining(access: Access, frame: Frame, reach: int) -> dict[int, list[OtherShift]]:
    """By worker id: their published shifts after, and at least `reach` days of those before."""
    first, last = frame.first, frame.days[-1]
    worked = defaultdict(list)
    for duty in published.duties(
        access, first - max(_ADJOINING, timedelta(reach)), last + _ADJOINING
    ):
        if not first <= duty.day <= last:
            shift = OtherShift(**vars(duty.shift.on(duty.day)))
            for worker_id in duty.worker_ids:
                worked[worker_id].append(shift)
    return worked
