"""A stored team and its latest plan, as a schedule's problem."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from pydantic import Field

from app import limits
from app.db.base import Topic
from app.db.models.matrix import Worker
from app.db.models.trainings import TrainingRecord
from app.errors import Invalid
from app.problems.dates import Day
from app.problems.prerequisites import needed_first
from app.problems.schedule.document import (
    MOST_WEEKS,
    Booking,
    Colleague,
    Course,
    CourseUse,
    Hours,
    Reason,
    ScheduleProblem,
    Teachers,
    Weeks,
)
from app.problems.training.documents import CoverProblem, Trainee, TrainingProblem
from app.services import answers, contracts, matrix, runs
from app.services.access import Access
from app.services.matrix import Cell, Matrix
from app.services.question import Options
from app.services.roster import leave
from app.services.skills import CAN_TEACH
from app.services.training import documents, learning, plans, prices, records
from app.services.training.learning import TaskLearning
from app.services.training.options import TrainingOptions
from app.services.training.plans import Plan
from app.services.training.records import Pair

_DAYS_OF_LEAVE_IN_A_LOST_WEEK = 3
_LEAST_HOURS = 0.25
_AS_CHOSEN = {"kind", "weeks", "spare_hours", "crew_spare_hours", "use_courses"}


class ScheduleOptions(Options):
    kind: Literal["training-schedule"] = "training-schedule"
    time_limit: float = Field(
        default=10, strict=True, gt=0, le=limits.TIME_LIMIT_SECONDS, description="Seconds."
    )
    plan: int | None = Field(
        default=None,
        strict=True,
        ge=1,
        lt=2**31,
        description="A training run. Default: the latest.",
    )
    start: Day | None = Field(default=None, description="Default: when the next week begins.")
    weeks: Weeks = 52
    spare_hours: float = Field(
        default=8, strict=True, ge=_LEAST_HOURS, le=168, description="A week, of each person."
    )
    crew_spare_hours: Hours | None = Field(default=None, description="A week, of each crew.")
    usual_hours: Hours = Field(default=24, description="To learn a task that states none.")
    teacher_level: int | None = Field(
        default=None,
        strict=True,
        ge=1,
        le=CAN_TEACH,
        description="The lowest that teaches. Default: 4, or that of cover where nobody has a 4.",
    )
    teachers: Teachers | None = Field(
        default=None, description="Default: the learner's crew, or another where it has nobody."
    )
    renew_expired: bool = Field(default=False, description="Also skills that have expired already.")
    use_courses: CourseUse = "if-needed"
    _topics: tuple[Topic, ...] = ()

    @property
    def topics(self) -> tuple[Topic, ...]:
        """Those that the plan's question reads."""
        return self._topics


def plan_of(access: Access, run_id: int | None) -> Plan | None:
    if run_id is not None:
        return answers.answered(access, run_id, "training")
    return answers.solved(access.team, runs.latest(access, "training", answered=True))


