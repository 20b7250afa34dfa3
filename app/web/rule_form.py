"""The sentences from which a manager makes a work rule, and the blanks in them."""

import datetime as dt
import re
from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel, Field, ValidationError

from app import limits
from app.errors import Fault, Invalid, NotFound
from app.forecast.periods import Shift
from app.problems.dates import Day
from app.services.roster.rule_fields import RuleChange, RuleFields, nights_of

STRENGTHS = {
    2.0: ("Strong preference", "gives way to what must hold, otherwise rarely"),
    0.3: ("Preference", "gives way before a shift goes short"),
    0.15: ("Light preference", "the first to give way"),
}
DUTY_STRENGTHS = {
    2.0: ("Strong preference", "missed only as a last resort"),
    0.3: ("Preference", "weighs as much as someone's whole weekend"),
    0.15: ("Light preference", "met where there are people to spare"),
}
_SHIFT_MINUTES = 480
"""A strength is for a shift too many or too few, so a rule on hours spreads it over this many."""


@dataclass(frozen=True)
class Sentence:
    example: str
    text: str
    """With the names of its blanks in braces."""
    fixed: dict[str, Any]
    hint: str = ""
    start: dict[str, Any] = field(default_factory=dict)
    """What the blanks hold at first."""

    @property
    def parts(self) -> list[str]:
        """Words and blanks by turns."""
        return re.split(r"\s*\{(\w+)\}\s*", self.text)

    @property
    def needs_shifts(self) -> bool:
        """Whether it makes no sense for every shift."""
        return self.fixed["type"] in ("rest-after", "succession") or "max" in self.fixed

    @property
    def is_duty(self) -> bool:
        return self.fixed["type"] in ("headcount", "post")


_ONE_END = "Leave either number empty, or give the same one twice for “exactly”."
_RANGE = "At least {min} and at most {max}"
SENTENCES = {
    "people": Sentence(
        "So many people on a shift, one of them a charge nurse",
        f"{_RANGE} people on each {{shifts}} shift",
        {"type": "headcount"},
        _ONE_END,
    ),
    "post": Sentence(
        "Someone for a task on each shift",
        "On each {shifts} shift, {min} for {task}",
        {"type": "post"},
        "Each must be qualified for the task, and fills only one post.",
        {"min": 1},
    ),
    "run": Sentence(
        "At most 3 nights (or other shifts) in a row",
        f"{_RANGE} {{shifts}} shifts in a row",
        {"type": "run", "of": "work"},
        _ONE_END,
        {"max": 3},
    ),
    "rest-after": Sentence(
        "2 days off after nights (or other shifts)",
        "{days} days off after a run of {shifts} shifts",
        {"type": "rest-after"},
        start={"days": 2},
    ),
    "rest": Sentence(
        "At least 2 days off in a row",
        f"{_RANGE} days in a row with no {{shifts}} shift",
        {"type": "run", "of": "rest"},
        _ONE_END,
        {"min": 2},
    ),
    "succession": Sentence(
        "No early shift after a late one",
        "After a {after} shift, no {not_} shift for {days} days",
        {"type": "succession"},
        start={"days": 1},
    ),
    "weekends": Sentence(
        "At most 2 weekends in 4",
        f"{_RANGE} weekends with a {{shifts}} shift in any {{within}} weeks",
        {"type": "total", "of": "weekends"},
        "The most also counts the published rosters before. Without weeks, it is for each roster.",
        {"max": 2, "within": 4},
    ),
    "whole-weekends": Sentence(
        "Whole weekends or none",
        "A {shifts} shift on every day of a weekend, or on none",
        {"type": "whole-weekends"},
    ),
    "shifts": Sentence(
        "At most 7 nights (or other shifts) in 28 days",
        f"{_RANGE} {{shifts}} shifts in any {{within}} days",
        {"type": "total", "of": "shifts"},
        "The most also counts the published rosters before. Without days, it is for each roster.",
        {"max": 7, "within": 28},
    ),
    "hours": Sentence(
        "At most 60 hours in any 7 days",
        f"{_RANGE} hours on {{shifts}} shifts in any {{within}} days",
        {"type": "total", "of": "minutes"},
        "The most also counts the published rosters before. Without days, it is for each roster.",
        {"max": 60, "within": 7},
    ),
    "never": Sentence(
        "No nights (or other shifts) at all",
        "No {shifts} shifts",
        {"type": "total", "of": "shifts", "max": 0},
    ),
    "steady-starts": Sentence(
        "Steady start times",
        "A shift starts within {minutes} hours of the day before's start",
        {"type": "steady-starts"},
        start={"minutes": 2},
    ),
}


class Blanks(BaseModel):
    """Hours stand where a rule has minutes, and for weekends `within` is in weeks."""

    who: str | None = Field(default=None, description="`worker:NAME` or `group:NAME`.")
    penalty: float | None = Field(default=None, ge=0, le=limits.NUMBER)
    min: float | None = Field(default=None, ge=0, le=100_000)
    max: float | None = Field(default=None, ge=0, le=100_000)
    shifts: list[str] = []
    after: list[str] = []
    not_: list[str] = []
    days: int | None = None
    within: float | None = Field(default=None, ge=0, le=limits.ROSTER_DAYS)
    minutes: float | None = Field(default=None, ge=0, le=24)
    task: str | None = None
    weekdays: list[int] = []
    date: Day | None = None
    post_min: int | None = Field(default=None, ge=1, le=limits.WORKERS)
    version: int | None = None


