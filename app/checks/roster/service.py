"""The service levels of a roster's queues, against a simulation of the checker's own."""

from collections.abc import Sequence
from math import sqrt
from statistics import median

import numpy as np

from app.checks import chance
from app.checks.calls import simulate
from app.checks.chance import Floats
from app.checks.roster import scenarios
from app.checks.roster.attendance import Attendance
from app.checks.verdict import Verdict, require_between
from app.problems.base import CheckFailed
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import Outlook, RosterResult, Service

CALLS_AT_ONCE, CALLS_AT_LEISURE = 250_000, 2_000_000
"""How many to simulate, at about 200,000 a second."""
_FEWEST_RUNS, _MOST_RUNS = 4, 200
_ROUTING = 0.01
"""What the choice among equally skilled free agents, which is left open, may do to a share."""


def check_service(attendance: Attendance, result: RosterResult, calls: int) -> Verdict:
    problem, outlook = attendance.problem, result.outlook
    assert outlook
    names = [task.name for task in problem.tasks if task.queue]
    if set(outlook.service) != set(names):
        raise CheckFailed("The outlook does not give the service of exactly the queues.")
    if not names:
        return Verdict()
    for name in names:
        _check_form(problem, name, outlook.service[name])
    _check_targets(problem, result, outlook)
    runs = _Runs(attendance, calls)
    if not runs.days:
        return Verdict(unchecked=["The service levels: a single day has too many calls."])
    queues = [_check_queue(runs, n, name, outlook.service[name]) for n, name in enumerate(names)]
    plays, stated_runs = zip(*queues, strict=True)
    _check_occupancy(runs, outlook.occupancy, median(stated_runs))
    simulated = f"{runs.offered.sum():,.0f} calls simulated anew"
    verdict = Verdict(
        [f"The service levels, to within {100 * max(plays):.1f} points, on {simulated}."],
        ["Service and occupancy in single intervals, but for what they come to on each day."],
    )
    if runs.days < problem.horizon.days:
        verdict.unchecked.append(f"The service after day {runs.days}: there are too many calls.")
    return verdict


def _check_form(problem: RosterProblem, name: str, service: Service) -> None:
    by_interval = service.in_time_by_interval, service.abandoned_by_interval
    lengths = [len(series) for series in (service.in_time_by_day, *by_interval)]
    if lengths != [problem.horizon.days, problem.intervals, problem.intervals]:
        raise CheckFailed(f"The service of {name} is not given for each day and interval.")
    pairs = [(service.in_time, service.abandoned), *zip(*by_interval, strict=True)]
    for in_time, abandoned in pairs:
        require_between(in_time or 0, 0, 1, f"A share of {name}'s calls answered in time")
        require_between(abandoned or 0, 0, 1 - (in_time or 0), f"A share that {name} loses")


def _check_targets(problem: RosterProblem, result: RosterResult, outlook: Outlook) -> None:
    for task in problem.tasks:
        if problem.goal == "service" and task.queue:
            for day, share in enumerate(outlook.service[task.name].in_time_by_day):
                is_missed = share is not None and share < task.queue.target - 1e-9
                if is_missed and not any(task.name in note for note in result.notes):
                    when = problem.horizon.label(day)
                    raise CheckFailed(f"{task.name} misses its target on {when}, with no note.")