def problem(access: Access, options: ScheduleOptions) -> ScheduleProblem:
    """Cover means what it meant to the plan. Settles the defaults in `options`, for the run."""
    plan, team = plan_of(access, options.plan), matrix.load(access)
    asked = TrainingOptions(replay=False)
    if plan:
        options.plan = plan.run.id
        asked = plans.options_again(access, plan.run).model_copy(update={"on": None})
    cover = documents.problem(access, asked, TrainingProblem)
    options._topics = asked.topics
    start = options.start or team.on + timedelta(
        ((team.team.week_start or 0) - team.on.weekday()) % 7
    )
    if not team.on <= start <= team.on + timedelta(weeks=MOST_WEEKS):
        raise Invalid("Choose today or a later day, within three years.", "start")
    if options.teacher_level is None and all(c.level < CAN_TEACH for *_, c in team.filled()):
        options.teacher_level = team.trained_level

    ways = learning.by_task(access)
    terms = _Terms(team, options, start, ways, asked.renewal_share)
    away, period = _weeks_away(access, start, options.weeks), contracts.period_weeks(access)
    people = {
        row.name: terms.colleague(row, trainee, away[row.id], period)
        for row, trainee in zip(team.workers, cover.workers, strict=True)
    }
    begun, cells = records.open_ones(access), {(w.name, t.name): c for w, t, c in team.filled()}
    planned = (
        [(line.worker, line.task) for line in plans.progress(access, plan).left] if plan else []
    )
    trainings = [
        terms.booking(pair, reason, cells.get(pair, matrix.EMPTY), begun.get(pair))
        for pair, reason in _wanted(cover, people, planned, begun, options.renew_expired).items()
    ]
    if not trainings and any(one.lapsed for one in people.values()) and not options.renew_expired:
        raise Invalid("There is nothing to schedule, unless you tick this.", "renew_expired")
    if not trainings:
        raise Invalid("There is nothing to schedule: no training is planned, and no skill lapses.")
    for training in trainings:
        if training.teachers is None and ways[training.task].taught_by == "colleague":
            terms.find_teachers(training, people, cells)
    stated = {name: getattr(cover, name) for name in CoverProblem.model_fields}
    stated |= options.model_dump(include=_AS_CHOSEN) | {"workers": list(people.values())}
    return ScheduleProblem(
        **stated,
        start=start,
        teachers=options.teachers or "crew",
        trainings=trainings,
        courses={
            task: Course(fee=way.course_fee, first_week=terms.first_course_week(way))
            for task, way in ways.items()
            if way.taught_by != "colleague"
        },
        # Rounded down, as a sign-off may come some days before the week is over.
        valid_weeks={
            task: (way.months_valid * 365 // 12 - 6) // 7
            for task, way in ways.items()
            if way.months_valid
        },
    )


def _wanted(
    cover: CoverProblem,
    people: dict[str, Colleague],
    planned: list[Pair],
    begun: dict[Pair, TrainingRecord],
    renew_expired: bool,
) -> dict[Pair, Reason]:
    """The plan, what was arranged or begun beside it, renewals, and missing prerequisites."""
    tasks, barred = set(cover.task_names), {(t.worker, t.task) for t in cover.ruled_out}
    barred |= {(name, task) for name, one in people.items() for task in one.cannot_learn}
    arranged = [pair for pair, row in begun.items() if row.started_on or not row.scheduled]
    due = [(name, t) for name, one in people.items() for t in one.lapses]
    due += [(name, t) for name, one in people.items() for t in one.lapsed if renew_expired]
    wanted: dict[Pair, Reason] = {}
    sources: dict[Reason, list[Pair]] = {"plan": planned, "arranged": arranged, "renewal": due}
    for reason, pairs in sources.items():
        for name, task in pairs:
            one = people.get(name)
            is_open = one and task in tasks and (task not in one.skills or task in one.lapses)
            if is_open and (reason == "arranged" or (name, task) not in barred):
                wanted.setdefault((name, task), reason)
    for name, task in list(wanted):
        one = people[name]
        if task not in (*one.skills, *one.lapsed):
            for earlier in needed_first(cover.prerequisites, task, one.skills):
                if (name, earlier) not in barred:
                    wanted.setdefault((name, earlier), "prerequisite")
    return wanted


def _weeks_away(access: Access, start: date, weeks: int) -> dict[int, list[int]]:
    """By worker id."""
    days: dict[int, set[int]] = defaultdict(set)
    for spell in leave.listing(access, start, start + timedelta(weeks=weeks)):
        first, last = max((spell.first - start).days, 0), min((spell.last - start).days, 7 * weeks)
        if spell.first < spell.last or not (spell.start or spell.end):  # not for a few hours
            days[spell.worker_id] |= set(range(first, last + 1))
    away = defaultdict(list)
    for worker, own in days.items():
        by_week = Counter(day // 7 for day in sorted(own))
        away[worker] = [week for week, n in by_week.items() if n >= _DAYS_OF_LEAVE_IN_A_LOST_WEEK]
    return away


@dataclass(frozen=True)
class _Terms:
    """Dates and levels, as weeks and hours."""

    team: Matrix
    options: ScheduleOptions
    start: date
    ways: dict[str, TaskLearning]
    renewal_share: float

    def first_course_week(self, way: TaskLearning) -> int:
        return max(way.course_wait_weeks - (self.start - self.team.on).days // 7, 0)

    def colleague(self, row: Worker, trainee: Trainee, away: list[int], period: float) -> Colleague:
        """`period` is the weeks that the stored hours are for."""
        cells = {task.name: self.team.cell(row, task) for task in self.team.tasks}
        ends = ((task, cells[task].expires_on) for task in trainee.skills)
        lapses = {task: max(((end - self.start).days + 1) // 7, 0) for task, end in ends if end}
        weekly = row.hours / period
        return Colleague(
            **dict(trainee)
            | {"training_costs": prices.own_prices(self.team, row, self.renewal_share)},
            teaches=[
                task
                for task, cell in cells.items()
                if cell.level >= (self.options.teacher_level or CAN_TEACH)
                and self.ways[task].taught_by != "course"
            ],
            lapses={task: week for task, week in lapses.items() if week < self.options.weeks},
            away=away,
            spare_hours=weekly if weekly < self.options.spare_hours else None,
        )

    def find_teachers(
        self, training: Booking, people: dict[str, Colleague], cells: dict[Pair, Cell]
    ) -> None:
        """Where nobody would teach it, name the next best that the options leave open: the
        crew's own holders, then teachers from another crew, then its holders."""
        learner, task, options = people[training.worker], training.task, self.options
        able = [
            one
            for one in people.values()
            if one is not learner and task in one.skills and one.lapses.get(task) != 0
        ]
        near = [one for one in able if one.crew == learner.crew or options.teachers == "team"]
        if any(task in one.teaches for one in near):
            return
        lowest = options.teacher_level or self.team.trained_level
        far = able if options.teachers is None else []
        for group in (near, [one for one in far if task in one.teaches], far):
            if found := [one for one in group if cells[one.name, task].level >= lowest]:
                training.teachers = [one.name for one in found]
                training.stand_in = task not in found[0].teaches
                return

    def booking(
        self, pair: Pair, reason: Reason, cell: Cell, row: TrainingRecord | None
    ) -> Booking:
        worker, task = pair
        full = self.ways[task].hours_to_learn or self.options.usual_hours
        hours = max(full * prices.effort(self.team, cell, self.renewal_share), _LEAST_HOURS)
        teachers: list[str] | None = None
        if row and (row.started_on or not row.scheduled):
            named = [one.name for one in self.team.workers if one.name == row.teacher]
            teachers = [] if row.outside_course else named or None
        if row and row.started_on:
            # The hours done are not recorded. A week's worth is left until it is signed off.
            pace = self.options.spare_hours
            hours = max(hours - pace * ((self.start - row.started_on).days // 7), min(hours, pace))
        begun = bool(row and row.started_on)
        return Booking(
            worker=worker, task=task, hours=hours, teachers=teachers, begun=begun, reason=reason
        )
