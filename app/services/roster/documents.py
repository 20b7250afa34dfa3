"""A stored team as a roster problem."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from app import limits
from app.db.models.rosters import Roster, ShiftRequest
from app.forecast.periods import Period, Shift, shift_periods
from app.problems.roster.document import Goal, RosterProblem
from app.problems.roster.terms import (
    MOST_WEEKS,
    Calendar,
    DailyShift,
    DateRange,
    Minimum,
    OtherShift,
    RosterWorker,
    Wish,
)
from app.services import matrix
from app.services.access import Access
from app.services.demand import planning
from app.services.roster import leave, published, requests, rules, tours
from app.solvers.roster.sample import draws

_MOST_SCENARIOS = 100
_ADJOINING = timedelta(weeks=MOST_WEEKS)


@dataclass(frozen=True)
class Frame:
    """What a roster is asked for."""

    first: date
    weeks: int
    shifts: Sequence[Shift]
    goal: Goal
    seed: int

    @classmethod
    def of(cls, roster: Roster) -> "Frame":
        return cls(
            roster.first, roster.weeks, published.shifts_of(roster), roster.goal, roster.seed
        )

    @classmethod
    def of_problem(cls, problem: RosterProblem) -> "Frame":
        assert problem.calendar
        shifts = [Shift(shift.name, shift.start, shift.end) for shift in problem.calendar.shifts]
        weeks = problem.periods // problem.tour_length
        return cls(problem.calendar.start, weeks, shifts, problem.goal, problem.seed)

    @property
    def periods(self) -> list[Period]:
        return shift_periods(self.shifts, self.first, 7 * self.weeks)

    @property
    def days(self) -> list[date]:
        return [self.first + timedelta(day) for day in range(7 * self.weeks)]


@dataclass(frozen=True)
class Stated:
    problem: RosterProblem
    worker_ids: dict[str, int]
    notes: list[str]
    """What is missing or doubtful in the demand."""


def state(access: Access, frame: Frame) -> Stated:
    """Skills count as they stand on the last day, so none lapses while the roster relies on it."""
    team = matrix.load(access, on=frame.days[-1])
    team.require_people_and_tasks()
    periods = frame.periods
    demand = planning.outlook(access, periods)
    count = min(_MOST_SCENARIOS, draws(len(team.workers) + len(team.tasks), len(periods)))
    drawn = demand.draw(3 * count, frame.seed).round(3).clip(max=limits.NUMBER)
    scenarios = [dict(zip(demand.tasks, scenario, strict=True)) for scenario in drawn.tolist()]
    open_days = drawn.reshape(-1, len(frame.days), len(frame.shifts)).max(axis=(0, 2)) > 0
    team_rules = rules.of_team(access)
    weekly = tours.problem_tours(access, frame.shifts, frame.first.weekday())
    on_tours = bool(weekly) and team_rules.use_tours
    problem = RosterProblem(
        kind="roster",
        seed=frame.seed,
        goal=frame.goal,
        tasks=team.problem_tasks(sum(shift.hours for shift in frame.shifts) / len(frame.shifts)),
        workers=_workers(access, team, frame, on_tours),
        periods=len(periods),
        calendar=Calendar(
            start=frame.first,
            shifts=[DailyShift(**vars(shift)) for shift in frame.shifts],
            timezone=access.team.timezone,
        ),
        tours=weekly if on_tours else None,
        scenarios=scenarios[:count],
        fresh_scenarios=scenarios[count:],
        absence_rate=access.team.absence_rate,
        rules=rules.plain(team_rules),
        minimums=[
            Minimum(
                task=row.task.name,
                people=row.people,
                periods=[
                    day * len(frame.shifts) + shift
                    for day, is_open in enumerate(open_days)
                    if is_open or not open_days.any()
                ],
            )
            for row in rules.minimums(access)
            if (shift := tours.position(frame.shifts, row.shift)) is not None
        ],
    )
    return Stated(problem, {worker.name: worker.id for worker in team.workers}, demand.notes)


def demand_notes(access: Access, first: date) -> list[str]:
    """What is missing or doubtful, as of now, in the demand for a roster from that day."""
    demand = planning.load(access)
    return demand.outlook(shift_periods(demand.sources.shifts, first, 1)).notes


def _workers(
    access: Access, team: matrix.Matrix, frame: Frame, on_tours: bool
) -> list[RosterWorker]:
    own_rules, stated = rules.of_people(access), {}
    covering = team.problem_workers(cover_only=True)
    for row, worker, cover in zip(team.workers, team.problem_workers(), covering, strict=True):
        own = own_rules[row.id]
        stated[row.id] = RosterWorker(
            name=worker.name,
            skills=worker.skills,
            primary=worker.primary,
            qualified=list(cover.skills),
            rules=rules.plain(own),
            tours=own.tours if on_tours and own.tours else None,
            tour_costs=own.tour_costs if on_tours else {},
        )
    # The day after counts too: the roster's last night runs into it.
    for spell in leave.listing(access, frame.first, frame.days[-1] + timedelta(1)):
        if spell.worker_id in stated:
            stated[spell.worker_id].leave.append(DateRange(first=spell.first, last=spell.last))
    for request in requests.listing(access, frame.first):
        if request.worker_id in stated:
            _apply(request, stated[request.worker_id], frame)
    for worker_id, shifts in _adjoining(access, frame).items():
        if worker_id in stated:
            stated[worker_id].other_shifts = shifts
    return list(stated.values())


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
            if request.date or not any(spell.first <= day <= spell.last for spell in worker.leave):
                worker.pinned = sorted({*worker.pinned, *periods})
        elif periods:
            worker.wishes.append(Wish(periods=periods, work=request.kind == "wish-work"))


def _adjoining(access: Access, frame: Frame) -> dict[int, list[OtherShift]]:
    """By worker id: their published shifts before and after."""
    first, last = frame.first, frame.days[-1]
    shifts = defaultdict(list)
    for duty in published.duties(access, first - _ADJOINING, last + _ADJOINING):
        if not first <= duty.day <= last:
            shift = OtherShift(**vars(duty.shift.on(duty.day)))
            for worker_id in duty.worker_ids:
                shifts[worker_id].append(shift)
    return shifts
