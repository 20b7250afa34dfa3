"""Easton's equations as printed: one LP for each attendance and demand."""

from functools import cache
from itertools import product
from math import ceil, prod

import numpy as np
from scipy import stats
from scipy.optimize import linprog


@cache
def best_sales(rates, revenue, present, demand):
    rates = np.array(rates)
    groups, tasks = np.nonzero(rates)
    if not len(groups) or not any(present) or not any(demand):
        return 0.0
    uses = np.zeros((len(present) + len(demand), len(groups)))
    uses[groups, range(len(groups))] = 1
    uses[len(present) + tasks, range(len(groups))] = rates[groups, tasks]
    return -linprog(-rates[groups, tasks] * np.array(revenue)[tasks], uses, present + demand).fun


@cache
def _attendance(scheduled, absence_rate):
    chances = stats.binom.pmf(range(scheduled + 1), scheduled, 1 - absence_rate)
    return [(count, chance) for count, chance in enumerate(chances) if chance]


@cache
def _poisson(mean, most):
    chances = [*stats.poisson.pmf(range(most), mean), stats.poisson.sf(most - 1, mean)]
    return list(enumerate(chances))


def outcomes(document, skills, scheduled, demand):
    """Each outcome's sales and probability, for certain and Poisson demands."""
    tasks = [task["name"] for task in document["tasks"]]
    revenue = tuple(task.get("revenue", 1) for task in document["tasks"])
    rates = tuple(tuple(known.get(task, 0) for task in tasks) for known in skills)
    laws = [_attendance(count, document["absence_rate"]) for count in scheduled]
    for task, most in zip(tasks, np.array(scheduled) @ np.array(rates), strict=True):
        law = demand.get(task, 0)
        laws.append(_poisson(law["mean"], ceil(most)) if isinstance(law, dict) else [(law, 1)])
    for outcome in product(*laws):
        values, chances = zip(*outcome, strict=True)
        present, asked = values[: len(skills)], values[len(skills) :]
        yield best_sales(rates, revenue, present, asked), prod(chances)


def expected_sales(*period):
    return sum(sales * chance for sales, chance in outcomes(*period))


def over_all_periods(document, skills, scheduled_by_period):
    lengths = document.get("lengths", [1] * document["periods"])
    return sum(
        lengths[i]
        * expected_sales(
            document, skills, scheduled, {t: d[i] for t, d in document["demand"].items()}
        )
        for i, scheduled in enumerate(scheduled_by_period)
    )


def poisson(mean):
    return {"type": "poisson", "mean": mean}
