import pytest

from app.problems.kinds import parse_problem
from app.solvers.dispatch import solve
from tests.rosters import SHIFTS, dated, reviewed

HOLIDAYS = {"2100-03-02": "One", "2100-03-04": "Another"}


def with_holidays(*workers, holidays=HOLIDAYS, **fields):
    document = dated(*workers, rules={"max_days": 4, "fair_holidays": True}, **fields)
    document["calendar"]["holidays"] = holidays
    return document


def holidays_worked(document):
    return [tally.holidays for tally in solve(parse_problem(document)).tallies.values()]


def test_two_holidays_go_to_two_people():
    document = with_holidays({}, {}, shifts=SHIFTS[:1], shift_penalty=0.2)
    assert holidays_worked(document) == [1, 1]


@pytest.mark.parametrize("balances", [(0.5, -0.5), (-0.5, 0.5)])
def test_whoever_worked_the_last_one_has_the_next_off(balances):
    workers = [{"holiday_balance": balance} for balance in balances]
    one = {"2100-03-02": "One"}
    document = with_holidays(*workers, holidays=one, shifts=SHIFTS[:1], shift_penalty=0.2)
    assert holidays_worked(document) == [int(balance < 0) for balance in balances]


def test_the_checker_names_an_unfair_share():
    document = with_holidays({}, {})
    assert not reviewed(document, "EE..EE.", "..EE.EE").unmet
    unmet = reviewed(document, "EE.EE..", "..E.EEE").unmet
    assert [(note.worker, note.rule) for note in unmet] == [
        ("Ben", "fair_holidays"),
    ]
    assert "works 0 holidays, and would have 1 or 2" in unmet[0].message


def test_a_roster_without_holidays_has_no_tally_of_them():
    result = solve(parse_problem(dated(shifts=SHIFTS[:1])))
    assert "holidays" not in result.model_dump()["tallies"]["Ana"]


@pytest.mark.parametrize("weeks", [1, 2])
@pytest.mark.parametrize(
    "terms", [{"contract_hours": 40}, {"rules": {"min_days": 5, "min_hours": 40}}]
)
def test_a_holiday_for_which_the_team_closes_is_a_paid_day_off(weeks, terms):
    demand = [1, 1, 1, 1, 0, 0, 0] + [1, 1, 1, 1, 1, 0, 0] * (weeks - 1)
    document = dated(terms, weeks=weeks, shifts=SHIFTS[:1], demand={"Desk": demand})
    document["calendar"]["holidays"] = {"2100-03-05": "A Friday", "2100-03-07": "A Sunday"}
    result = solve(parse_problem(document))
    assert result.on_duty["Ana"] == [day for day, people in enumerate(demand) if people]
    assert not result.unmet and not result.tallies["Ana"].balance_hours


def test_a_contract_is_not_filled_while_the_team_is_closed_but_a_pin_holds():
    workers = {"contract_hours": 40}, {"contract_hours": 40, "pinned": [6]}
    demand = {"Desk": [1, 1, 1, 1, 0, 0, 0]}
    document = dated(*workers, shifts=SHIFTS[:1], demand=demand, closed=[4, 5, 6])
    result = solve(parse_problem(document))
    assert result.on_duty == {"Ana": [0, 1, 2, 3], "Ben": [0, 1, 2, 3, 6]}
    assert [(note.worker, note.rule) for note in result.unmet] == [("Ana", "contract_hours")]
    unmet = reviewed(dated(closed=[12]), "EEEEE..").unmet
    assert [(note.rule, note.periods) for note in unmet] == [("closed", [12])]
