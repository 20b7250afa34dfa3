"""A stored team as a roster problem."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import cast

from app import limits, words
from app.errors import Invalid
from app.forecast.periods import shift_periods
from app.problems.roster.calendar import Interval
from app.problems.roster.document import FEWEST_DRAWS, MOST_CELLS, RosterProblem
from app.problems.roster.terms import (
    MOST_WEEKS,
    Calendar,
    Minimum,
)
from app.services import matrix
from app.services.access import Access
from app.services.demand import intervals, opening, planning, shifts, team_calendar
from app.services.roster import (
    published,
    rule_documents,
    rulebook,
    rules,
    staff,
    tours,
)
from app.services.roster.frame import Frame as Frame

_MOST_SCENARIOS = 100
_CELLS_TO_BUILD_ON = 600_000
"""People and tasks × periods × scenarios. Twice as many scenarios judge the roster."""
_MOST_FIGURES = 7_500_000
"""Of demand, in all scenarios: what a stored document can hold."""
_FIGURES_IN_INTERVALS = 200_000
"""Each edit of a draft draws them again. Many short intervals even out what fewer draws miss."""


@dataclass(frozen=True)
class Stated:
    problem: RosterProblem
    worker_ids: dict[str, int]
    notes: list[str]
    """What is missing or doubtful in the demand."""
    ignored: list[str] = field(default_factory=list)
    """The notes that say that something entered is left out."""
    demand: planning.TeamDemand | None = None


def state(access: Access, frame: Frame) -> Stated:
    """Skills count as they stand on the last day, so none lapses while the roster relies on it."""
    team = matrix.load(access, on=frame.days[-1])
    team.require_people_and_tasks()
    periods = frame.periods
    count = _scenario_count(team, frame)
    known = planning.load(access)
    demand = (
        known.by_interval(frame.first, len(frame.days), frame.interval, frame.shifts)
        if frame.interval
        else known.outlook(periods)
    )
    drawn = demand.draw(3 * count, frame.seed).round(3).clip(max=limits.NUMBER)
    drawn[:, :, : _before_anyone_starts(access, frame)] = 0
    scenarios = [dict(zip(demand.tasks, scenario, strict=True)) for scenario in drawn.tolist()]
    busy = drawn.reshape(-1, len(frame.days), _per_day(frame)).max(axis=0) > 0
    open_days = busy.any(axis=1)
    names = {worker.id: worker.name for worker in team.workers}
    busy_days = {day for day, is_open in zip(frame.days, open_days, strict=True) if is_open}
    typed = rule_documents.state(access, frame.days, frame.shifts, names, busy_days)
    if not busy_days and (typed.posts or typed.headcounts):
        scenarios = []
    team_rules, week_start = rules.of_team(access), access.team.week_start
    first_weekday = frame.first.weekday() if week_start is None else week_start
    weekly = tours.problem_tours(access, frame.shifts, first_weekday)
    on_tours = bool(weekly) and team_rules.use_tours
    mean_hours = sum(shift.hours for shift in frame.shifts) / len(frame.shifts)
    tasks = team.problem_tasks(mean_hours, queues=bool(frame.interval and scenarios))
    has_queues = any(task.queue for task in tasks)
    problem = RosterProblem(
        kind="roster",
        seed=frame.seed,
        goal="served" if frame.goal == "service" and not has_queues else frame.goal,
        sharing=bool(access.team.sharing),
        tasks=tasks,
        workers=staff.state(access, team, frame, on_tours, typed),
        periods=len(periods),
        calendar=Calendar(
            start=frame.first,
            shifts=[shift.stated for shift in frame.shifts],
            interval=cast(Interval | None, frame.interval),
            timezone=access.team.timezone,
            days=len(frame.days),
            weekend=access.team.weekend,
            week_start=week_start,
            holidays=team_calendar.holidays(access.team, frame.first, len(frame.days)),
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
    if not on_tours:
        closed = opening.closed_periods(busy, frame.shifts, frame.interval)
        problem.closed = sorted(set(closed) - _staffed_by_rule(problem))
    staff.carry_balances(problem)
    if on_tours:
        staff.allow_lightest_tours(problem, frame)
    ids = {name: key for key, name in names.items()}
    ignored = [*known.left_out(), *_newer_shifts(access, frame)]
    if not frame.interval and (queues := [t.name for t in team.tasks if intervals.queue_of(t)]):
        ignored.append(
            f"This roster counts per shift, and ignores the target of {words.listed(queues)}."
        )
    return Stated(problem, ids, notes_on(access, known, frame.first), ignored, known)


def _staffed_by_rule(problem: RosterProblem) -> set[int]:
    asked = [post.periods for post in problem.posts]
    asked += [count.periods for count in problem.headcounts if count.min]
    asked += [minimum.periods or [] for minimum in problem.minimums]
    return {period for periods in asked for period in periods}


def _per_day(frame: Frame) -> int:
    """The entries that a day has in a series of demand."""
    return 1440 // frame.interval if frame.interval else len(frame.shifts)


def _before_anyone_starts(access: Access, frame: Frame) -> int:
    """The first morning's intervals that only the night before can serve, if that has no roster."""
    eve = frame.first - timedelta(1)
    if not frame.interval or published.in_force(access, eve, eve):
        return 0
    return -(-min(shift.minutes[0] for shift in frame.shifts) // frame.interval)


def demand_notes(access: Access, first: date) -> list[str]:
    """What is missing or doubtful, as of now, in the demand for a roster from that day."""
    return notes_on(access, planning.load(access), first)


def by_rules_alone(access: Access, demand: planning.TeamDemand) -> bool:
    """Whether the team has headcounts or posts, and no demand."""
    return not any(map(demand.source, demand.tasks)) and bool(rulebook.duties(access))


def notes_on(access: Access, demand: planning.TeamDemand, first: date) -> list[str]:
    """A task needs no demand if it has a post, or if the team is staffed by rules alone."""
    posts = {rule.fields.task for rule in rulebook.duties(access)}
    needs_none = by_rules_alone(access, demand)
    asked = [
        task
        for task in demand.tasks
        if task in demand.with_history or not (needs_none or task.name in posts)
    ]
    return (
        replace(demand, tasks=asked).outlook(shift_periods(demand.sources.shifts, first, 1)).notes
    )


def _newer_shifts(access: Access, frame: Frame) -> Iterator[str]:
    if names := [s.name for s in shifts.rows(access) if tours.position(frame.shifts, s) is None]:
        yield f"This roster was made before the team had {words.listed(names)}."


def _scenario_count(team: matrix.Matrix, frame: Frame) -> int:
    per_day = len(frame.shifts) * len(team.workers) + _per_day(frame) * len(team.tasks)
    figures_per_day = 3 * _per_day(frame) * len(team.tasks)
    most = min(MOST_CELLS // (2 * per_day), _MOST_FIGURES // figures_per_day) // FEWEST_DRAWS
    most = most if frame.interval else max(most, 7 * MOST_WEEKS)
    if len(frame.days) > most:
        raise Invalid(f"A team of this size can plan at most {most} days at once.", "end")
    affordable = _CELLS_TO_BUILD_ON // (per_day * len(frame.days))
    if frame.interval:
        affordable = min(affordable, _FIGURES_IN_INTERVALS // (figures_per_day * len(frame.days)))
    return max(FEWEST_DRAWS, min(_MOST_SCENARIOS, affordable))
