"""A stored work rule as people give and read it, with names for ids."""

import datetime as dt
from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, TypeAdapter, ValidationError, model_validator

from app import limits, words
from app.errors import Invalid
from app.forecast.periods import A_MONDAY, Shift
from app.problems.base import Amount, Count, Document, Name
from app.problems.dates import WEEKDAYS, Day, Weekday
from app.problems.roster import wording
from app.problems.roster.constraints import Bounded, Constraint, Days, Shifts
from app.problems.roster.horizon import is_night
from app.services.editing import Version

RuleType = Literal[
    "total",
    "run",
    "succession",
    "whole-weekends",
    "rest-after",
    "steady-starts",
    "rotation",
    "headcount",
    "post",
]
_DUTY = {"shifts", "nights", "weekdays", "date", "min"}
_FIELDS: dict[RuleType, set[str]] = {
    "total": {"of", "shifts", "nights", "min", "max", "within", "reach_back"},
    "run": {"of", "shifts", "nights", "min", "max"},
    "succession": {"after", "nights", "not_", "days"},
    "whole-weekends": {"shifts", "nights"},
    "rest-after": {"shifts", "nights", "days"},
    "steady-starts": {"minutes"},
    "rotation": {"pattern", "start", "people"},
    "headcount": _DUTY | {"max"},
    "post": _DUTY | {"task"},
}
_COMMON = {"type", "worker", "group", "penalty", "usual"}
_CONSTRAINT: TypeAdapter[Constraint] = TypeAdapter(Constraint)
_Week = Annotated[int, Field(strict=True, ge=1, le=53)]


