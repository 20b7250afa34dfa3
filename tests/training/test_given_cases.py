import pytest

from tests.given import EXPECTED, case, solved


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith("training-")])
def test_the_expected_answer_is_proven(name):
    result, expected = solved(case(name, time_limit=600)), EXPECTED[name]
    assert result.status == expected.get("status", "optimal")
    assert result.objective == expected.get("objective")


@pytest.mark.parametrize(("name", "cost"), [("crews", 35_700), ("everyday-15", 15_300)])
def test_a_team_with_part_timers_has_its_independently_computed_cost(name, cost):
    result = solved(case(f"team-{name}", time_limit=600))
    assert (result.status, result.objective) == ("optimal", cost)


@pytest.mark.parametrize(("people", "floor"), [(25, 39_735), (40, 42_590), (60, 76_500)])
def test_a_larger_team_is_proven_just_above_its_independent_bound(people, floor):
    result = solved(case(f"team-everyday-{people}", time_limit=600))
    assert result.status == "optimal"
    assert floor <= result.objective <= 1.01 * floor
