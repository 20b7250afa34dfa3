import pytest

from app.checks.allocation import check_allocation
from app.errors import Invalid
from app.problems.base import CheckFailed
from app.problems.kinds import parse_problem
from tests.given import solved

DAY = {
    "kind": "allocation",
    "tasks": [{"name": "Phone"}, {"name": "Mail"}],
    "workers": [
        {"name": "Ann", "skills": {"Phone": 1}},
        {"name": "Bo", "skills": {"Phone": 1, "Mail": 1}},
    ],
    "off_duty": [{"name": "Cy", "skills": {"Mail": 1}}],
    "demand": {"Phone": 1, "Mail": 2},
    "pins": {"Bo": "Mail"},
}


@pytest.mark.parametrize(
    ("change", "path"),
    [
        ({"demand": {"Chat": 1}}, "demand"),
        ({"demand": {"Phone": -1}}, "demand.Phone"),
        ({"goal": "fun"}, "goal"),
        ({"pins": {"Di": "Mail"}}, "pins"),
        ({"pins": {"Ann": "Mail"}}, "pins.Ann"),
        ({"off_duty": [{"name": "Ann"}]}, "off_duty[0].name"),
        ({"off_duty": [{"name": "Cy", "skills": {"Chat": 1}}]}, "off_duty[0].skills"),
    ],
)
def test_bad_input_is_refused_at_its_place(change, path):
    with pytest.raises(Invalid) as refusal:
        parse_problem(DAY | change)
    assert refusal.value.faults[0].path == path


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"assignments": {"Ann": "Phone"}}, "exactly the people"),
        ({"assignments": {"Ann": "Mail", "Bo": "Mail"}}, "cannot do"),
        ({"assignments": {"Ann": "Phone", "Bo": "Phone"}}, "pinned"),
        ({"objective": 5}, "is worth"),
        ({"bound": 1}, "bound"),
        ({"short": 0}, "shortage"),
        ({"moved": ["Ann"]}, "moved"),
    ],
)
def test_the_checker_refuses_a_wrong_answer(change, complaint):
    with pytest.raises(CheckFailed, match=complaint):
        check_allocation(parse_problem(DAY), solved(DAY).model_copy(update=change))


def test_the_checker_refuses_an_overstated_call_in():
    result = solved(DAY)
    result.call_in[0].gain += 1
    with pytest.raises(CheckFailed, match="as stated"):
        check_allocation(parse_problem(DAY), result)
