"""The figures that follow by arithmetic from a result's main ones."""

from collections import Counter
from itertools import pairwise

import numpy as np

from app.checks import chance
from app.checks.verdict import Verdict, require, require_between, require_close
from app.problems.sales.expected import (
    ExpectedSalesProblem,
    ExpectedSalesResult,
    SalesDistribution,
    Situation,
    SituationAllocation,
)
from app.problems.sales.groups import Estimate
from app.problems.sales.horizon import HorizonProblem
from app.problems.sales.next_training import NextTrainingProblem, NextTrainingResult
from app.problems.sales.staffing import PeriodSales, StaffingProblem, StaffingResult


def check_expected_sums(problem: ExpectedSalesProblem, result: ExpectedSalesResult) -> Verdict:
    for task, demand in zip(problem.tasks, problem.demands, strict=True):
        row, of = result.tasks[task.name], f" of {task.name}"
        done = sum(each.get(task.name, 0) for each in result.completions.values())
        require_close(row.demand, chance.mean(demand), f"The demand{of}")
        require_close(row.completions, done, f"The completions{of}")
        require_close(row.sales, done * task.revenue, f"The sales{of}")
        _require_rest(row.lost_sales, row.demand * task.revenue, row.sales, f"The lost sales{of}")
    rows, methods = result.tasks.values(), result.methods
    require_close(result.lost_sales, sum(row.lost_sales for row in rows), "Lost sales")
    done, asked = sum(row.completions for row in rows), sum(row.demand for row in rows)
    require_close(result.share_served, min(done / asked, 1) if asked else 1, "The share served")
    averages, exact = methods["averages"].sales, methods["exact"].sales
    _require_rest(result.overstatement, averages, exact, "The overstatement")
    if result.distribution:
        _check_distribution(result.distribution)
    if problem.given and result.allocation:
        _check_situation(problem, problem.given, result.allocation)
    return Verdict(["Each task's demand, sales and lost sales, and the share served."])


def _check_distribution(distribution: SalesDistribution) -> None:
    require_close(sum(band.probability for band in distribution.bands), 1, "The chances' sum")
    values = [value for _, value in sorted(distribution.percentiles.items())]
    require(values == sorted(values), "The percentiles of sales do not rise.")


def _check_situation(
    problem: ExpectedSalesProblem, given: Situation, found: SituationAllocation
) -> None:
    for group in problem.groups:
        people, done = found.people[group.name], found.completions[group.name]
        for task, pace in group.skills.items():
            at_most = given.present.get(group.name, 0)
            require_between(people[task], done[task] / pace, at_most, f"The time on {task}")
        there, what = given.present.get(group.name, 0), f"The idle time of {group.name}"
        require_close(found.idle[group.name] + sum(people.values()), there, f"{what} and its work")
    for task in problem.task_names:
        served = sum(each.get(task, 0) for each in found.completions.values())
        _require_rest(found.short[task], given.demand.get(task, 0), served, f"{task}'s shortage")
    lost = sum(task.revenue * found.short[task.name] for task in problem.tasks)
    require_close(found.lost_sales, lost, "The allocation's lost sales")


def check_staffing_sums(problem: StaffingProblem, result: StaffingResult) -> Verdict:
    assert result.total
    means = _mean_demand(problem)
    demand, possible = means.sum(axis=1), means @ [task.revenue for task in problem.tasks]
    possible *= problem.sells
    for period, row in enumerate(result.schedule):
        _check_row(row, demand[period], possible[period], f"in period {period}")
        paid = sum(problem.wage(g) * result.on_duty[g.name][period] for g in problem.groups)
        paid *= problem.period_lengths[period]
        require_between(row.cost, paid, np.inf, f"The cost in period {period}")
    for field in ("served", "cost"):
        whole = sum(getattr(row, field) for row in result.schedule)
        require_close(getattr(result.total, field), whole, f"The total {field}")
    _check_row(result.total, demand.sum(), possible.sum(), "in all")
    for name, team in result.alternatives.items():
        _check_row(team.total, demand.sum(), possible.sum(), f"of the team “{name}”")
        behind = result.total.contribution - team.total.contribution
        what = f"How far the team “{name}” is behind"
        require_close(
            team.behind.value, behind, what, 3 * team.behind.standard_error + 1e-6 * possible.sum()
        )
        _check_estimate(team.behind)
    for margin in result.margins.values():
        for change in filter(None, (margin.one_more, margin.one_fewer)):
            _check_estimate(change)
    if "present" in result.alternatives or result.steps:
        people = Counter[str | None]({group.name: group.present for group in problem.groups})
        for step in result.steps:
            people[step.from_group] -= step.count
            people[step.to_group] += step.count
        is_reached = all(people[name] == count for name, count in result.people.items())
        require(is_reached, "The steps do not lead from the present team to the best one.")
    return Verdict(["Each period's demand, cost and lost sales, and the steps to the team."])


def _check_row(row: PeriodSales, demand: float, possible: float, where: str) -> None:
    require_close(row.demand, demand, f"The demand {where}")
    require_between(row.served, 0, demand, f"The demand served {where}")
    share = row.served / demand if demand else 1
    require_close(row.share_served, share, f"The share served {where}")
    _require_rest(row.lost_sales, possible, row.sales, f"The lost sales {where}")
    require_close(row.contribution + row.cost, row.sales, f"Contribution plus cost {where}")


def check_training_sums(problem: NextTrainingProblem, result: NextTrainingResult) -> Verdict:
    assert result.sales and result.chosen
    if problem.goal != "service":
        possible = _mean_demand(problem).sum(axis=0) @ problem.rates
        _require_rest(result.lost_sales, possible, result.sales.value, "Lost sales")
    _check_estimate(result.sales)
    for worth in (result.chosen, *result.ranking, *result.curve):
        _check_estimate(worth.gain)
        if worth.payback_periods is not None or (
            problem.goal == "sales" and worth.gain.value > 1e-9
        ):
            paid_back = (worth.payback_periods or 0) * worth.gain.value / problem.periods
            require_close(paid_back, worth.cost, "What a training gains until it has paid back")
    if problem.goal == "service":
        return Verdict(["The ranges of the gains."], ["The ranking, which is by the gap closed."])
    gains = pairwise(training.gain.value for training in result.ranking)
    require(all(one >= then - 1e-8 for one, then in gains), "The ranking is out of order.")
    return Verdict(["Lost sales, the times to pay back, and the order of the ranking."])


def _mean_demand(problem: HorizonProblem) -> chance.Floats:
    """[period, task], in people × length."""
    means = [list(map(chance.mean, problem.demands(t))) for t in range(problem.periods)]
    return np.asarray(np.array(means) * np.array(problem.period_lengths)[:, None])


def _check_estimate(estimate: Estimate) -> None:
    require_between(estimate.low, -np.inf, estimate.value, "The low end of an estimate")
    require_between(estimate.high, estimate.value, np.inf, "The high end of an estimate")


def _require_rest(stated: float, whole: float, part: float, what: str) -> None:
    require_close(stated, max(whole - part, 0), what, 1e-9 * whole)
