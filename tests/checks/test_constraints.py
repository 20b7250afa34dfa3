"""Each constraint, on rows with their units counted by hand. A row starts on Monday 1 March."""

from datetime import date, timedelta

import pytest

from tests.rosters import SHIFTS, dated, periods_of, reviewed


def history(row):
    """The days up to the eve. “?” is a shift that this roster does not have."""
    times = {shift["name"][0]: shift["start"] for shift in SHIFTS} | {"?": "09:00"}
    days = [date(2100, 3, 1) - timedelta(len(row) - number) for number in range(len(row))]
    return [
        {"start": f"{day}T{times[letter]}", "end": f"{day}T23:00"}
        for day, letter in zip(days, row, strict=True)
        if letter != "."
    ]


def total(of, **fields):
    return {"type": "total", "of": of} | fields


def run(of, **fields):
    return {"type": "run", "of": of} | fields


NIGHTS = {"shifts": ["Night"]}
NO_EARLY_AFTER_NIGHT = {"type": "succession", "after": ["Night"], "not": ["Early"], "days": 2}
REST_AFTER_NIGHTS = {"type": "rest-after", "days": 2} | NIGHTS
ROTATION = {"type": "rotation", "days": ["Early", "Late", None], "start": "2100-02-28"}
STEADY = {"type": "steady-starts", "minutes": 180}
CASES = [
    (total("shifts", min=2, max=3), {"EL.....": 0, ".......": 2, "EEEEE..": 2}),
    (total("shifts", max=1, **NIGHTS), {"EEEN...": 0, "ENN....": 1}),
    (total("minutes", min=600, max=1000), {"EE.....": 0, "E......": 120, "EEE....": 440}),
    (total("weekends", max=1), {".....EE .......": 0, ".....E. ......E": 1}),
    (total("shifts", max=2, within=3), {"EE.EE.E": 0, "EEEE...": 2, "EE|E......": 0}),
    (total("shifts", min=1, within=3), {"..E..E.": 0, "E....E.": 2}),
    (total("shifts", min=1, max=2, within=9), {".......": 0, "E..E..E": 1}),
    (
        total("shifts", max=2, within=4, reach_back=True),
        {"EEE|..E....": 0, "EE|E......": 2, "EEE|E......": 2, "??|E......": 2},
    ),
    (total("minutes", max=480, within=2, reach_back=True), {"E|.E.....": 0, "?|E......": 480}),
    (
        total("weekends", max=1, within=14, reach_back=True),
        {"E|....... .....E.": 0, "E|.....E. .......": 7},
    ),
    (run("work", max=3), {"EEE.EEE": 0, "EELLL..": 2, "EEEEE|.......": 0, "EEEE|EE.....": 2}),
    (
        run("work", min=3),
        {"E..EEE.": 0, "......E": 0, ".E.....": 2, "E.|E......": 2, "E|.......": 2},
    ),
    (run("work", min=3), {"E.|.......": 0, "EE|E......": 0}),
    (run("work", min=2, max=2, **NIGHTS), {".ENN...": 0, ".EN....": 1, "?|NNN....": 1}),
    (run("rest", min=2), {".EE..E.": 0, "E.E....": 1, "E|.E.....": 1, "E.|E......": 1}),
    (run("rest", max=2), {"..E..E.": 0, "E....EE": 2, "E...|.EEEEEE": 1}),
    (run("rest", min=3, **NIGHTS), {"E|.N.....": 0, "NE.EN..": 0, "NEN....": 2}),
    (NO_EARLY_AFTER_NIGHT, {"N..E...": 0, "NNE....": 1, "NEE....": 2, "N.|E......": 1}),
    ({"type": "whole-weekends"}, {".....EN": 0, "EEEEE..": 0, ".....E. ......E": 2}),
    ({"type": "whole-weekends"} | NIGHTS, {".....NN": 0, ".....EN": 1}),
    (REST_AFTER_NIGHTS, {"NNN..E.": 0, "NN.E...": 1, "N.N....": 1, "NLL....": 2, "N|.E.....": 1}),
    (REST_AFTER_NIGHTS | {"days": 4}, {"N.....E": 0, "N.N.E..": 2}),
    (STEADY, {"EE.LL.N": 0, "ELE....": 2, "?|E......": 0, "?|L......": 1}),
    (ROTATION, {"L.EL.EL": 0, "LEEL.E.": 2}),
]


@pytest.mark.parametrize(
    ("rule", "days", "units"),
    [(rule, days, units) for rule, rows in CASES for days, units in rows.items()],
)
def test_units_are_charged_or_else_break_the_rule(rule, days, units):
    before, _, row = days.rpartition("|")
    worker, weeks = {"other_shifts": history(before)}, len(row.split())
    soft = reviewed(dated(worker, weeks=weeks, constraints=[rule | {"penalty": 3}]), row)
    assert (soft.broken, soft.penalty, bool(soft.unmet)) == ([], 3 * units, units > 0)
    hard = reviewed(dated(worker | {"constraints": [rule]}, weeks=weeks), row)
    assert {note.rule for note in hard.broken} == ({rule["type"]} if units else set())


def test_a_note_says_what_happened_and_blames_its_days():
    (note,) = reviewed(dated(constraints=[run("work", max=3, **NIGHTS)]), "ENNNN..").broken
    assert note.message == (
        "Ana works Night on 4 days in a row from Tue 2 Mar to Fri 5 Mar "
        "(the rule: at most 3 Night shifts in a row)."
    )
    assert (note.date, note.periods) == (date(2100, 3, 2), periods_of(".NNNN.."))


def test_a_shift_of_the_rotation_that_is_lost_to_leave_is_a_day_off():
    away = {"leave": [{"first": "2100-03-03", "last": "2100-03-03"}]}
    assert reviewed(dated(away, constraints=[ROTATION]), "L..L.EL").broken == []


def test_penalties_are_in_the_problems_unit():
    rule = total("shifts", max=0, penalty=2)
    document = dated(constraints=[rule], tasks=[{"name": "Desk", "weight": 5}])
    assert reviewed(document, "E......").penalty == 10
