"""Each work rule, on rosters that it allows and rosters that it forbids."""

from datetime import date

import pytest

from app.checks.roster import review
from app.problems.kinds import parse_problem
from tests.rosters import broken, dated, periods_of, reviewed


def before(*days, start="22:00", end="23:00"):
    return {"other_shifts": [{"start": f"{day}T{start}", "end": f"{day}T{end}"} for day in days]}


def leave(first, last):
    return {"leave": [{"first": f"2100-03-{first:02}", "last": f"2100-03-{last:02}"}]}


def test_one_shift_a_day():
    problem = parse_problem(dated())
    assert review(problem, {"Ana": [0, 3]}).broken == []
    assert [note.rule for note in review(problem, {"Ana": [0, 2]}).broken] == ["one_shift_a_day"]


class TestDaysPerWeek:
    @pytest.mark.parametrize(
        ("row", "kept"), [("EEE....", False), ("EEEE...", True), (".EEEEEE", False)]
    )
    def test_both_ends(self, row, kept):
        document = dated(rules={"min_days": 4, "max_days": 5})
        assert broken(document, row) == ([] if kept else ["days_per_week"])

    def test_weeks_run_from_the_first_day(self):
        document = dated(weeks=2, start="2100-03-03", rules={"max_days": 3})
        assert broken(document, "....EEE EEE....") == []
        (note,) = reviewed(document, "....... ...EEEE").broken
        assert (note.worker, note.date) == ("Ana", date(2100, 3, 10))

    def test_a_part_timer_is_not_held_to_the_teams_least(self):
        document = dated({"rules": {"max_days": 2}}, rules={"min_days": 5, "max_days": 5})
        assert broken(document, "EE.....") == []
        assert broken(document, "EEE....") == ["days_per_week"]

    def test_leave_is_not_swallowed_by_the_days_off(self):
        document = dated(leave(1, 2), rules={"min_days": 5, "max_days": 5})
        assert broken(document, "..EEEE.") == []
        assert broken(document, "..EEEEE") == ["days_per_week"]


class TestHoursPerWeek:
    @pytest.mark.parametrize(
        ("row", "kept"), [("N......", False), ("EE....N", True), ("EEE...N", False)]
    )
    def test_the_last_night_counts_whole(self, row, kept):
        document = dated(rules={"min_hours": 16, "max_hours": 30})
        assert broken(document, row) == ([] if kept else ["hours_per_week"])

    def test_a_week_of_leave_asks_for_none(self):
        assert broken(dated(leave(1, 7), rules={"min_hours": 40}), ".......") == []


@pytest.mark.parametrize(
    ("row", "kept"), [("EEEEE..", True), ("..EEEEE", True), (".EEEEE.", False), ("E.E.EEE", False)]
)
def test_consecutive_days_off(row, kept):
    document = dated(rules={"consecutive_days_off": 2})
    assert broken(document, row) == ([] if kept else ["consecutive_days_off"])


class TestLongestRun:
    def test_across_weeks_and_up_to_the_last_day(self):
        document = dated(weeks=2, rules={"longest_run": 3})
        assert broken(document, "EEE.EEE .EE.EEE") == []
        assert broken(document, ".....EE EE.....") == ["longest_run"]
        assert broken(document, "....... ...EEEE") == ["longest_run"]

    def test_across_the_joins(self):
        document = dated(before("2100-02-27", "2100-02-28", "2100-03-08"), rules={"longest_run": 3})
        assert broken(document, "L....LL") == []
        assert broken(document, "LL.....") == ["longest_run"]
        assert broken(document, "....LLL") == ["longest_run"]

    def test_a_run_that_was_too_long_before_only_needs_a_day_off(self):
        document = dated(before("2100-02-26", "2100-02-27", "2100-02-28"), rules={"longest_run": 2})
        assert broken(document, ".LL....") == []


class TestRestBetweenShifts:
    @pytest.mark.parametrize(
        ("row", "kept"),
        [("ELN.E..", True), ("LE.....", False), ("NL.....", False), (".....NE", False)],
    )
    def test_within_the_roster(self, row, kept):
        document = dated(rules={"rest_hours": 11})
        assert broken(document, row) == ([] if kept else ["rest_between_shifts"])

    def test_across_the_join(self):
        document = dated(before("2100-02-28"), rules={"rest_hours": 11})
        assert broken(document, "L......") == []
        assert broken(document, "E......") == ["rest_between_shifts"]

    def test_the_night_on_which_the_clocks_go_forward_is_shorter(self):
        document = dated(start="2027-03-22", zone="Europe/Berlin", rules={"rest_hours": 8})
        assert broken(document, "....LE.") == []
        assert broken(document, ".....LE") == ["rest_between_shifts"]

    def test_shifts_never_overlap(self):
        hours = [("06:00", "14:00"), ("14:00", "22:00"), ("22:00", "07:00")]
        shifts = [{"name": start, "start": start, "end": end} for start, end in hours]
        assert broken(dated(shifts=shifts), "NE.....") == ["rest_between_shifts"]