class RuleFields(Document):
    """The fields of a document's constraint of that type, and whom it is for."""

    model_config = ConfigDict(validate_by_name=True, serialize_by_alias=True)

    type: RuleType
    worker: Name | None = Field(default=None, description="With no group either: everyone.")
    group: Name | None = None
    penalty: Amount | None = Field(default=None, description="Per unit. Without one it must hold.")
    of: Literal["shifts", "minutes", "weekends", "work", "rest"] | None = None
    min: Count | None = None
    max: Count | None = None
    shifts: Shifts | None = Field(default=None, description="Those that count. Default: all.")
    nights: bool = Field(
        default=False, description="In place of `shifts` or `after`: whichever shifts are nights."
    )
    within: Days | None = None
    reach_back: bool = False
    after: Shifts | None = None
    not_: Shifts | None = Field(default=None, alias="not", description="Default: all the others.")
    days: Days | None = None
    minutes: int | None = Field(default=None, strict=True, ge=0, le=1440)
    task: Name | None = Field(default=None, description="Of a post.")
    weekdays: list[Weekday] | None = Field(default=None, min_length=1, max_length=7)
    date: Day | None = Field(default=None, description="With no weekdays either: every day.")
    pattern: list[Name | None] | None = Field(
        default=None, min_length=1, max_length=limits.ROSTER_DAYS, description="Null for a day off."
    )
    start: Day | None = Field(default=None, description="A date on which the pattern begins.")
    people: dict[Name, _Week] | None = Field(
        default=None,
        description="The week of the pattern, from 1, that each works at `start`. Members of the "
        "group who are left out are spread over the weeks.",
    )
    usual: bool = Field(
        default=False, description="A default, which rests while it does not fit the team's shifts."
    )

    @property
    def is_duty(self) -> bool:
        """Whether it says who is on a shift, and not how one person works."""
        return self.type in ("headcount", "post")

    @property
    def weeks(self) -> int:
        return -(-len(self.pattern or ()) // 7)

    def constraint(self, shifts: Sequence[Shift]) -> Constraint | None:
        """For a day of these shifts. None where it is about none of them."""
        stated = self.model_dump(include=_FIELDS[self.type] | {"penalty"}, exclude_defaults=True)
        if stated.pop("nights", False):
            stated["after" if self.type == "succession" else "shifts"] = nights_of(shifts)
        if self.type == "succession" and "after" in stated:
            stated.setdefault("not", [s.name for s in shifts if s.name not in stated["after"]])
        return None if [] in stated.values() else _parsed(self.type, stated)

    @model_validator(mode="after")
    def _fits_its_type(self) -> Self:
        for name, field in RuleFields.model_fields.items():
            if name not in _FIELDS[self.type] | _COMMON and getattr(self, name) != field.default:
                raise Invalid(f"A rule of type {self.type} has no such field.", name.rstrip("_"))
        if self.worker and self.group:
            raise Invalid("Give a person or a group, not both.", "group")
        if self.nights and (self.shifts or self.after):
            raise Invalid("Name the shifts or choose nights, not both.", "nights")
        if self.is_duty:
            self._check_duty()
            return self
        self.constraint(_ANY_DAY)
        if self.reach_back and not self.within:
            raise Invalid("Only a rule for so many days can reach back.", "within")
        if self.type == "rotation":
            self._check_rotation()
        return self

    def _check_duty(self) -> None:
        if self.worker or (self.group and self.type == "post"):
            who = "the team" if self.type == "post" else "the team or a group"
            raise Invalid(f"This rule is for {who}.", "worker" if self.worker else "group")
        if self.date and self.weekdays:
            raise Invalid("Give a date or weekdays, not both.", "date")
        if self.type == "post":
            for name in ("min", "task"):
                if getattr(self, name) is None:
                    raise Invalid("This is required.", name)
        if (self.min or 0) > limits.WORKERS:
            raise Invalid(f"Enter {limits.WORKERS:,} or less.", "min")
        _validated(Bounded.model_validate, {"min": self.min, "max": self.max})

    def _check_rotation(self) -> None:
        if not any(self.pattern or ()):
            raise Invalid("Choose a shift for at least one day.", "pattern")
        if self.worker:
            raise Invalid("List the person under people, with their week.", "worker")
        for name, week in (self.people or {}).items():
            if week > self.weeks:
                raise Invalid(
                    f"The pattern has {words.counted(self.weeks, 'week')}.", "people", name
                )


class RuleChange(RuleFields):
    version: Version


_ANY_DAY = (Shift("day", dt.time(8), dt.time(20)), Shift("night", dt.time(20), dt.time(8)))
"""To hold a rule against its type, and to word it, whatever shifts the team has."""


def nights_of(shifts: Sequence[Shift]) -> list[str]:
    return [shift.name for shift in shifts if is_night(**vars(shift.on(A_MONDAY)))]


def _parsed(kind: str, stated: dict[str, Any]) -> Constraint:
    if kind == "rotation":
        if "pattern" not in stated:
            raise Invalid("This is required.", "pattern")
        stated["days"] = stated.pop("pattern")
        stated.pop("people", None)
    parsed: Constraint = _validated(_CONSTRAINT.validate_python, stated | {"type": kind})
    return parsed


def _validated(validate: Any, stated: dict[str, Any]) -> Any:
    try:
        return validate(stated)
    except ValidationError as error:
        raise Invalid.of(error) from error


def sentence(rule: RuleFields) -> str:
    """Without whom it is for, and how firmly: “At most 3 Night shifts in a row”."""
    if rule.is_duty:
        text = _duty(rule)
    elif rule.type == "succession" and not rule.not_:
        text = wording.sentence(_worded(rule.model_copy(update={"not_": ["other shift"]})))
    else:
        text = wording.sentence(_worded(rule))
    if rule.type == "rotation" and rule.start:
        text = f"{text.removeprefix('the ')} from {words.day(rule.start)}"
    return text[0].upper() + text[1:]


def _worded(rule: RuleFields) -> Constraint:
    constraint = rule.constraint(_ANY_DAY)
    assert constraint
    return constraint


def _duty(rule: RuleFields) -> str:
    if rule.type == "post":
        who = f"{words.people(rule.min) if rule.min else 'nobody needed'} for {rule.task}"
    else:
        who = wording.amount(Bounded(min=rule.min, max=rule.max), "person", "people")
    shift = "night shift" if rule.nights else f"{words.listed(rule.shifts or [])} shift".lstrip()
    if rule.date:
        one = len(rule.shifts or ()) == 1
        return f"{who} on {'the' if one else 'each'} {shift} of {words.day(rule.date)}"
    chosen = sorted(set(rule.weekdays or ()))
    if chosen[3:] and chosen[-1] - chosen[0] == len(chosen) - 1:
        return f"{who} on each {shift} from {WEEKDAYS[chosen[0]]} to {WEEKDAYS[chosen[-1]]}"
    days = words.listed([f"{WEEKDAYS[day]}s" for day in chosen])
    return f"{who} on each {shift}" + (f" on {days}" if days else "")
