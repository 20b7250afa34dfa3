"""The series of the sales pages' charts."""

from collections.abc import Sequence
from math import ceil, floor, log10
from typing import Any

from app.problems.sales.next_training import NextTrainingResult, affordable
from app.problems.sales.staffing import StaffingProblem, StaffingResult, Target

Series = list[dict[str, Any]]

_MOST_BARS = 6
_BUDGET_STEPS = 20


def head_counts(
    problem: StaffingProblem, result: StaffingResult, periods: Sequence[int] = ()
) -> Series:
    """A bar for each of the largest groups, and a line for the work. By default in all periods."""
    periods = periods or range(len(result.schedule))
    staffed = sorted(
        (name for name in result.people if result.people[name]),
        key=result.people.__getitem__,
        reverse=True,
    )
    shown = staffed if len(staffed) <= _MOST_BARS + 1 else staffed[:_MOST_BARS]
    series: Series = [{"label": _short(name), "data": result.on_duty[name]} for name in shown]
    if others := [result.on_duty[name] for name in staffed[len(shown) :]]:
        series.append({"label": "Other groups", "data": list(map(sum, zip(*others, strict=True)))})
    rows = zip(result.schedule, problem.period_lengths, strict=True)
    needed = [round(row.demand / length, 1) for row, length in rows]
    series.append({"label": "Work, on average", "data": needed, "type": "line", "colour": 7})
    return [one | {"data": [one["data"][period] for period in periods]} for one in series]


def money(result: StaffingResult, periods: Sequence[int] = ()) -> Series:
    periods = periods or range(len(result.schedule))
    labels = {"sales": "Expected sales", "cost": "Labour cost", "contribution": "Contribution"}
    return [
        {"label": label, "data": [round(getattr(result.schedule[at], field), 2) for at in periods]}
        for field, label in labels.items()
    ]


def targets_by_day(result: StaffingResult) -> dict[str | None, dict[int, Target]]:
    """Per queue, or None for demand served, by the first period of each day."""
    table: dict[str | None, dict[int, Target]] = {}
    for target in result.targets:
        table.setdefault(target.task, {})[target.first] = target
    return table


def gain_by_budget(result: NextTrainingResult) -> tuple[list[float], Series]:
    """At round, evenly spaced budgets, the gain of the dearest set that each can buy."""
    dearest = max(point.cost for point in result.curve)
    step = _round_up(dearest / _BUDGET_STEPS) if dearest else 1
    budgets = [step * count for count in range(ceil(dearest / step) + 1)]
    gains = [
        next((p.gain for p in reversed(result.curve) if affordable(p.cost, budget)), None)
        for budget in budgets
    ]

    def figures(field: str) -> list[float]:
        return [round(getattr(gain, field), 2) if gain else 0 for gain in gains]

    series: Series = [{"label": "Gain a week", "data": figures("value")}]
    if result.sampled:
        band = {"low": figures("low"), "high": figures("high")}
        series.append({"label": "Likely range", "type": "band", "colour": 0, **band})
    return budgets, series


def _round_up(amount: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** floor(log10(amount))
    return next(power * digit for digit in (1, 2, 5, 10) if power * digit >= amount)


def _short(name: str) -> str:
    return name if len(name) <= 40 else f"{name[:39]}…"