class TestAvailability:
    @pytest.mark.parametrize(
        ("row", "kept"), [(".L..E..", True), ("...E...", False), (".N.....", False)]
    )
    def test_leave_includes_the_night_that_runs_into_it(self, row, kept):
        assert broken(dated(leave(3, 4)), row) == ([] if kept else ["leave"])

    def test_unavailable(self):
        assert broken(dated({"unavailable": [1]}), "E......") == []
        assert broken(dated({"unavailable": [1]}), "L......") == ["unavailable"]


def test_pinned_shifts():
    assert broken(dated({"pinned": [20]}), "......N") == []
    assert broken(dated({"pinned": [20]}), "......L") == ["pinned"]


def test_minimum_qualified_counts_only_the_qualified():
    minimums = [{"task": "Desk", "people": 1, "periods": [2]}]
    document = dated({}, {"qualified": []}, minimums=minimums)
    assert broken(document, "N......", ".......") == []
    assert broken(document, ".......", "N......") == ["minimum_qualified"]


class TestOneTour:
    TOURS = (
        {"name": "Days", "periods": periods_of("EEE...."), "cost": 3},
        {"name": "Nights", "periods": periods_of("....NNN"), "cost": 5},
    )

    def test_one_each_week_at_the_persons_own_cost(self):
        document = dated({"tour_costs": {"Nights": 7}}, weeks=2, tours=list(self.TOURS))
        found = reviewed(document, "EEE.... ....NNN")
        assert (found.broken, found.tour_cost) == ([], 10)
        assert broken(document, "EEE.... EE.....") == ["tour"]

    def test_only_their_own(self):
        assert broken(dated({"tours": ["Days"]}, tours=list(self.TOURS)), "....NNN") == ["tour"]

    def test_less_leave(self):
        assert broken(dated(leave(2, 2), tours=list(self.TOURS)), "E.E....") == []


def test_a_wish_costs_but_does_not_bind():
    wishes = [{"periods": [0, 1, 2], "weight": 2}, {"periods": [3, 4], "work": True}]
    assert reviewed(dated({"wishes": wishes}), ".L.....").penalty == 0
    missed = reviewed(dated({"wishes": wishes}), "E......")
    assert (missed.broken, missed.penalty) == ([], 3)
    assert missed.unmet[0].message == "Ana wishes to have Mon 1 Mar off."


class TestFairShares:
    def unmet(self, document, *rows):
        return [(note.worker, note.rule) for note in reviewed(document, *rows).unmet]

    def test_weekends(self):
        document = dated({}, {}, weeks=2, rules={"max_days": 4, "fair_weekends": True})
        assert self.unmet(document, "EE...EE EEEE...", "EEEE... EE...EE") == []
        rows = "EE...EE EE...EE", "EEEE... EEEE..."
        assert self.unmet(document, *rows) == [("Ben", "fair_weekends")]

    def test_the_second_beyond_the_share_costs_more(self):
        document = dated({}, {}, rules={"max_days": 3, "fair_nights": True})
        assert reviewed(document, "EEN....", "EEN....").penalty == 0
        assert reviewed(document, "ENN....", "EEN....").penalty == pytest.approx(0.1)
        assert reviewed(document, "NNN....", "EEN....").penalty == pytest.approx(0.3)

    def test_nights_fall_to_those_who_can_work_them(self):
        never = {"unavailable": list(range(2, 21, 3))}
        document = dated({}, never, rules={"max_days": 3, "fair_nights": True})
        assert self.unmet(document, "ENN....", "EEE....") == []
        assert self.unmet(document, "EEE....", "EEE....") == [("Ana", "fair_nights")]

    def test_whoever_had_the_last_weekend_has_less_of_this_one(self):
        had, had_not = before("2100-02-27", "2100-02-28"), before("2100-02-25", "2100-02-26")
        document = dated(had, had_not, rules={"max_days": 3, "fair_weekends": True})
        assert self.unmet(document, ".EEE...", "....EEE") == []
        assert self.unmet(document, "....EEE", ".EEE...") == [("Ana", "fair_weekends")]


