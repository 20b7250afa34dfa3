"""Each figure of today's allocation and of the sales kinds is forged, and caught."""

import pytest

from app.checks.sales import revalued
from tests.forging import forged, less, more, verdict_on
from tests.given import case, solved
from tests.solvers.sales.test_next_training import team
from tests.solvers.sales.test_staffing import small

TODAY = {
    "kind": "allocation",
    "tasks": [{"name": "Till"}, {"name": "Shelves"}],
    "workers": [{"name": "Ana", "skills": {"Till": 1, "Shelves": 1}, "primary": "Till"}],
    "off_duty": [{"name": "Ben", "skills": {"Shelves": 1}}],
    "demand": {"Till": 1, "Shelves": 1.5},
}
DAY = {
    "kind": "day-plan",
    "tasks": TODAY["tasks"],
    "workers": [TODAY["workers"][0] | {"at_work": [0, 1]}],
    "interval": 60,
    "intervals": 2,
    "demand": {"Till": [1.5, 0], "Shelves": [0, 1]},
}
STAFFING = small(1)
STAFFING["groups"][0]["present"] = 1


def shifted(by):
    return lambda estimate: estimate | {end: estimate[end] + by for end in ("value", "low", "high")}


def sold(by):
    """More sales, with the figures that follow from them."""
    return lambda row: (
        row
        | {
            "sales": row["sales"] + by,
            "lost_sales": row["lost_sales"] - by,
            "contribution": row["contribution"] + by,
        }
    )


def outdone(team):
    return team | {"total": sold(-15)(team["total"]), "behind": shifted(15)(team["behind"])}


def doubled(worth):
    gain = shifted(worth["gain"]["value"])(worth["gain"])
    return worth | {"gain": gain, "payback_periods": worth["payback_periods"] / 2}


def each(prefix, fields, change=more):
    return {f"{prefix}{field}": change for field in fields.split()}


ROW = "demand served share_served sales lost_sales cost contribution"
FIGURES = {
    "allocation": (
        TODAY,
        {"assignments.Ana": "Till", "moved": [], "call_in.0.moves": []}
        | each("", "objective bound short call_in.0.gain call_in.0.less_short", less)
        | each("cover.1.", "demand labour short"),
    ),
    "day-plan": (
        DAY,
        each("", "objective switches hours_short hours_short_by_task.Till labour.Till.0")
        | each("", "short.Till.0 timeline.Ana.0.end")
        | {"work.Ana.1": {"Till": 1}, "bound": less},
    ),
    "expected-sales": (
        case("expected-sales-easton", given={"present": {"a": 1}, "demand": {"A": 2}}),
        each("", "objective lost_sales share_served overstatement completions.a.A")
        | each("tasks.A.", "demand completions sales lost_sales")
        | each("methods.", "exact.sales priority.sales averages.sales")
        | each("distribution.", "sd percentiles.50 percentiles.25 bands.0.probability")
        | each("allocation.", "sales lost_sales people.a.A idle.a short.A"),
    ),
    "staffing": (
        STAFFING,
        each("", "objective people.a on_duty.a.0 tours.0.count steps.0.count")
        | each("total.", ROW)
        | each("schedule.0.", ROW)
        | each("alternatives.present.total.", ROW)
        | {
            "schedule": lambda rows: [sold(-6)(rows[0]), sold(6)(rows[1]), rows[2]],
            "alternatives.present": outdone,
            "alternatives.present.behind": shifted(1),
            "margins.a.one_more": shifted(10),
            "margins.ab.one_fewer": shifted(-10),
        },
    ),
    "next-training": (
        team(budget=0.1, demand={task: [1, 0.5] for task in "ABC"}),
        each("", "objective lost_sales chosen.cost chosen.payback_periods curve.0.cost")
        | each("ranking.0.", "cost payback_periods gain.value gain.low")
        | {"sales": shifted(1), "chosen": doubled, "curve.0": doubled, "ranking.0": doubled}
        | {"ranking": lambda ranking: ranking[::-1], "train": []},
    ),
}


@pytest.mark.parametrize("kind", FIGURES)
def test_each_forged_figure_is_caught(kind, monkeypatch):
    monkeypatch.setattr(revalued, "_MOST_DRAWS", 1_000)
    document, forgeries = FIGURES[kind]
    result = solved(document).model_dump(mode="json")
    assert verdict_on(document, result).cause is None
    forgeries = {path: forged(result, path, change) for path, change in forgeries.items()}
    assert [path for path, each in forgeries.items() if verdict_on(document, each).holds] == []
