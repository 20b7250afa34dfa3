"""A stored team as a roster problem."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

from app import limits, words
from app.db.models.rosters import Roster, ShiftRequest
from app.errors import Invalid
from app.forecast.periods import Period, Shift, shift_periods
from app.problems.roster.document import FEWEST_DRAWS, MOST_CELLS, Goal, RosterProblem
from app.problems.roster.terms import (
    MOST_WEEKS,
    Calendar,
    DailyShift,
    Minimum,
    OtherShift,
    RosterWorker,
    Wish,
)
from app.services import contracts, matrix
from app.services.access import Access
from app.services.demand import planning, shifts
from app.services.roster import (
    balances,
    leave,
    published,
    requests,
    rule_documents,
    rulebook,
    rules,
    tours,
)
from app.services.roster.rule_documents import StatedRules

_MOST_SCENARIOS = 100
_CELLS_TO_BUILD_ON = 600_000
"""People and tasks × periods × scenarios. Twice as many scenarios judge the roster."""
_MOST_FIGURES = 7_500_000
"""Of demand, in all scenarios: what a stored document can hold."""
_ANY_OVERTIME = 168
_ADJOINING = timedelta(weeks=MOST_WEEKS)


@dataclass(frozen=True)
class Frame:
    """What a roster is asked for."""

    first: date
    weeks: int
    shifts: Sequence[Shift]
    goal: Goal
    seed: int
    length: int | None = None
    """In days, where the last of the weeks is not a whole one."""

    @classmethod
    def of_days(
        cls, first: date, days: int, shifts: Sequence[Shift], goal: Goal, seed: int
    ) -> "Frame":
        return cls(first, -(-days // 7), shifts, goal, seed, days if days % 7 else None)

    @classmethod
    def of(cls, roster: Roster) -> "Frame":
        shifts = published.shifts_of(roster)
        return cls.of_days(roster.first, roster.days, shifts, roster.goal, roster.seed)

    @classmethod
    def of_problem(cls, problem: RosterProblem) -> "Frame":
        assert problem.calendar
        shifts = [Shift(shift.name, shift.start, shift.end) for shift in problem.calendar.shifts]
        days = problem.horizon.days
        return cls.of_days(problem.calendar.start, days, shifts, problem.goal, problem.seed)

    @property
    def periods(self) -> list[Period]:
        return shift_periods(self.shifts, self.first, len(self.days))

    @property
    def days(self) -> list[date]:
        return [self.first + timedelta(day) for day in range(self.length or 7 * self.weeks)]


@dataclass(frozen=True)
class Stated:
    problem: RosterProblem
    worker_ids: dict[str, int]
    notes: list[str]
    """What is missing or doubtful in the demand."""
    ignored: list[str] = field(default_factory=list)
    """The notes that say that something entered is left out."""


def state(access: Access, frame: Frame) -> Stated:
    """Skills count as they stand on the last day, so none lapses while the roster relies on it."""
    team = matrix.load(access, on=frame.days[-1])
    team.require_people_and_tasks()
    periods = frame.periods
    count = _scenario_count(team, frame)
    known = planning.load(access)
    demand = known.outlook(periods)
    drawn = demand.draw(3 * count, frame.seed).round(3).clip(max=limits.NUMBER)
    scenarios = [dict(zip(demand.tasks, scenario, strict=True)) for scenario in drawn.tolist()]
    open_days = drawn.reshape(-1, len(frame.days), len(frame.shifts)).max(axis=(0, 2)) > 0
    names = {worker.id: worker.name for worker in team.workers}
    busy_days = {day for day, is_open in zip(frame.days, open_days, strict=True) if is_open}
    typed = rule_documents.state(access, frame.days, frame.shifts, names, busy_days)
    if not busy_days and (typed.posts or typed.headcounts):
        scenarios = []
    team_rules, week_start = rules.of_team(access), access.team.week_start
    first_weekday = frame.first.weekday() if week_start is None else week_start
    weekly = tours.problem_tours(access, frame.shifts, first_weekday)
    on_tours = bool(weekly) and team_rules.use_tours
    problem = RosterProblem(
        kind="roster",
        seed=frame.seed,
        goal=frame.goal,
        tasks=team.problem_tasks(sum(shift.hours for shift in frame.shifts) / len(frame.shifts)),
        workers=_workers(access, team, frame, on_tours, typed),
        periods=len(periods),
        calendar=Calendar(
            start=frame.first,
            shifts=[DailyShift(**vars(shift)) for shift in frame.shifts],
            timezone=access.team.timezone,
            days=len(frame.days),
            weekend=access.team.weekend,
            week_start=week_start,
        ),
        tours=weekly if on_tours else None,
        scenarios=scenarios[:count] or None,
        fresh_scenarios=scenarios[count:] or None,
        absence_rate=access.team.absence_rate,
        rules=rules.plain(team_rules),
        constraints=typed.constraints,
        posts=typed.posts,
        headcounts=typed.headcounts,
        shift_penalty=access.team.shift_penalty,
        surplus_penalty=access.team.surplus_penalty if typed.posts else 0,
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
    ids = {name: key for key, name in names.items()}
    ignored = [*known.left_out(), *_newer_shifts(access, frame)]
    return Stated(problem, ids, _notes(access, known, frame.first), ignored)


def demand_notes(access: Access, first: date) -> list[str]:
    """What is missing or doubtful, as of now, in the demand for a roster from that day."""
    return _notes(access, planning.load(access), first)


def _notes(access: Access, demand: planning.TeamDemand, first: date) -> list[str]:
    """A task needs no demand if it has a post, or if the team is staffed by rules alone."""
    duties = [rule.fields for rule in rulebook.listing(access) if rule.fields.is_duty]
    by_rules_alone = duties and not any(map(demand.source, demand.tasks))
    posts = {duty.task for duty in duties}
    asked = [
        task
        for task in demand.tasks
        if task in demand.with_history or not (by_rules_alone or task.name in posts)
    ]
    return (
        replace(demand, tasks=asked).outlook(shift_periods(demand.sources.shifts, first, 1)).notes
    )


def _newer_shifts(access: Access, frame: Frame) -> Iterator[str]:
    if names := [s.name for s in shifts.rows(access) if tours.position(frame.shifts, s) is None]:
        yield f"This roster was made before the team had {words.listed(names)}."


def _scenario_count(team: matrix.Matrix, frame: Frame) -> int:
    per_day = len(frame.shifts) * (len(team.workers) + len(team.tasks))
    figures_per_day = 3 * len(frame.shifts) * len(team.tasks)
    most = min(MOST_CELLS // (2 * per_day), _MOST_FIGURES // figures_per_day) // FEWEST_DRAWS
    if len(frame.days) > max(most, 7 * MOST_WEEKS):
        most = max(most, 7 * MOST_WEEKS)
        raise Invalid(f"A team of this size can plan at most {most} days at once.", "end")
    affordable = _CELLS_TO_BUILD_ON // (per_day * len(frame.days))
    return max(FEWEST_DRAWS, min(_MOST_SCENARIOS, affordable))


def _workers(
    access: Access, team: matrix.Matrix, frame: Frame, on_tours: bool, typed: StatedRules
) -> list[RosterWorker]:
    own_rules, stated = rules.of_people(access), {}
    carried, unused = balances.on(access, frame.first), contracts.unused(access)
    covering = team.problem_workers(cover_only=True)
    for row, worker, cover in zip(team.workers, team.problem_workers(), covering, strict=True):
        own, has_contract = own_rules[row.id], row.contract_hours is not None
        overtime = access.team.overtime_hours if own.overtime_hours is None else own.overtime_hours
        if row.id in typed.on_rotation:  # its heavy weeks are made up for by its light ones
            overtime = _ANY_OVERTIME
        stated[row.id] = RosterWorker(
            name=worker.name,
            skills=worker.skills,
            primary=worker.primary,
            qualified=list(cover.skills),
            rules=rules.plain(own),
            tours=own.tours if on_tours and own.tours else None,
            tour_costs=own.tour_costs if on_tours else {},
            constraints=typed.own[row.id],
            contract_hours=row.contract_hours,
            balance_hours=carried[row.id] if has_contract else 0,
            overtime_hours=overtime if has_contract else 0,
            # A roster does not use these. They are stated so that its result can say so.
            hours=row.hours if row in unused else None,
        )
    # The day after counts too: the roster's last night runs into it.
    for spell in leave.listing(access, frame.first, frame.days[-1] + timedelta(1)):
        if spell.worker_id in stated:
            stated[spell.worker_id].leave.append(leave.range_of(spell))
    for request in requests.listing(access, frame.first):
        if request.worker_id in stated:
            _apply(request, stated[request.worker_id], frame)
    for worker_id, others in _adjoining(access, frame, typed.reach).items():
        if worker_id in stated:
            stated[worker_id].other_shifts = others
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