class RotationBlanks(BaseModel):
    length: int = Field(ge=1, le=limits.ROSTER_DAYS)
    pattern: list[str | None] = []
    start: Day
    first_weekday: int = Field(default=0, ge=0, le=6)
    group: str | None = None
    people: dict[str, int] = {}
    penalty: float | None = Field(default=None, ge=0, le=limits.NUMBER)
    version: int | None = None

    def rule(self) -> RuleChange:
        start = self.start - dt.timedelta((self.start.weekday() - self.first_weekday) % 7)
        if not (self.group or self.people):
            raise Invalid("Choose a group, or give some people a week below.", "group")
        stated = self.model_dump(include={"group", "people", "penalty", "version"})
        pattern = self.pattern[: self.length]
        return _validated(stated | {"type": "rotation", "start": start, "pattern": pattern})


def sentence(key: str) -> Sentence:
    if key not in SENTENCES:
        raise NotFound("There is no such kind of rule.")
    return SENTENCES[key]


def key_of(rule: RuleFields) -> str:
    if rule.of == "shifts" and rule.max == 0 and not rule.within and (rule.shifts or rule.nights):
        return "never"
    stated = list(rule.model_dump().items())
    return next(
        key for key, one in SENTENCES.items() if all(p in stated for p in one.fixed.items())
    )


def strength(rule: RuleFields) -> str:
    if rule.penalty is None:
        return "Must hold"
    penalty = rule.penalty * _minutes_per_unit(rule.of)
    return STRENGTHS[min(STRENGTHS, key=lambda usual: abs(usual - penalty))][0]


def blanks_of(rule: RuleFields, daily: list[Shift], version: int) -> dict[str, Any]:
    blanks: dict[str, Any] = dict(rule) | {"version": version, "length": len(rule.pattern or ())}
    whom = (f"{kind}:{name}" for kind in ("worker", "group") if (name := getattr(rule, kind)))
    blanks["who"] = next(whom, None)
    if rule.nights:
        blanks["after" if rule.type == "succession" else "shifts"] = nights_of(daily)
    if rule.of == "minutes":
        blanks |= {end: blanks[end] and blanks[end] / 60 for end in ("min", "max")}
    if rule.of == "weekends" and rule.within:
        blanks["within"] = rule.within / 7
    if rule.type == "succession":
        others = [shift.name for shift in daily if shift.name not in blanks["after"]]
        blanks |= {"days": rule.days or 1, "not_": rule.not_ or others}
    blanks["minutes"] = (rule.minutes or 0) / 60
    blanks["penalty"] = rule.penalty and round(rule.penalty * _minutes_per_unit(rule.of), 9)
    blanks["first_weekday"] = rule.start.weekday() if rule.start else 0
    return blanks


def rules_of(
    chosen: Sentence, blanks: Blanks, daily: list[Shift], before: RuleFields | None = None
) -> list[RuleChange]:
    """The rule, and after a headcount the post that was asked for with it."""
    names = [*chosen.parts[1::2], *(["weekdays", "date"] if chosen.is_duty else [])]
    stated = {name: value for name in names if (value := getattr(blanks, name)) not in (None, [])}
    of = chosen.fixed.get("of")
    units = {"minutes": 60, "within": 7 if of == "weekends" else 1}
    units |= dict.fromkeys(("min", "max"), 60 if of == "minutes" else 1)
    for name in stated.keys() & units.keys():
        if units[name] == 1 and stated[name] % 1:
            raise Invalid("Enter a whole number.", name)
        stated[name] = round(stated[name] * units[name])
    if "within" in stated:
        stated["reach_back"] = before.reach_back if before and before.within else True
    if len(stated.get("weekdays", ())) == 7:
        del stated["weekdays"]
    about = "after" if "after" in names else "shifts"
    if before and before.nights and stated.get(about, []) == nights_of(daily):
        stated = {name: value for name, value in stated.items() if name != about} | {"nights": True}
    elif about not in stated and chosen.needs_shifts:
        raise Invalid("Tick at least one shift.", about)
    kind, _, name = (blanks.who or "").partition(":")
    if kind in ("worker", "group"):
        stated[kind] = name
    if blanks.penalty is not None:
        stated["penalty"] = blanks.penalty / _minutes_per_unit(of)
    rules = [_validated(stated | chosen.fixed | {"version": blanks.version})]
    if chosen.fixed["type"] == "headcount" and blanks.task:
        people = blanks.post_min or 1
        if blanks.max is not None and people > blanks.max:
            raise Invalid("That is more than the most people on the shift.", "post_min")
        when = rules[0].model_dump(include={"shifts", "weekdays", "date", "penalty"})
        rules.append(_validated(when | {"type": "post", "task": blanks.task, "min": people}))
    return rules


def _minutes_per_unit(of: str | None) -> int:
    return _SHIFT_MINUTES if of == "minutes" else 1


def _validated(stated: dict[str, Any]) -> RuleChange:
    try:
        return RuleChange.model_validate(stated)
    except ValidationError as error:
        inputs = {"worker": "who", "not": "not_"}
        first, *others = (
            Fault(tuple(inputs.get(str(step), step) for step in fault.place), fault.message)
            for fault in Invalid.of(error).faults
        )
        raise Invalid(first.message, *first.place, others=others) from error
