"""The document that asks when each training of a plan takes place, and who teaches it."""

from datetime import date, timedelta
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from app import limits
from app.errors import Invalid
from app.problems.base import Amount, Count, Document, Training, require_known
from app.problems.dates import Day
from app.problems.training.documents import CoverProblem, Trainee

MOST_WEEKS = 156
MOST_TRAININGS = 2_000


def _to_the_minute(hours: float) -> float:
    return round(hours * 60) / 60


Hours = Annotated[float, Field(strict=True, ge=0.01, le=100_000), AfterValidator(_to_the_minute)]
SpareHours = Annotated[float, Field(strict=True, ge=0, le=168), AfterValidator(_to_the_minute)]
Weeks = Annotated[int, Field(strict=True, ge=1, le=MOST_WEEKS)]
Teachers = Literal["crew", "team"]
Reason = Literal["plan", "renewal", "prerequisite", "arranged"]
CourseUse = Literal["if-needed", "if-sooner"]


class Colleague(Trainee):
    teaches: list[str] = Field(default=[], description="In the weeks in which they hold the task.")
    lapses: dict[str, Count] = Field(
        default={}, description="Per skill, the first week in which it no longer counts."
    )
    away: list[Count] = Field(default=[], description="Weeks without learning or teaching.")
    spare_hours: SpareHours | None = Field(default=None, description="In place of the document's.")


class Course(Document):
    fee: Amount = 0
    first_week: Count = 0


class Booking(Training):
    """A training to schedule. It is a renewal if the person has the skill, or had it."""

    hours: Hours
    teachers: list[str] | None = Field(
        default=None, description="In place of those who teach the task. Empty: a course."
    )
    begun: bool = Field(default=False, strict=True, description="It should go on without a pause.")
    stand_in: bool = Field(
        default=False, strict=True, description="For the reader: `teachers` are of a low level."
    )
    reason: Reason = Field(default="plan", description="For the reader; the solver ignores it.")


class ScheduleProblem(CoverProblem):
    """Weeks count from 0, which begins on `start`."""

    kind: Literal["training-schedule"] = "training-schedule"
    workers: list[Colleague] = Field(min_length=1, max_length=limits.WORKERS)  # type: ignore[assignment]
    trainings: list[Booking] = Field(max_length=MOST_TRAININGS)
    start: Day
    weeks: Weeks = 52
    spare_hours: SpareHours = Field(default=8, description="A week, of each learner and teacher.")
    crew_spare_hours: Hours | None = Field(
        default=None, description="A week, of all the learners and teachers of a crew together."
    )
    teachers: Teachers = Field(default="crew", description="Where a teacher may come from.")
    courses: dict[str, Course] = Field(default={}, description="Outside courses, by task.")
    use_courses: CourseUse = "if-needed"
    valid_weeks: dict[str, Annotated[int, Field(strict=True, ge=1, le=10_000)]] = Field(
        default={}, description="Per task, how long a new certificate lasts."
    )
    renewal_weeks: Weeks = Field(
        default=8, description="A renewal ends within so many weeks before the lapse, or after it."
    )

    def first_day(self, week: int) -> date:
        return self.start + timedelta(weeks=week)

    def last_day(self, week: int) -> date:
        return self.first_day(week + 1) - timedelta(1)

    def course_for(self, training: Booking) -> Course | None:
        """One that is booked on a course has one, even if the task lists none."""
        if training.teachers is None:
            return self.courses.get(training.task)
        return None if training.teachers else self.courses.get(training.task, Course())

    @property
    def hours_per_holder(self) -> float:
        """What a missing holder or an open post weighs as in the objective."""
        return max(worker.hours for worker in self.workers) or 1

    @model_validator(mode="after")
    def _schedules_what_exists(self) -> Self:
        tasks, people = set(self.task_names), {worker.name: worker for worker in self.workers}
        require_known(self.courses, tasks, "task", "courses")
        require_known(self.valid_weeks, tasks, "task", "valid_weeks")
        for index, worker in enumerate(self.workers):
            require_known(worker.teaches, tasks, "task", "workers", index, "teaches")
            require_known(worker.lapses, worker.skills, "skill", "workers", index, "lapses")
        seen = set()
        for index, training in enumerate(self.trainings):
            place, name, task = ("trainings", index), training.worker, training.task
            require_known([name], people, "person", *place, "worker")
            require_known([task], tasks, "task", *place, "task")
            require_known(training.teachers or [], people, "person", *place, "teachers")
            if (name, task) in seen:
                raise Invalid(f"“{task}” is listed twice for “{name}”.", *place)
            if task in people[name].skills and task not in people[name].lapses:
                raise Invalid(f"“{name}” holds “{task}” already, and it does not lapse.", *place)
            seen.add((name, task))
        return self
