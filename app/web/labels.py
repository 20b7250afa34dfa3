"""What each stored field is called, in the form that asks for it and in the team's history."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from app import words
from app.forecast.calendar import REPEATS
from app.problems.dates import WEEKDAYS
from app.services.workplaces import WORKPLACES

LABELS = {
    # A team
    "workplace": "Kind of place",
    "timezone": "Time zone",
    "is_sample": "Made-up sample",
    "absences": "People away at once",
    "workload": "Hours of work",
    "period_weeks": "Cover and Training look at",
    "cover_level": "Counts as cover from",
    "level_productivity": "Productivity at each level",
    "sharing": "People divide their time among tasks",
    "interval": "Count demand",
    "wage": "Cost of one person",
    "premium": "Extra pay per further skill",
    # What it is to be ready for
    "ready_for": "Be ready for",
    "history_share": "Which past days or weeks",
    "days_a_week": "Spread a week's hours over",
    "renewal_share": "A renewal costs",
    # People and crews
    "contract_hours": "Contract",
    "max_skills": "Most skills",
    "expires_on": "Valid until",
    "share": "Share of the work",
    # Tasks and products
    "max_share": "Peak share of the work",
    "min_holders": "Holders needed",
    "weight": "Priority",
    "revenue": "Revenue per hour",
    "handling_minutes": "Handling time",
    "service_target": "Share to answer in time",
    "answer_seconds": "In time means within",
    "patience_seconds": "Callers' patience",
    # Learning
    "months_valid": "A certificate lasts",
    "course_fee": "Fee of the course",
    "course_wait_weeks": "Wait for a place on it",
    "outside_course": "On an outside course",
    "signed_on": "Signed off on",
    "signed_by": "Signed off by",
    # Work rules
    "roster_goal": "Aim for",
    "max_days": "Most days a week",
    "min_days": "Fewest days a week",
    "max_hours": "Most hours a week",
    "min_hours": "Fewest hours a week",
    "consecutive_days_off": "Days off in a row",
    "longest_run": "Longest run of working days",
    "rest_hours": "Rest between shifts",
    "overtime_hours": "Overtime allowed a week",
    "fair_weekends": "Share weekends fairly",
    "fair_nights": "Share nights fairly",
    "fair_holidays": "Share holidays fairly",
    "use_tours": "Everyone works a weekly pattern",
    "week_start": "A week starts on",
    "weekend": "The weekend is",
    "shift_penalty": "Roster people without a contract only where there is work for them",
    "surplus_penalty": "Penalty for being on duty in no post",
    "cost": "Cost a week",
    # Dates and demand
    "first": "First day",
    "last": "Last day",
    "repeat": "Comes again",
    "amount": "Expect",
    "unit": "Counted in",
}
"""By field. One that is not listed is called by its name."""

CHOICES: dict[str, Mapping[Any, str]] = {
    "workplace": {name: kind.title for name, kind in WORKPLACES.items()},
    "interval": {60: "By the hour", 30: "By the half hour", 15: "By the quarter hour"},
    "ready_for": {
        "shares": "Any mix of work",
        "days": "Our own past days",
        "weeks": "Our own past weeks",
        "posts": "Someone on each task at the same time",
        "holders": "Only enough holders",
    },
    "roster_goal": {
        "served": "The fewest hours short",
        "utility": "No large gaps, even if more small ones",
        "revenue": "The most expected sales",
    },
    "taught_by": {
        "colleague": "A colleague",
        "either": "A colleague or an outside course",
        "course": "An outside course only",
    },
    "unit": {
        "percent": "% of the usual",
        "people": "People on each shift",
        "volume": "Calls, orders or the like",
    },
    "repeat": REPEATS,
    **{field: dict(enumerate(WEEKDAYS)) for field in ("weekday", "week_start", "weekend")},
}

_UNITS = {
    "period_weeks": "weeks",
    "days_a_week": "days",
    "contract_hours": "hours a week",
    "handling_minutes": "minutes",
    "answer_seconds": "seconds",
    "patience_seconds": "seconds",
    "months_valid": "months",
    "course_wait_weeks": "weeks",
    "rest_hours": "hours",
    "overtime_hours": "hours",
}
_SHARES = {"absence_rate", "productivity", "level_productivity", "premium", "service_target"}
_SHARES |= {"share", "max_share", "history_share", "renewal_share", "growth"}
_DATES = {"date", "first", "last", "planned_start", "planned_end"}
_DATES |= {"started_on", "signed_on", "expires_on"}


def label(field: str) -> str:
    return LABELS.get(field) or (field[:1].upper() + field[1:]).replace("_", " ")


def shown(field: str, value: Any) -> str:
    """A value of the history, in the words of its form."""
    if value is None or value in ("", []):
        return "none"
    if isinstance(value, list):
        return ("; " if field == "breaks" else ", ").join(shown(field, one) for one in value)
    if isinstance(value, dict):
        return _pause(**value) if field == "breaks" else str(value)[:120]
    if isinstance(value, bool) or field == "shift_penalty":
        return "yes" if value else "no"
    if value in CHOICES.get(field, ()):
        return CHOICES[field][value]
    if isinstance(value, str):
        return _day(value) if field in _DATES else value
    if field in _SHARES:
        return words.percent(value, 2)
    return f"{words.number(value, 4)} {_UNITS.get(field, '')}".rstrip()


def _day(text: str) -> str:
    try:
        return words.day(date.fromisoformat(text))
    except ValueError:
        return text


def _pause(minutes: int, paid: bool, earliest: int, latest: int) -> str:
    window = f"{words.number(earliest / 60, 2)} to {words.number(latest / 60, 2)}"
    return f"{minutes} minutes {'paid' if paid else 'unpaid'}, after {window} hours"
