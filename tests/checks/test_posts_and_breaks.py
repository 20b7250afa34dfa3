"""Posts, headcounts, breaks, and what is counted in each person's row."""

import pytest

from app.checks.roster import breaks_broken, tallies
from app.problems.kinds import parse_problem
from app.problems.roster.result import OpenPost, PlacedBreak
from tests.rosters import broken, dated, periods_of, reviewed

BOTH = {"skills": {"Desk": 1, "Charge": 1}}


def ward(*posts, **fields):
    tasks = [{"name": "Desk"}, {"name": "Charge"}]
    return dated(BOTH, {}, tasks=tasks, posts=[{"periods": [0]} | p for p in posts], **fields)


class TestPosts:
    def test_a_person_fills_one(self):
        document = ward({"task": "Desk", "min": 1}, {"task": "Charge", "min": 1})
        assert broken(document, "E......", "E......") == []
        assert broken(document, "E......", ".......") == ["post"]

    def test_only_of_a_task_that_they_hold(self):
        assert broken(ward({"task": "Charge", "min": 1}), ".......", "E......") == ["post"]

    def test_the_cheapest_filling_counts(self):
        desk, charge = {"task": "Desk", "target": 2}, {"task": "Charge", "target": 1, "penalty": 5}
        found = reviewed(ward(desk, charge), "E......", "E......")
        assert (found.penalty, found.open_posts) == (1, [OpenPost(task="Desk", period=0, people=1)])

    def test_what_must_be_filled_comes_before_any_penalty(self):
        charge = {"task": "Charge", "target": 1, "penalty": 1e9}
        found = reviewed(ward({"task": "Desk", "min": 2}, charge), "E......", "E......")
        assert (found.broken, found.penalty) == ([], 1e9)

    def test_whoever_fills_none_is_surplus(self):
        document = ward({"task": "Desk", "target": 1, "periods": [0, 0]}, surplus_penalty=2)
        assert reviewed(document, "E......", ".......").penalty == 0
        assert reviewed(document, "EL.....", "E......").penalty == 4


class TestHeadcounts:
    def test_both_ends(self):
        document = dated({}, {}, headcounts=[{"periods": [2], "min": 1, "max": 1}])
        assert broken(document, "N......", ".......") == []
        assert broken(document, "N......", "N......") == ["headcount"]
        assert broken(document, "E......", ".......") == ["headcount"]

    def test_a_preference_for_some_people(self):
        count = {"periods": [2, 2], "min": 2, "workers": ["Ben"], "penalty": 3}
        assert reviewed(dated({}, {}, headcounts=[count]), "N......", ".......").penalty == 6


class TestBreaks:
    def notes(self, *breaks):
        pauses = [
            {"minutes": 30, "earliest": 120, "latest": 240},
            {"minutes": 15, "earliest": 180, "latest": 360},
        ]
        document = dated(
            shifts=[{"name": "Day", "start": "09:00", "end": "17:00", "breaks": pauses}]
        )
        document["calendar"]["interval"] = 15
        placed = [PlacedBreak(worker="Ana", period=p, after=a, minutes=m) for p, a, m in breaks]
        return breaks_broken(parse_problem(document | {"demand": {}}), {"Ana": [0]}, placed)

    def test_in_either_order(self):
        assert self.notes((0, 120, 30), (0, 300, 15)) == []
        assert self.notes((0, 180, 15), (0, 195, 30)) == []

    @pytest.mark.parametrize(
        ("breaks", "cause"),
        [
            ([(0, 120, 30)], "1 break instead of 2"),
            ([(0, 105, 30), (0, 300, 15)], "wrong time"),
            ([(0, 120, 15), (0, 300, 15)], "wrong length"),
            ([(0, 125, 30), (0, 300, 15)], "not start on an interval"),
            ([(0, 180, 30), (0, 195, 15)], "overlap"),
            ([(0, 120, 30), (0, 300, 15), (1, 120, 30)], "no shift of theirs"),
        ],
    )
    def test_faults(self, breaks, cause):
        (note,) = self.notes(*breaks)
        assert cause in note.message


def test_tallies():
    problem = parse_problem(dated({"contract_hours": 30, "balance_hours": -2}, weeks=2))
    assert tallies(problem, {"Ana": periods_of("E..N.LE ..NN.E.")})["Ana"].model_dump() == {
        "shifts": 7,
        "hours": 56,
        "due_hours": pytest.approx(60),
        "balance_hours": pytest.approx(-6),
        "nights": 3,
        "weekends": 2,
        "split_weekends": 1,
        "lone_days": 2,
        "lone_days_off": 2,
        "lone_nights": 1,
        "quick_turnarounds": 3,
    }


def test_a_saturday_is_no_split_weekend_where_sunday_is_closed():
    problem = parse_problem(dated(demand={"Desk": [1] * 18 + [0] * 3}))
    assert tallies(problem, {"Ana": periods_of("....EE.")})["Ana"].split_weekends == 0
