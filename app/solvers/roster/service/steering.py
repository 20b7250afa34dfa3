"""A stand-in for the simulation that the engine can price: callers present against agents.

With a patience like the handling time, the number of callers present is Poisson whatever the
staffing, so those left waiting are the shortage of a Poisson demand under shared time.
"""

from dataclasses import replace

import numpy as np
from scipy import special

from app.solvers import queues
from app.solvers.compiled import Floats, Floats2
from app.solvers.roster.demand import demand_need, skills_of
from app.solvers.roster.instance import Instance
from app.solvers.roster.needs import Need
from app.solvers.roster.sample import Sample, building_presence, building_sample
from app.solvers.roster.service_levels import Centre
from app.solvers.scenarios import Sampler

_CELLS = 300_000
"""People × open intervals × scenarios."""
_ECONOMY_OF_SCALE = 0.35
"""One more agent answers more calls in time where more are offered: by this power of the load."""
HOUR_SHORT = 3
"""What an hour of work that is no queue's costs if left undone, in paid hours."""


def steering_needs(instance: Instance, centre: Centre) -> dict[int, Need]:
    """By day, as each has its own targets and so its own rates."""
    problem = instance.problem
    open_intervals = int(centre.load.any(axis=1).sum()) or 1
    count = int(np.clip(_CELLS // (len(problem.workers) * open_intervals), 6, 40))
    demand = building_sample(problem, count).demand
    demand = demand[:, np.arange(count) % demand.shape[1]]
    sampler = Sampler(problem.seed, count, stratified=True)
    z = special.ndtri(sampler.shares(len(centre.tasks), range(problem.intervals)).clip(1e-9))
    load = demand[:, :, centre.tasks]
    # The Poisson quantile by Cornish and Fisher, which is smoother than whole callers.
    demand[:, :, centre.tasks] = (load + z * np.sqrt(load) + (z**2 - 1) / 6 * (load > 0)).clip(0)
    sample = Sample(demand, building_presence(problem, count))
    whole = demand_need(problem, instance.duties, sample, skills_of(problem))
    total = centre.load.sum(axis=1)
    needs = {}
    for day in np.unique(whole.slots // centre.per_day).tolist():
        own = np.flatnonzero(whole.slots // centre.per_day == day)
        today = total[whole.slots[own]]
        usual = np.average(today, weights=today) if today.any() else 1
        busy = np.clip(today / usual, 0.2, 5) ** _ECONOMY_OF_SCALE
        assert whole.draw is not None and whole.standing is not None
        needs[day] = replace(
            whole,
            slots=whole.slots[own],
            demand=whole.demand[own],
            rates=_first_rates(instance, centre, float(usual)),
            weights=busy * centre.interval / 60,
            serves=whole.serves[:, own],
            squared=False,
            draw=whole.draw[own],
            standing=whole.standing[own],
        )
    return needs


def hour_cost(instance: Instance) -> float:
    """What an agent's hour is weighed at. Where hours are free, a part of a person short."""
    problem = instance.problem
    return 1 if problem.goal == "service" else problem.unit / float(np.mean(problem.period_hours))


def _first_rates(instance: Instance, centre: Centre, load: float) -> Floats:
    """An hour pays where the chance that a caller waits, times the rate, is above its cost."""
    rates = np.full(len(instance.problem.tasks), float(HOUR_SHORT))
    for task, queue in zip(centre.tasks, centre.queues, strict=True):
        agents = np.linspace(0.3 * load, load + 6 * np.sqrt(load) + 6, 200)
        enough = np.interp(queue.target, queues.erlang(agents, load, queue)[0], agents)
        rates[task] = 1.2 / np.clip(special.gammainc(enough + 0.5, load), 0.02, 0.8)
    return np.asarray(rates * hour_cost(instance))


def adjust(needs: dict[int, Need], centre: Centre, levels: Floats2, pace: float) -> None:
    """Raise the rates of the days and queues that are below their targets, and lower the others."""
    targets = np.array([queue.target for queue in centre.queues])
    for day, need in needs.items():
        late = (1 - levels[day] + 0.02) / (1 - targets + 0.02)
        need.rates[centre.tasks] *= np.where(
            centre.by_day(centre.calls)[day] > 0, late.clip(0.6, 1.7) ** pace, 1
        )
