"""Each constraint as a manager would say it."""

from app import words
from app.problems.roster.constraints import (
    Bounded,
    Constraint,
    RestAfter,
    Rotation,
    Run,
    SteadyStarts,
    Succession,
    Total,
    WholeWeekends,
)


def sentence(rule: Constraint) -> str:
    """In lower case and without a full stop: “at most 3 Night shifts in a row”."""
    match rule:
        case Total():
            return _total(rule)
        case Run(of="work"):
            noun = f"{_either(rule.shifts)} shift" if rule.shifts else "working day"
            return f"{amount(rule, noun)} in a row"
        case Run():
            off = f"without {_either(rule.shifts)}" if rule.shifts else "off"
            return f"{amount(rule, 'day')} {off} in a row"
        case Succession():
            when = "on the day" if rule.days == 1 else f"within {rule.days} days"
            return f"no {_either(rule.not_)} {when} after {_either(rule.after)}"
        case WholeWeekends():
            on = f" on {_either(rule.shifts)}" if rule.shifts else ""
            return f"weekends worked whole{on} or not at all"
        case RestAfter():
            return f"{words.counted(rule.days, 'day')} off after {_either(rule.shifts)} shifts"
        case SteadyStarts(minutes=0):
            return "the same start time as the day before"
        case SteadyStarts():
            return f"a start within {words.hours(rule.minutes / 60)} of the day before's"
        case Rotation():
            weeks, days = divmod(len(rule.days), 7)
            return f"the {f'{len(rule.days)}-day' if days else f'{weeks}-week'} rotation"


def amount(rule: Bounded, noun: str, plural: str | None = None, per: int = 1) -> str:
    """“at most 3 days”, “2 to 4 days”; `per` of the rule's units make one of the noun."""
    least, most = (None if end is None else end / per for end in (rule.min or None, rule.max))
    if most is None:
        return f"at least {words.counted(least or 0, noun, plural, 2)}"
    counted = words.counted(most, noun, plural, 2)
    if least is None:
        return f"at most {counted}" if most else f"no {counted.removeprefix('0 ')}"
    return f"exactly {counted}" if least == most else f"{words.number(least, 2)} to {counted}"


def _total(rule: Total) -> str:
    on = f" on {_either(rule.shifts)}" if rule.shifts else ""
    when = f" in any {words.counted(rule.within, 'day')}" if rule.within else " in a roster"
    if rule.of == "shifts":
        counted = amount(rule, f"{_either(rule.shifts)} shift" if rule.shifts else "shift")
        return counted if rule.max == 0 else counted + when
    if rule.of == "minutes":
        return amount(rule, "hour", per=60) + on + when
    if rule.within and rule.within % 7 == 0:
        when = f" in {rule.within // 7}"
    return amount(rule, "weekend") + on + when


def _either(names: list[str]) -> str:
    return " or ".join(words.listed(names).rsplit(" and ", 1)) if names[1:] else names[0]