class _Runs:
    """The roster's first `days`, several times over. Arrays are [run, day, interval, queue]."""

    def __init__(self, attendance: Attendance, calls: int) -> None:
        problem = attendance.problem
        assert problem.interval
        self.problem, self.step = problem, 60 * problem.interval
        columns = [index for index, task in enumerate(problem.tasks) if task.queue]
        queues = [task.queue for task in problem.tasks if task.queue]
        self.listed = problem.fresh_scenarios or problem.scenarios
        rng, daily = np.random.default_rng([problem.seed, 2**31 + 1]), 86_400 // self.step

        def draw(count: int) -> Floats:
            return scenarios.draw(problem, self.listed, rng, count)[:, :, columns].swapaxes(0, 1)

        handling = np.array([queue.handle_seconds for queue in queues])
        expected = draw(32).mean(axis=0) * self.step / handling
        self.expected = expected.reshape(-1, daily, len(queues))
        """[day, interval, queue]: about how many calls."""
        # Going from one interval to the next takes about as long as two calls.
        so_far = (self.expected.sum(axis=(1, 2)) + 2 * daily).cumsum()
        self.days = int((so_far * _FEWEST_RUNS <= 1.5 * calls).sum())
        if not self.days:
            return
        count = int(np.clip(calls // so_far[self.days - 1], _FEWEST_RUNS, _MOST_RUNS))
        skills, end = attendance.skills[:, columns], self.days * daily
        is_agent = skills[attendance.worker].sum(axis=1) > 0
        runs, agents, busy = [], [], []
        for load, present in zip(draw(count), attendance.draw(rng, count), strict=True):
            comes = np.asarray(present & is_agent)
            at_work = [attendance.worker[s[comes[s]]].tolist() for s in attendance.stints[:end]]
            counts = simulate(queues, load[:end], skills, at_work, self.step, rng)
            runs.append([counts.offered, counts.in_time, counts.abandoned])
            busy.append(counts.busy_seconds)
            agents.append(list(map(len, at_work)))
        shaped = np.array(runs).swapaxes(0, 1).reshape(3, count, self.days, daily, len(queues))
        self.offered, self.in_time, self.abandoned = shaped
        self.agents, self.busy_seconds = np.reshape([agents, busy], (2, count, self.days, daily))


class _Share:
    """A ratio of two counts per [run, day], and how far an honest statement of it may be off."""

    def __init__(self, part: Floats, whole: Floats, days_are_linked: bool) -> None:
        self.part, self.whole, self.count = part, whole, len(whole)
        self.by_day = part.sum(axis=0) / whole.sum(axis=0).clip(1e-9)
        self.residuals = part - self.by_day * whole
        self.variance = self.residuals.var(axis=0, ddof=1)
        # Late calls come in bursts, so their variance is a multiple of that of independent ones.
        self.burst = max(self.variance.sum() / whole.mean(axis=0).sum().clip(1e-9), 0.25)
        self.days_are_linked = days_are_linked

    def range(self, days: list[int], stated_runs: float) -> tuple[float, float]:
        whole = self.whole[:, days].mean(axis=0).sum()
        if not whole:
            return 0, 1
        variance = max(self.variance[days].sum(), self.burst * whole)
        # Satterthwaite's count: a few busy days tell less about the variance than many.
        even = self.variance.sum() ** 2 / max((self.variance**2).sum(), 1e-300)
        freedom = (self.count - 1) * (1 if self.days_are_linked else max(even, 1))
        if self.days_are_linked:
            variance = max(variance, self.residuals[:, days].sum(axis=1).var(ddof=1))
        both = 1 / self.count + 1 / stated_runs
        noise = chance.errors_allowed(freedom) * sqrt(variance * both) + 12 * self.burst * both
        share, slack = self.part[:, days].mean(axis=0).sum() / whole, noise / whole + _ROUTING
        return max(share - slack, 0), min(share + slack, 1)

    def runs_behind(self, margin: float, total: float) -> float:
        """About how many runs give this margin on so many calls; half, to be on the safe side."""
        alike = self.variance.sum() / self.whole.mean(axis=0).sum().clip(1e-9) / max(total, 1e-9)
        return float(np.clip(alike / max(margin / 1.96, 1e-9) ** 2 / 2, 1, self.count))


def _check_queue(runs: _Runs, queue: int, name: str, stated: Service) -> tuple[float, float]:
    """Gives how far its share answered in time could have been off, and the runs behind it."""
    offered, linked = runs.offered[..., queue].sum(axis=2), len(runs.listed or []) > 1
    in_time = _Share(runs.in_time[..., queue].sum(axis=2), offered, linked)
    abandoned = _Share(runs.abandoned[..., queue].sum(axis=2), offered, linked)
    expected, horizon = runs.expected[..., queue], runs.problem.horizon
    behind = in_time.runs_behind(stated.margin, expected.sum())
    answered, lost = f"The share of {name} answered in time", f"The share of {name} abandoned"
    days = [day for day in range(runs.days) if offered[:, day].any()]
    if days and runs.days == horizon.days:
        require_between(stated.in_time, *in_time.range(days, behind), answered)
        require_between(stated.abandoned, *abandoned.range(days, behind), lost)
    for day in days:
        on, share = f" on {horizon.label(day)}", stated.in_time_by_day[day]
        if share is not None:
            require_between(share, *in_time.range([day], behind), answered + on)
        elif offered[:, day].mean() > 30:
            raise CheckFailed(f"{name} has calls{on}, but no service level.")
        for ours, series, what in (
            (in_time, stated.in_time_by_interval, answered),
            (abandoned, stated.abandoned_by_interval, lost),
        ):
            if (mean := _mean_of_day(series, day, expected[day])) is not None:
                low, high = ours.range([day], behind)
                # Weighted by the calls expected, not by those that came, which crowd the worst.
                play = (
                    0.03
                    + 0.5
                    * runs.offered[:, day, :, queue].std(axis=0).sum()
                    / offered[:, day].mean()
                )
                require_between(mean, low - play, high + play, f"{what}{on}, over its intervals,")
    low, high = in_time.range(days, behind) if days else (0, 0)
    return (high - low) / 2, behind


def _check_occupancy(runs: _Runs, stated: list[float | None], stated_runs: float) -> None:
    if len(stated) != runs.problem.intervals:
        raise CheckFailed("The outlook does not give the occupancy for each interval.")
    for share in stated:
        require_between(share or 0, 0, 1, "An occupancy")
    handling = np.mean([task.queue.handle_seconds for task in runs.problem.tasks if task.queue])
    busy, there = runs.busy_seconds.sum(axis=2), runs.agents.sum(axis=2) * runs.step
    ours = _Share(busy / handling, there / handling, len(runs.listed or []) > 1)
    for day in range(runs.days):
        mean = _mean_of_day(stated, day, runs.agents[:, day].mean(axis=0))
        if mean is not None:
            low, high = ours.range([day], stated_runs)
            what = f"The occupancy on {runs.problem.horizon.label(day)}"
            require_between(mean, low - _ROUTING, high + _ROUTING, what)


def _mean_of_day(series: Sequence[float | None], day: int, weights: Floats) -> float | None:
    values = np.array(series[day * len(weights) : (day + 1) * len(weights)], dtype=float)
    known = ~np.isnan(values) & (weights > 0)
    return float(np.average(values[known], weights=weights[known])) if known.any() else None
