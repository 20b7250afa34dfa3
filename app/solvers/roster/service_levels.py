"""How a roster's queues fare in the call-by-call simulation."""

from collections.abc import Collection, Sequence

import numpy as np

from app.problems.roster import stakes
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import Outlook, Service
from app.solvers import queues
from app.solvers.compiled import Flags2, Floats, Floats2, Floats3, Ints
from app.solvers.roster.sample import forecast_of
from app.solvers.scenarios import Sampler, listed_demand

Attendance = Sequence[tuple[int, int | None, list[int]]]
"""Each shift as its person, its period and the intervals in which they are at work."""

CALLS = 1_500_000
"""How many are simulated to judge a roster on a page: under half a second's worth."""
_FEWEST_REPLICATIONS, _MOST_REPLICATIONS = 4, 2_000


class Centre:
    """The tasks that are queues, and their agents."""

    def __init__(self, problem: RosterProblem) -> None:
        assert problem.interval
        self.problem, self.interval = problem, problem.interval
        self.tasks = [index for index, task in enumerate(problem.tasks) if task.queue]
        self.names = [task.name for task in problem.tasks if task.queue]
        self.queues = [task.queue for task in problem.tasks if task.queue]
        self.productivity = np.array(
            [[w.skills.get(n, 0.0) for n in self.names] for w in problem.workers]
        )
        self.per_day = 1440 // self.interval
        self.load: Floats2 = stakes.mean_demand(problem)[self.tasks].T
        """[interval, queue], as is `calls`."""
        self.calls = self.load * [60 * self.interval / q.handle_seconds for q in self.queues]

    def by_day(self, values: Floats2) -> Floats2:
        return np.asarray(values.reshape(-1, self.per_day, len(self.queues)).sum(axis=1))

    def replications(self, calls: float) -> int:
        """So many make about that many calls."""
        each = (
            self.calls.sum()
            + self.calls.size
            + self.problem.intervals * len(self.productivity) / 20
        )
        return int(np.clip(calls / each, _FEWEST_REPLICATIONS, _MOST_REPLICATIONS))

    def loads(self, sampler: Sampler, fresh: bool) -> Floats3:
        """[replication, interval, queue], or one for all where the load is certain."""
        problem = self.problem
        if listed := (fresh and problem.fresh_scenarios) or problem.scenarios:
            demand = listed_demand(listed, self.names, problem.intervals)
            demand = demand[:, np.arange(sampler.count if listed[1:] else 1) % len(listed)]
        elif (forecast := forecast_of(problem)).is_certain:
            return self.load[None]
        else:
            demand = sampler.demand(forecast)[:, :, self.tasks]
        return demand.transpose(1, 0, 2)

    def simulate(
        self, attendance: Attendance, calls: float, stream: int, days: Ints | None = None
    ) -> queues.Simulated:
        """On new calls, of these days or of all."""
        problem, people = self.problem, len(self.productivity)
        sampler = Sampler(problem.seed, self.replications(calls), stratified=False, stream=stream)
        at_work = np.zeros(
            (sampler.count if problem.absence_rate else 1, problem.intervals, people), bool
        )
        for person, _, intervals in attendance:
            at_work[:, intervals, person] = True
        for period in {
            period for _, period, _ in attendance if period is not None and problem.absence_rate
        }:
            present: Flags2 = sampler.present(problem.absence_rate, people, [period])[0]
            for person, _, intervals in (shift for shift in attendance if shift[1] == period):
                at_work[:, intervals, person] = present[:, [person]]
        loads = self.loads(sampler, fresh=True)
        if days is not None:
            loads = loads * np.isin(np.arange(problem.intervals) // self.per_day, days)[:, None]
        return queues.simulate_afresh(
            self.queues,
            loads,
            self.interval,
            self.productivity,
            at_work,
            sampler.count,
            [problem.seed, stream],
        )

    def report(self, outlook: Outlook, found: queues.Simulated) -> None:
        offered, in_time, lost = (
            a.sum(axis=0) for a in (found.offered, found.in_time, found.abandoned)
        )
        margins = found.margin()
        for index, name in enumerate(self.names):
            calls = offered[:, index]
            outlook.service[name] = Service(
                in_time=found.service_level()[index],
                abandoned=lost[:, index].sum() / max(calls.sum(), 1),
                margin=margins[index],
                in_time_by_day=_shares(
                    self.by_day(in_time)[:, index], self.by_day(offered)[:, index]
                ),
                in_time_by_interval=_shares(in_time[:, index], calls),
                abandoned_by_interval=_shares(lost[:, index], calls),
            )
        outlook.occupancy = _shares(found.busy.sum(axis=(0, 2)), found.staffed.sum(axis=0))


def add_to(outlook: Outlook, problem: RosterProblem, attendance: Attendance) -> None:
    if any(task.queue for task in problem.tasks):
        centre = Centre(problem)
        centre.report(outlook, centre.simulate(attendance, CALLS, stream=1))


def renew(
    outlook: Outlook, problem: RosterProblem, attendance: Attendance, changed: Collection[int]
) -> None:
    """Simulate again the days of the changed intervals."""
    if not outlook.service:
        return
    centre, fresh = Centre(problem), outlook.model_copy(update={"service": {}})
    days = np.unique(np.array(list(changed)) // centre.per_day)
    centre.report(fresh, centre.simulate(attendance, CALLS, 1, days))
    spans = [slice(day * centre.per_day, (day + 1) * centre.per_day) for day in days.tolist()]
    for span in spans:
        outlook.occupancy[span] = fresh.occupancy[span]
    for name, calls in zip(centre.names, centre.calls.T, strict=True):
        old, new = outlook.service.get(name), fresh.service[name]
        if old is None:
            continue
        for day, span in zip(days.tolist(), spans, strict=True):
            old.in_time_by_day[day] = new.in_time_by_day[day]
            old.in_time_by_interval[span] = new.in_time_by_interval[span]
            old.abandoned_by_interval[span] = new.abandoned_by_interval[span]
        if calls.any():
            daily = calls.reshape(-1, centre.per_day).sum(axis=1)
            old.in_time = float(np.average([s or 0 for s in old.in_time_by_day], weights=daily))
            old.abandoned = float(
                np.average([s or 0 for s in old.abandoned_by_interval], weights=calls)
            )


def _shares(part: Floats, whole: Floats) -> list[float | None]:
    return [
        min(p / w, 1) if w else None for p, w in zip(part.tolist(), whole.tolist(), strict=True)
    ]
