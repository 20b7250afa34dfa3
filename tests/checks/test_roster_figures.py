"""Each figure of a roster is forged, and caught: with the solver's allocations and without."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from app.checks.dispatch import verify
from app.checks.roster import own_sample, service
from app.problems.base import CheckFailed
from app.problems.kinds import parse_problem, parse_result
from app.problems.roster.result import Tally
from tests.forging import forged, less, more
from tests.given import solved
from tests.rosters import dated

DAY = {"name": "Day", "start": "09:00", "end": "13:00"}
LUNCH = {"breaks": [{"minutes": 60, "earliest": 60, "latest": 120}]}
BOTH = {"skills": {"Desk": 1, "Phone": 1}}
PINNED = {"pinned": [0], "wishes": [{"periods": [0]}], "contract_hours": 12}
QUEUE = {"handle_seconds": 180, "answer_seconds": 20, "target": 0.8, "patience_seconds": 90}


def shop(demand=2.5, **fields):
    return (
        dated(
            PINNED,
            BOTH,
            BOTH,
            shifts=[DAY],
            tasks=[{"name": "Desk"}, {"name": "Phone"}],
            rules={"max_days": 4},
            demand={"Desk": [demand] * 7, "Phone": [1] * 7},
            time_limit=2,
        )
        | fields
    )


def by_the_hour(load, **fields):
    document = dated(*[{}] * 4, shifts=[DAY | LUNCH], periods=2, time_limit=2)
    document["calendar"] |= {"days": 2, "interval": 60}
    return document | {"demand": {"Desk": ([0] * 9 + [load] * 4 + [0] * 11) * 2}} | fields


DOCUMENTS = {
    "known": shop(
        posts=[{"task": "Phone", "periods": [1], "target": 3}],
        tours={"work_periods": 3},
        replan={"on_duty": {"Ana": [4, 5, 6]}, "change_cost": 0.1},
    ),
    "listed": shop() | {"demand": None, "scenarios": [{"Desk": [n] * 7} for n in (1, 3, 4)]},
    "drawn": shop({"type": "poisson", "mean": 2}, absence_rate=0.2, sharing=True),
    "intervals": by_the_hour(3.5, goal="served"),
    "queue": by_the_hour(3, goal="service", tasks=[{"name": "Desk", "queue": QUEUE}]),
}
SHORTAGE = {
    "outlook.hours_short": less,
    "outlook.served": lambda share: (1 + share) / 2,
    "outlook.sales": more,
    "outlook.utility": lambda utility: 3 * utility,
    "outlook.short.Desk": lambda series: [0] * len(series),
    "outlook.demand.Desk": lambda series: [3 * each for each in series],
    "cost": more,
    "cost_bound": lambda bound: bound - 1,
    "bound": lambda bound: bound + 1,
    "objective": lambda objective: objective - 1,
    "penalty": more,
    "tour_cost": more,
}
FORGERIES = {
    "known": SHORTAGE
    | {
        "on_duty.Ana": lambda periods: periods[1:],
        "on_duty.Ben": lambda periods: [*periods, 7],
        "unmet": [],
        "open_posts": [],
        "changes": [],
        "tallies": {},
        "outlook.scenarios": more,
        "outlook.fresh": True,
        "outlook.hours_short_margin": more,
    }
    | {f"tallies.Ana.{field}": more for field in Tally.model_fields if field != "holidays"},
    "listed": SHORTAGE | {"outlook.hours_short_margin": lambda margin: margin / 10},
    "drawn": SHORTAGE | {"sampled": False, "outlook.hours_short_margin": 0},
    "intervals": SHORTAGE | {"breaks": [], "breaks.0.after": 0, "outlook.people.Desk.9": 1},
    "queue": {
        "cost": less,
        "notes": [],
        "outlook.service": {},
        "outlook.service.Desk.in_time": lambda share: share + 0.15,
        "outlook.service.Desk.abandoned": less,
        "outlook.service.Desk.in_time_by_day.1": 0.9,
        "outlook.service.Desk.in_time_by_interval": lambda series: [0] * len(series),
        "outlook.occupancy": lambda series: [share and share / 2 for share in series],
    },
}


@pytest.fixture(autouse=True)
def _small_samples(monkeypatch):
    monkeypatch.setattr(service, "CALLS_AT_ONCE", 8_000)
    monkeypatch.setattr(service, "CALLS_AT_LEISURE", 8_000)
    monkeypatch.setattr(own_sample, "_MOST_DRAWS", 50)


@cache
def answer(name):
    return solved(DOCUMENTS[name])


def holds(name, result, witness):
    try:
        verify(parse_problem(DOCUMENTS[name]), parse_result(result).witnessed_by(witness))
    except CheckFailed:
        return False
    return True


@pytest.mark.parametrize("in_process", [True, False])
@pytest.mark.parametrize("name", DOCUMENTS)
def test_each_forged_figure_is_caught(name, in_process):
    result, witness = answer(name).model_dump(), answer(name).witness if in_process else None
    assert holds(name, result, witness)
    forgeries = {path: forged(result, path, change) for path, change in FORGERIES[name].items()}
    assert [path for path, each in forgeries.items() if holds(name, each, witness)] == []


@pytest.mark.parametrize("in_process", [True, False])
@pytest.mark.parametrize("name", ["known", "listed", "drawn", "intervals"])
def test_so_is_a_shortage_whose_figures_all_agree(name, in_process):
    problem, result = parse_problem(DOCUMENTS[name]), answer(name).model_dump()
    outlook = result["outlook"]
    short = np.sum(list(outlook["short"].values()), axis=0)
    hours = outlook["hours_short"]
    outlook["short"] = {task: [0.3 * s for s in each] for task, each in outlook["short"].items()}
    outlook["hours_short"] = 0.3 * hours
    outlook["served"] += 0.7 * (1 - outlook["served"])
    outlook["sales"] += 0.7 * short @ problem.period_weights
    assert not holds(name, result, answer(name).witness if in_process else None)


def sending(change):
    return lambda shown: replace(shown, sent=lambda interval: change(shown.sent(interval)))


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("known", sending(lambda sent: 2 * sent), "off duty"),
        ("known", sending(lambda sent: sent / 2), "divided"),
        ("known", sending(lambda sent: sent[..., ::-1]), "without the skill"),
        ("known", lambda shown: replace(shown, group=0 * shown.group), "counted as alike"),
        ("known", lambda shown: replace(shown, demand=shown.demand / 2), "cannot have"),
        ("known", lambda shown: replace(shown, present=~shown.present), "absent"),
        ("listed", lambda shown: replace(shown, demand=shown.demand[:, [0, 0, 1]]), "equally"),
        ("drawn", lambda shown: replace(shown, demand=shown.demand.clip(0, 2)), "not likely"),
        ("drawn", lambda shown: replace(shown, present=shown.present | True), "absent"),
        ("intervals", lambda shown: replace(shown, sent=lambda _: shown.sent(9)), "on a break"),
    ],
)
@pytest.mark.parametrize("part", ["built", "judged"])
def test_the_solvers_allocations_must_be_real(name, change, cause, part):
    witness = answer(name).witness
    witness = replace(witness, **{part: change(getattr(witness, part))})
    with pytest.raises(CheckFailed, match=cause):
        verify(parse_problem(DOCUMENTS[name]), answer(name).model_copy().witnessed_by(witness))
