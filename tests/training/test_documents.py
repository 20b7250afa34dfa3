import pytest

from app.errors import Invalid
from app.problems.kinds import parse_problem
from app.solvers.training.cover import holders_needed
from app.solvers.training.mixes import admitted_mixes
from tests.given import case, solved


def product(**fields):
    return {"products": [{"name": "P", "hours": {"Cut": 1}, "max_share": 1} | fields]}


@pytest.mark.parametrize(
    ("change", "place"),
    [
        ({"absences": 4}, "absences"),
        ({"workload": float("inf")}, "workload"),
        ({"blocks": "leveled"}, "blocks"),
        ({"blocks": {"min_blocks": 0, "max_block_share": 0.1}}, "blocks.min_blocks"),
        ({"workers": [{"name": "Ana"}]}, "workers[0].hours"),
        (product(hours={"Cut": 0}), "products[0].hours"),
        (product(hours={"Iron": 1}), "products[0].hours"),
        (product(hours={"Cut": -1}), "products[0].hours.Cut"),
        (product(max_share=1.2), "products[0].max_share"),
        ({"pinned": [{"worker": "Eve", "task": "Cut"}]}, "pinned[0].worker"),
        ({"budget": 3, "method": "codemi"}, "budget"),
        ({"kind": "resilience", "absence_counts": [0, 4]}, "absence_counts[1]"),
    ],
)
def test_bad_input_is_refused_at_its_place(shop, change, place):
    with pytest.raises(Invalid) as refusal:
        parse_problem(shop | change)
    assert refusal.value.faults[0].path == place


def test_rounding_loses_no_whole_unit():
    mixes = admitted_mixes(parse_problem(case("training-six-workers")))
    assert mixes.counts.tolist() == [32, 16, 32, 32]


def test_shares_under_the_whole_are_legal_and_noted(shop):
    result = solved(shop | product(max_share=0.3))
    assert result.objective == 0
    assert "30%" in result.notes[0]


@pytest.mark.parametrize("blocks", ["continuous", "fixed", {"min_blocks": 1, "max_block_share": 1}])
def test_no_work_needs_no_training(shop, blocks):
    document = shop | {"workload": 0, "blocks": blocks, "explain": True}
    assert (solved(document).status, solved(document).train) == ("optimal", [])
    assert solved(document | {"kind": "stress-test"}).holds


def test_holders_needed_count_the_hours_of_those_who_hold_the_task(shop):
    def needed():
        return [task.needed for task in holders_needed(parse_problem(shop | {"workload": 30}))]

    assert needed() == [3, 3]
    shop["workers"][2]["hours"] = shop["workers"][3]["hours"] = 5
    assert needed() == [4, 4]
    shop["workers"][0]["hours"] = shop["workers"][1]["hours"] = 20
    assert needed() == [2, 4]