def test_few_changes_charges_each_shift_added_or_taken_but_not_leave():
    replan = {"on_duty": {"Ana": periods_of("EEE....")}, "change_cost": 2}
    assert reviewed(dated(leave(1, 1), replan=replan), ".EE....").penalty == 0
    assert reviewed(dated(leave(1, 1), replan=replan), ".EL....").penalty == 4


class TestPartWeeks:
    """The roster runs from a Thursday to the Sunday, and weeks start on Monday."""

    def document(self, worker=None, **fields):
        document = dated(worker or {}, start="2100-03-04", periods=12, **fields)
        document["calendar"] |= {"days": 4, "week_start": 0}
        return document | {"demand": {"Desk": [1] * 12}}

    @pytest.mark.parametrize(
        ("rules", "rule"),
        [({"max_days": 4}, "days_per_week"), ({"max_hours": 32}, "hours_per_week")],
    )
    def test_the_most_counts_the_shifts_before(self, rules, rule):
        document = self.document(before("2100-03-01", "2100-03-02"), rules=rules)
        assert broken(document, "EE..") == []
        assert broken(document, "EEE.") == [rule]

    @pytest.mark.parametrize(
        ("rules", "rule"),
        [({"min_days": 5}, "days_per_week"), ({"min_hours": 40}, "hours_per_week")],
    )
    def test_the_least_shrinks(self, rules, rule):
        assert broken(self.document(rules=rules), "EE..") == []
        assert broken(self.document(rules=rules), "E...") == [rule]

    def test_days_off_may_lie_outside(self):
        rules = {"consecutive_days_off": 2}
        assert broken(self.document(rules=rules), "EEEE") == []
        document = self.document(before("2100-03-02"), rules=rules)
        assert broken(document, ".EEE") == []
        assert broken(document, "EEEE") == ["consecutive_days_off"]

    def test_a_tour_counts_from_the_weeks_first_day(self):
        tours = [{"name": "Days", "periods": periods_of("EEEEE.."), "cost": 3}]
        found = reviewed(self.document(tours=tours), "EE..")
        assert (found.broken, found.tour_cost) == ([], 3)
        assert broken(self.document(tours=tours), "EEEE") == ["tour"]


def test_part_of_a_day_of_leave_blocks_only_the_shifts_that_it_overlaps():
    dentist = {"first": "2100-03-01", "last": "2100-03-01", "start": "09:00", "end": "14:00"}
    assert broken(dated({"leave": [dentist]}), "L......") == []
    assert broken(dated({"leave": [dentist]}), "E......") == ["leave"]


class TestContractHours:
    @pytest.mark.parametrize(
        ("row", "penalty"), [("EEE....", 0), ("EE.....", 4 * 0.5), ("EEEE...", 4 * 0.05)]
    )
    def test_half_a_shift_either_way_is_free(self, row, penalty):
        found = reviewed(dated({"contract_hours": 24, "overtime_hours": 8}), row)
        assert (found.broken, found.penalty) == ([], pytest.approx(penalty))

    def test_overtime_must_be_allowed_or_promised(self):
        assert broken(dated({"contract_hours": 24}), "EEEE...") == ["contract_hours"]
        pinned = {"contract_hours": 24, "pinned": periods_of("EEEE...")}
        assert broken(dated(pinned), "EEEE...") == []

    def test_the_balance_is_worked_off(self):
        ahead = dated({"contract_hours": 24, "balance_hours": 8})
        assert reviewed(ahead, "EE.....").penalty == 0
        assert broken(ahead, "EEE....") == ["contract_hours"]

    def test_leave_is_credited_on_open_days_only(self):
        document = dated({"contract_hours": 40} | leave(5, 7), demand={"Desk": [1] * 15 + [0] * 6})
        found = reviewed(document, "EEEE...")
        assert (found.broken, found.penalty) == ([], 0)

    def test_only_those_without_a_contract_cost_the_shift_penalty(self):
        document = dated({"contract_hours": 24}, {}, shift_penalty=0.25)
        assert reviewed(document, "EEE....", "EE.....").penalty == 0.5


def test_only_limits_the_personal_rules_but_not_the_teams():
    counts = [{"periods": [0], "max": 1}]
    problem = parse_problem(dated({"unavailable": [0]}, {"unavailable": [0]}, headcounts=counts))
    found = review(problem, {"Ana": [0], "Ben": [0]}, only=["Ben"])
    assert [(n.worker, n.rule) for n in found.broken] == [
        ("Ben", "unavailable"),
        (None, "headcount"),
    ]
