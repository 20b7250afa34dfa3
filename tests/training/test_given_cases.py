import pytest

from tests.given import EXPECTED, case, solved


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith("training-")])
def test_the_expected_answer_is_proven(name):
    result, expected = solved(case(name, time_limit=600)), EXPECTED[name]
    assert result.status == expected.get("status", "optimal")
    assert result.objective == expected.get("objective")
