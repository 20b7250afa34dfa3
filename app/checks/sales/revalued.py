"""The figures of other teams than the answer's, on a sample of the checker's own.

Each takes a linear program over all of the sample, so only the command does this.
"""

from collections.abc import Mapping, Sequence
from itertools import accumulate

import numpy as np

from app.checks import chance
from app.checks.chance import Floats
from app.checks.roster.second_stage import Cases, allocate
from app.checks.verdict import Verdict, require_between, require_close
from app.problems.base import Training
from app.problems.demand import Demand
from app.problems.sales.expected import ExpectedSalesProblem, ExpectedSalesResult
from app.problems.sales.groups import Estimate, as_matrix
from app.problems.sales.next_training import NextTrainingProblem, NextTrainingResult
from app.problems.sales.staffing import StaffingProblem, StaffingResult
from app.problems.tours import list_tours

_VARIABLES = 20_000
"""For one team, which HiGHS then values in about a quarter of a second."""
_FEWEST_DRAWS, _MOST_DRAWS = 24, 2_000
_MOST_TEAMS = 40
_SMALLEST_SAMPLE = 32
"""Of a solver."""
_UNEVEN = "{}, for whole people at different paces."
_TOO_MANY = "{}: there are too many to value again."


class _Sample:
    """Arrays are [draw, period, group or task]. Teams are valued on the same demand."""

    def __init__(
        self,
        problem: ExpectedSalesProblem | StaffingProblem | NextTrainingProblem,
        skills: Sequence[Mapping[str, float]],
        demands: Sequence[Sequence[Demand]],
        lengths: Sequence[float],
    ) -> None:
        self.problem, self.lengths, self.whole = problem, np.array(lengths), not problem.sharing
        self.skills = as_matrix(skills, problem.task_names)
        revenues = [task.revenue for task in problem.tasks]
        self.rates = np.array(problem.rates if problem.kind == "next-training" else revenues, float)
        arcs = int(np.count_nonzero(np.unique(self.skills, axis=0)))
        size = len(demands) * (arcs + len(self.rates))
        self.count = int(np.clip(_VARIABLES // size, _FEWEST_DRAWS, _MOST_DRAWS))
        self.teams_left = _MOST_TEAMS * _VARIABLES // max(size * self.count, _VARIABLES)
        self.rng = np.random.default_rng([problem.seed, 2**31])
        drawn = [[chance.draw(d, self.rng, self.count) for d in each] for each in demands]
        self.demand: Floats = np.array(drawn).transpose(2, 0, 1)
        most_spread = max(chance.spread(d) for each in demands for d in each)
        self.jump = float(self.rates.max() * self.lengths.max())
        """About what one person, in one period, adds to sales."""
        self.demand_jump = self.jump * max(1, min(most_spread, 10))

    def is_hard(self, *paces: float) -> bool:
        """Whole people at different paces, for whom a linear program gives only a bound."""
        return self.whole and any(len({*column, *paces} - {0}) > 1 for column in self.skills.T)

    def attendance(self, scheduled: Floats) -> Floats:
        shape = self.count, *scheduled.shape
        comes = 1 - self.problem.absence_rate
        return self.rng.binomial(scheduled.astype(int), comes, shape).astype(float)

    def sales(self, heads: Floats, skills: Floats | None = None) -> Floats:
        """[draw, period]"""
        self.teams_left -= 1
        skills = self.skills if skills is None else skills
        distinct, group = np.unique(skills, axis=0, return_inverse=True)
        pooled = heads.reshape(-1, len(skills)) @ np.eye(len(distinct))[group]
        rows = np.c_[pooled, self.demand.reshape(len(pooled), -1)]
        rows, which = np.unique(rows, axis=0, return_inverse=True)
        cases = Cases(distinct, rows[:, : len(distinct)], rows[:, len(distinct) :], self.whole)
        short, _ = allocate(cases, self.rates, 1, exactly=False)
        sales = ((cases.demand - short) @ self.rates)[which]
        return np.asarray(sales.reshape(heads.shape[:2]) * self.lengths)

    def slack(self, ours: Floats, is_sampled: bool, jump: float) -> float:
        return float(chance.sampling_slack(ours, _SMALLEST_SAMPLE if is_sampled else 10**9, jump))

    def require(self, stated: float, ours: Floats, is_sampled: bool, what: str) -> None:
        require_close(stated, ours.mean(), what, self.slack(ours, is_sampled, self.demand_jump))

    def require_change(self, stated: Estimate, mean: float, ours: Floats, what: str) -> None:
        slack = self.slack(ours, False, self.jump) + 12 * stated.standard_error
        require_close(stated.value, mean, what, slack + 0.02 * self.jump)


def check_other_methods(problem: ExpectedSalesProblem, result: ExpectedSalesResult) -> Verdict:
    if not problem.groups:
        return Verdict()
    sample = _Sample(problem, [group.skills for group in problem.groups], [problem.demands], [1])
    scheduled = np.array([[group.scheduled for group in problem.groups]], dtype=float)
    usual = scheduled * (1 - problem.absence_rate)
    means = np.array([list(map(chance.mean, problem.demands))])
    short, _ = allocate(Cases(sample.skills, usual, means, False), sample.rates, 1, exactly=False)
    on_averages = (means - short) @ sample.rates
    require_close(result.methods["averages"].sales, on_averages[0], "Sales on averages")
    stated, by_priority = result.methods["priority"], _by_priority(sample, usual[0])
    sample.require(stated.sales, by_priority, stated.sampled, "Sales by priority")
    is_left = result.sampled or sample.is_hard()
    if result.distribution and not is_left:
        ours = {"averages": on_averages, "priority": by_priority}.get(problem.method)
        ours = sample.sales(sample.attendance(scheduled))[:, 0] if ours is None else ours
        _check_spread(result, ours, sample)
    unchecked = ["The spread of sales."] if is_left else []
    return Verdict(["The sales by the other methods, and their spread, on a sample."], unchecked)


def _by_priority(sample: _Sample, present: Floats) -> Floats:
    """The pair that earns most goes first, and of equals the group with fewer skills."""
    skills, waiting = sample.skills, sample.demand[:, 0].copy()
    free, earnings = np.tile(present, (sample.count, 1)), (skills * sample.rates).round(9)
    known = np.count_nonzero(skills, axis=1)
    for group, task in sorted(np.argwhere(skills), key=lambda p: (-earnings[*p], known[p[0]])):
        done = np.minimum(free[:, group] * skills[group, task], waiting[:, task])
        free[:, group] -= done / skills[group, task]
        waiting[:, task] -= done
    return np.asarray((sample.demand[:, 0] - waiting) @ sample.rates)


def _check_spread(result: ExpectedSalesResult, ours: Floats, sample: _Sample) -> None:
    assert result.distribution and result.objective is not None
    near = 0.01 * (np.ptp(ours) + sample.jump)  # the solver merges outcomes that lie close
    bands = result.distribution.bands
    points = [(percent / 100, value) for percent, value in result.distribution.percentiles.items()]
    points += zip(accumulate(b.probability for b in bands), (b.high for b in bands), strict=True)
    for share, value in points:
        slack = float(chance.share_slack(min(share, 1), sample.count))
        low, high = (ours < value - near).mean() - slack, (ours <= value + near).mean() + slack
        require_between(share, low, high, f"The chance of sales up to {value:.6g}")
    squares = (ours - result.objective) ** 2 + np.zeros(sample.count)
    slack = sample.slack(squares, False, 4 * squares.max() + sample.demand_jump**2) + near**2
    require_close(result.distribution.sd**2, squares.mean(), "The variance of sales", slack)


def check_other_teams(problem: StaffingProblem, result: StaffingResult) -> Verdict:
    demands = [problem.demands(period) for period in range(problem.periods)]
    sample = _Sample(problem, [g.skills for g in problem.groups], demands, problem.period_lengths)
    left = Verdict(unchecked=["The share served, but for its sums; what averages promised."])
    if not problem.sells:
        return Verdict(unchecked=["What single periods and the other teams serve; the margins."])
    if sample.is_hard():
        return left + Verdict(unchecked=[_UNEVEN.format("The other teams and the margins")])
    if sample.teams_left <= len(result.alternatives):
        return left + Verdict(unchecked=[_TOO_MANY.format("The other teams and the margins")])

    def scheduled(on_duty: Mapping[str, list[int]]) -> Floats:
        return np.array([on_duty[group.name] for group in problem.groups], dtype=float).T

    ours = sample.sales(sample.attendance(scheduled(result.on_duty)))
    for period, row in enumerate(result.schedule):
        sample.require(row.sales, ours[:, period], result.sampled, f"Sales in period {period}")
    for sort, team in result.alternatives.items():
        ours = sample.sales(sample.attendance(scheduled(team.on_duty))).sum(axis=1)
        sample.require(team.total.sales, ours, team.sampled, f"The sales of the team “{sort}”")
    names = [group.name for group in problem.groups]
    for name in result.margins:
        if sample.teams_left < 4:
            return left + Verdict(unchecked=[_TOO_MANY.format("Some of the margins")])
        _check_margin(problem, result, sample, names.index(name), scheduled(result.on_duty))
    return left + Verdict(["Each period's sales, the other teams and the margins, on a sample."])


def _check_margin(
    problem: StaffingProblem, result: StaffingResult, sample: _Sample, index: int, on_duty: Floats
) -> None:
    group = problem.groups[index]
    margin, one = result.margins[group.name], np.eye(len(problem.groups))[index]
    wages = problem.wage(group) * sample.lengths

    def added_to(scheduled: Floats) -> Floats:
        """[draw, period]: the contribution of one more, who is absent as often as the others."""
        heads = sample.attendance(scheduled)
        gain = sample.sales(heads + one) - sample.sales(heads)
        return np.asarray(gain * (1 - problem.absence_rate) - wages)

    tours = [] if problem.free_pattern else list_tours(problem.tours, problem.periods)
    added = added_to(on_duty)
    mean = added.mean(axis=0)
    if pattern := problem.free_pattern:
        best = np.sort(mean)[-pattern.work_periods :].sum()
    else:
        best = max(mean[tour.periods].sum() - (tour.cost or 0) for tour in tours)
    sample.require_change(margin.one_more, best, added.sum(axis=1), f"One more in {group.name}")
    worked = [tour for tour in result.tours if tour.group == group.name]
    if margin.one_fewer and worked:
        added, costs = added_to((on_duty - one).clip(0)), {t.name: t.cost or 0 for t in tours}
        mean = added.mean(axis=0)
        best = max(costs.get(tour.name or "", 0) - mean[tour.periods].sum() for tour in worked)
        what = f"One fewer in {group.name}"
        sample.require_change(margin.one_fewer, best, added.sum(axis=1), what)


def check_other_trainings(problem: NextTrainingProblem, result: NextTrainingResult) -> Verdict:
    assert result.sales and result.chosen
    demands = [problem.demands(period) for period in range(problem.periods)]
    sample = _Sample(problem, [w.skills for w in problem.workers], demands, problem.period_lengths)
    if problem.goal == "service":
        return Verdict(unchecked=["The calls that each training gains."])
    if sample.is_hard(problem.productivity):
        return Verdict(unchecked=[_UNEVEN.format("The gains of the other trainings")])
    if sample.teams_left < 2:
        return Verdict(unchecked=[_TOO_MANY.format("The gains of the other trainings")])
    names = [worker.name for worker in problem.workers]
    duty = np.array([problem.duty.get(name, [1.0] * problem.periods) for name in names]).T
    heads = sample.attendance(np.ones_like(duty)) * _scheduled(problem, duty, sample)
    before = sample.sales(heads).sum(axis=1)
    sample.require(result.sales.value, before, result.sampled, "Sales before training")
    sets: list[tuple[Sequence[Training], Estimate]] = [(result.train, result.chosen.gain)]
    sets += [(point.train, point.gain) for point in result.curve]
    sets += [([training], training.gain) for training in result.ranking]
    for trainings, gain in sets:
        if not sample.teams_left:
            unchecked = _TOO_MANY.format("The gains further down the ranking")
            return Verdict(["The gains of the first trainings, on a sample."], [unchecked])
        skills = sample.skills.copy()
        for each in trainings:
            skills[names.index(each.worker), problem.task_names.index(each.task)] = (
                problem.productivity
            )
        ours = sample.sales(heads, skills).sum(axis=1) - before
        what = ", ".join(f"{each.task} for {each.worker}" for each in trainings) or "nothing"
        sample.require_change(gain, ours.mean(), ours, f"The gain of {what}")
    return Verdict(["The gain of each training and of each set, on a sample."])


def _scheduled(problem: NextTrainingProblem, duty: Floats, sample: _Sample) -> Floats:
    """[draw, period, person]. As in a roster, those with the same best task take turns.

    People queue by that task, each as wide as their chance, and a comb with teeth 1 apart picks.
    """
    best = [min(w.skills, key=lambda t: (-w.skills[t], t), default="") for w in problem.workers]
    scheduled = np.zeros((sample.count, *duty.shape))
    for draw in scheduled:
        queue = sorted(sample.rng.permutation(len(best)).tolist(), key=best.__getitem__)
        ends = duty[:, queue].cumsum(axis=1) + sample.rng.random((len(duty), 1))
        draw[:, queue] = np.diff(np.floor(ends), prepend=0) > 0
    return scheduled
