"""Demand as phone systems, tills and ticket systems export it. All the data are made up."""

import datetime as dt

import pytest

from app.sheets.choices import Choices
from app.sheets.reader import read
from tests.sheets.sheet_files import amounts, answered, reading, refusal, table, workbook

DAYS = {"Sales": {"2026-03-16": 40, "2026-03-17": 52}, "Help": {"2026-03-16": 18, "2026-03-17": 9}}
DAILY = {
    "date": ["2026-03-16", "2026-03-16", "2026-03-17", "2026-03-17"],
    "queue": ["Sales", "Help", "Sales", "Help"],
    "calls": [40, 18, 52, 9],
}
SCORES, CLOCKS = [4.2, 3.9, 4.4, 4], ["04:10", "03:15", "05:22", "06:01"]


def daily(headings, *extras):
    return table(headings, *DAILY.values(), *extras)


@pytest.mark.parametrize(
    "text",
    [
        daily("Date,Skill,Answered,CSAT", SCORES),
        daily("Päivä,Jono,Puhelut,Tyytyväisyys", SCORES),
        daily("Päivä,Jono,Puhelut,Kesto", CLOCKS),
        daily("Päivä,Jono,Puhelut,Palvelutaso", [0.81, 0.9, 0.77, 1]),
        daily("Date,Queue,Calls,Follow-up", CLOCKS),
        daily("Date,Queue,Calls,Call time", ["00:04:10", "00:03:15", "00:05:22", "00:06:01"]),
        daily("Date,Queue,Calls,Avg. call time", ["4:00", "3:30", "5:15", "6:00"]),
        daily("Date,Queue,Interactions,Agent no", [12, 14, 12, 14]),
        daily("Date,Queue,Interactions,Ext", [4711, 4714, 4712, 4711]),
        daily("Date,Queue,Interactions,Agents logged in", [3, 2, 4, 1]),
        daily("call_date,queue_name,calls_offered,calls_handled", [38, 18, 50, 8]),
        daily("Tag,Warteschlange,Anrufvolumen,Bearbeitungszeit", [310, 280, 305, 299]),
        daily("Date,Split/Skill,ACD Calls,Avg ACD Time,% Within Service Level", CLOCKS, SCORES),
        daily("Date,Item,Qty,Amount", [140.5, 63, 182.25, 31.5]),
        daily("Date,Item,Pieces,Takings", ["$140", "$63", "$182", "$31"]),
        table("Date,Queue,Takings", DAILY["date"], DAILY["queue"], ["$40", "$18", "52 €", "£9"]),
        daily("Date,Queue,Calls,Loaded at", [f"2026-03-{d} 02:13" for d in (17, 17, 18, 18)]),
        daily("Ordered,Queue,Calls,Shipped", [f"2026-03-{d}" for d in (17, 20, 18, 25)]),
        "Date,Agent,Queue,Calls¶2026-03-16,Jo Fox,Sales,30¶2026-03-16,Al Roy,Sales,10¶"
        "2026-03-16,Al Roy,Help,18¶2026-03-17,Jo Fox,Sales,52¶2026-03-17,Al Roy,Help,9",
        "Date,Sales,Help,Avg wait,Shrinkage,Staff¶2026-03-16,40,18,31,0.3,5¶"
        "2026-03-17,52,9,20,0.2,6",
        'Date,Sales,Help,Takings¶2026-03-16,40,18,"$1,210"¶2026-03-17,52,9,$980',
        "Date,Sales,,,Help,,¶,Offered,Answered,AHT,Offered,Answered,AHT¶"
        "2026-03-16,40,39,300,18,18,200¶2026-03-17,52,50,310,9,9,210",
    ],
    ids=lambda text: text[:50],
)
def test_the_amount_is_told_from_the_figures_beside_it(text):
    assert amounts(text) == DAYS


@pytest.mark.parametrize(
    "text",
    [
        "date,Calls,handle_time,adherence,xq¶2026-03-16,640,310,0.9,0.3¶2026-03-17,702,295,1,0.28",
        "Date,Calls,Calls answered,Talk,Nurses¶2026-03-16,640,600,3:10,4¶2026-03-17,702,690,2:55,5",
        "Date,Metric,Value¶2026-03-16,Calls,640¶2026-03-16,AHT,310¶2026-03-16,Answered,600¶"
        "2026-03-17,Calls,702¶2026-03-17,AHT,295",
        "Date,Agent,Calls¶2026-03-16,101,600¶2026-03-16,102,40¶2026-03-17,101,702",
    ],
)
def test_the_figures_of_one_task_are_no_tasks(text):
    assert amounts(text) == {"Calls": {"2026-03-16": 640, "2026-03-17": 702}}


@pytest.mark.parametrize(
    ("text", "label", "tasks"),
    [
        ("Date,Offered,Transfers¶2026-03-16,640,31¶2026-03-17,702,25", "Leave it out", "Offered"),
        (
            "Pvm,Puhelut,Kesto,Taso¶2026-03-16,640,310,0.8¶2026-03-17,702,295,0.9",
            "Only “Puhelut”",
            "Puhelut",
        ),
        ("Date,Sales,Stars¶2026-03-16,640,4.2¶2026-03-17,702,3.9", "Leave it out", "Sales"),
        ("Date,Sales,Stars¶2026-03-16,640,4.2¶2026-03-17,702,3.9", "It is a task", "Sales,Stars"),
        (daily("Päivä,Jono,Puhelut,Kesto", [310, 280, 305, 299]), "“Puhelut”", "Sales,Help"),
        ("Date,Sky,Orders¶2026-03-16,Sun,9¶2026-03-17,Rain,8", "No column", "Orders"),
        ("Date,Team,Sales,Help¶2026-03-16,Red,9,1¶2026-03-17,Red,8,2", "Each column", "Sales,Help"),
        ("Date,Queue,Stars¶2026-03-16,A,4.2¶2026-03-17,A,3.9", "“Stars” holds", "A"),
    ],
)
def test_weak_evidence_is_a_question_whose_answers_settle_it(text, label, tasks):
    assert list(amounts(text, **answered("demand", text, label))) == tasks.split(",")


@pytest.mark.parametrize("heading", ["Satisfaction", "Agent", "Avg wait", "Calls abandoned"])
def test_a_figure_alone_is_not_taken_for_demand(heading):
    assert "No column holds volumes" in str(refusal("demand", daily(f"Date,Queue,{heading}")))


def test_the_teams_own_tasks_settle_a_doubt():
    text = b"Date,Sales,Stars\n2026-03-16,640,4.2\n2026-03-17,702,3.9"
    assert read("demand", text, Choices(), ["stars"]).records.tasks[:2] == ["Sales", "Stars"]


HALF_HOURS = {"Sales": {"2026-03-16 23:00": 14, "2026-03-16 23:30": 19}}


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        (
            "Interval End,Interval Start",
            "3/16/26 11:30 PM,3/16/26 11:00 PM",
            "3/17/26 12:00 AM,3/16/26 11:30 PM",
        ),
        ("Loppu,Alku", "16.3.2026 23:30,16.3.2026 23:00", "17.3.2026 0:00,16.3.2026 23:30"),
        ("Date,Interval", "2026-03-16,2026-03-16 23:00", "2026-03-16,2026-03-16 23:30"),
        ("Date,End time,Start time", "2026-03-16,23:30,23:00", "2026-03-16,00:00,23:30"),
        ("Date,Time", "2026-03-16,1899-12-30 23:00:00", "2026-03-16,1899-12-30 23:30:00"),
        ("Date,Klo,AHT", "2026-03-16,23:00,04:10", "2026-03-16,23:30,05:00"),
        ("Date,Hoito,Klo", "2026-03-16,04:12,23:00", "2026-03-16,05:01,23:30"),
        ("timestamp", "1773702000", "1773703800"),
    ],
)
def test_an_interval_counts_at_its_start(headings, first, second):
    assert amounts(f"Queue,{headings},Offered¶Sales,{first},14¶Sales,{second},19") == HALF_HOURS


@pytest.mark.parametrize(
    "text",
    [
        "Start,A¶2026-03-16T23:30:00Z,1¶2026-03-17T08:00:00Z,2",
        "Start,A¶2026-03-16 18:30-05:00,1¶2026-03-17 13:30:00 +0530,2",
        "Start,A¶3/16/2026 7:30 PM EDT,1¶3/17/2026 9:00 AM GMT+1,2",
        "Start (UTC),A¶2026-03-16 23:30,1¶2026-03-17 08:00,2",
        "Date,Time (UTC),A¶2026-03-16,23:30,1¶2026-03-17,08:00,2",
        "Start,A¶2026-03-17 00:30,1¶2026-03-17 09:00,2",
    ],
)
def test_stamps_with_a_zone_go_to_the_teams(text):
    expected = {"A": {"2026-03-17 00:30": 1, "2026-03-17 09:00": 2}}
    assert amounts(text, timezone="Europe/Berlin") == expected


def test_the_hour_that_autumn_repeats_adds_up_and_plain_dates_stay():
    text = "Start,A¶2026-10-25T00:30Z,1¶2026-10-25T01:30Z,2"
    assert amounts(text, timezone="Europe/Berlin") == {"A": {"2026-10-25 02:30": 3}}
    text = "Day,A¶2026-03-16T00:00:00Z,1"
    assert amounts(text, timezone="America/Chicago") == {"A": {"2026-03-16": 1}}


STAMPS = ["2026-03-16 09:58", "2026-03-16 09:58", "2026-03-16 10:07", "2026-03-17 08:13"]
ITEMS = ["Tea", "Tea", "Bun", "Tea"]


@pytest.mark.parametrize(
    "text",
    [
        table("Aika,Kuitti,Tuote", STAMPS, [7001, 7002, 7003, 7004], ITEMS),
        table("Sold,Item,Amount", STAMPS, ITEMS, [2.5, 2.5, 3.2, 2.5]),
        table("Sold,Item,Price,Cashier", STAMPS, ITEMS, [3, 3, 4, 3], ["Jo", "Al", "Jo", "Cy"]),
        table(
            "Ticket,Opened,Type,Table",
            ["T-101", "T-102", "T-103", "T-107"],
            STAMPS,
            ITEMS,
            [4, 12, 7, 4],
        ),
        table(
            "Call ID,Start,Queue,Agent,Duration",
            [91, 17, 55, 3],
            STAMPS,
            ITEMS,
            [12, 14, 12, 9],
            CLOCKS,
        ),
        table(
            "Start,Result,Jono", STAMPS, ["Answered", "Abandoned", "Answered", "Answered"], ITEMS
        ),
    ],
    ids=lambda text: text[:40],
)
def test_a_row_for_each_call_or_sale_is_counted(text):
    assert amounts(text) == {"Tea": {STAMPS[0]: 2, STAMPS[3]: 1}, "Bun": {STAMPS[2]: 1}}


def test_a_log_adds_up_its_quantities_and_asks_about_an_unknown_number():
    assert amounts(table("Sold,Item,Qty", STAMPS, ITEMS, [1, 2, 1, 4]))["Tea"][STAMPS[0]] == 3
    text = table("Sold,Item,Kpl", STAMPS, ITEMS, [1, 2, 1, 4])
    assert amounts(text, **answered("demand", text, "“Kpl”"))["Tea"][STAMPS[0]] == 3
    assert amounts(text, **answered("demand", text, "count them"))["Tea"][STAMPS[0]] == 2
    days = [stamp[:10] for stamp in STAMPS]
    orders = table("Order no,Date", [311, 314, 315, 320], days)
    assert amounts(orders) == {"Order": {"2026-03-16": 3, "2026-03-17": 1}}


def test_dates_that_a_spreadsheet_half_converted_are_asked_about():
    days = [dt.date(2026, 11, 3), dt.date(2026, 12, 3), "13/03/2026", "14/03/2026"]
    data = workbook(Calls=[["Date", "A"], *([day, 5] for day in days)])
    mended = amounts(data, **answered("demand", data, "11 March 2026"))
    assert list(mended["A"]) == [f"2026-03-{day}" for day in (11, 12, 13, 14)]


@pytest.mark.parametrize(
    ("dates", "asked"),
    [
        ("3/30/2026 3/31/2026 2026-01-04 2026-02-04", True),
        ("2026-01-03 2026-02-03 2026-03-03 2026-04-03", True),
        ("2026-03-11 2026-03-12 13/03/2026", False),
        ("2026-01-01 2026-02-01 2026-03-01 2026-04-01", False),
    ],
)
def test_swapped_dates_are_told_from_sound_ones(dates, asked):
    text = "Date,A" + "".join(f"¶{date},1" for date in dates.split())
    if asked:
        assert refusal("demand", text).option == "swapped_dates"
    else:
        assert amounts(text) == amounts(text, swapped_dates="keep")


def totals(text, **choices):
    found = reading("demand", text, **choices).records.timings
    return [round(sum(column), 3) for column in list(zip(*found, strict=True))[2:]]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("AHT", ["300", "240"]),
        ("AHT", ["5:00", "4:00"]),
        ("AHT", ["05:00:00", "04:00:00"]),
        ("Avg handle time", ["5", "4"]),
        ("Avg handle time", ["300000", "240000"]),
        ("Handling time (min)", ["5", "4"]),
        ("Average handling", ["5m 0s", "4 min"]),
        ("Total handle time", ["3:20:00", "3:20:00"]),
        ("Avg talk,Avg hold,ACW,Max talk", ["200,40,60,900", "200,10,30,800"]),
        ("Avg talk,AHT", ["200,300", "200,240"]),
    ],
)
def test_handling_times_are_read_in_their_unit(headings, cells):
    text = f"Date,Queue,Calls,{headings}¶2026-03-16,A,40,{cells[0]}¶2026-03-17,A,50,{cells[1]}"
    assert totals(text) == [90, 24_000, 0, 0, 0]


def test_a_total_time_is_told_from_a_mean_by_growing_with_the_calls():
    calls = DAILY["calls"]
    assert totals(daily("Date,Queue,Calls,service_seconds", [200 * n for n in calls]))[1] == 23_800
    assert totals(daily("Date,Queue,Calls,service_seconds", [200] * 4))[1] == 23_800


def test_a_handling_time_of_an_unclear_unit_waits_for_the_unit():
    text = "Date,Calls,AHT¶2026-03-16,10,40"
    assert totals(text) == totals("Date,Calls,ACW¶2026-03-16,10,1:30") == []
    assert "Choose the unit" in " ".join(reading("demand", text).layout.notes)
    assert totals(text, unit="minutes")[:2] == [10, 24_000]


def test_waits_and_abandoned_calls_are_totals():
    text = (
        "Date,Offered,Answered,Abandoned,AHT,ASA,Avg time to abandon¶2026-03-16,50,45,5,200,20,60"
    )
    assert totals(text) == [45, 9_000, 50, 5, 45 * 20 + 5 * 60]
    results = ["Answered", "Abandoned", "Answered", "Answered"]
    waits, talks = [10, 50, 20, 40], [100, 0, 200, 300]
    log = table("Start,Queue,Outcome,Wait (s),Talk (s)", STAMPS, ITEMS, results, waits, talks)
    assert totals(log) == [3, 600, 4, 1, 120]


@pytest.mark.parametrize(
    "text",
    [
        "Interval,Calls¶15/06/2026 09:00-09:30,14¶15/06/2026 09:30-10:00,19",
        "Interval,Calls¶2026-06-15 09:00 - 2026-06-15 09:30,14¶2026-06-15 09:30 – 10:00,19",
        "Interval,Calls¶2026-06-15T08:00Z/2026-06-15T08:30Z,14¶2026-06-15T08:30Z/2026-06-15T09:00Z,19",
        "Start,Calls¶2026-06-15 04:00-04:00,14¶2026-06-15 04:30-04:00,19",
        "Start,Calls¶2026-06-15 04:00 America/New_York,14¶2026-06-15 04:30 America/New_York,19",
        "Start,Zone,Calls¶2026-06-15 08:00,UTC,14¶2026-06-15 08:30,UTC,19",
        "Time zone: Europe/Rome¶Date,Time,Calls¶2026-06-15,10:00,14¶2026-06-15,10:30,19",
        "Exported 2026-06-16 01:00 UTC¶Start,Calls¶2026-06-15 09:00,14¶2026-06-15 09:30,19",
    ],
)
def test_the_end_of_an_interval_is_told_from_a_zone(text):
    found = amounts(text, timezone="Europe/London", task="Calls")
    assert found == {"Calls": {"2026-06-15 09:00": 14, "2026-06-15 09:30": 19}}


@pytest.mark.parametrize(
    "text",
    [
        "Queue: Sales¶Date,Offered,Answered¶2026-03-16,40,38¶2026-03-17,52,50¶"
        "¶Queue: Help¶Date,Offered,Answered¶2026-03-16,18,18¶2026-03-17,9,8",
        daily("Date,Queue,Value,Metric", ["Offered"] * 4)
        + "¶2026-03-16,Sales,250,AHT¶2026-03-16,Sales,3,Abandoned",
    ],
)
def test_a_report_in_blocks_or_with_a_row_for_each_figure(text):
    assert amounts(text) == DAYS


WEEK = [f"2026-06-{day}" for day in range(15, 20)]
CAME, DONE = [320, 340, 290, 310, 402], [301, 311, 288, 299, 350]


@pytest.mark.parametrize(
    "text",
    [
        table("Datum,Samtal,Besvarade,Snittid", WEEK, CAME, DONE, [250, 260, 245, 251, 255]),
        table("Date,Samtal,NCH,AHT", WEEK, CAME, DONE, [250, 460, 245, 151, 255]),
        table("Date,Samtal,Takings", WEEK, CAME, [f"{13.37 * n:.2f}" for n in DONE]),
    ],
)
def test_figures_under_unknown_headings_are_not_taken_for_tasks(text):
    found = amounts(text, **answered("demand", text, "Only “Samtal”"))
    assert found == {"Samtal": dict(zip(WEEK, CAME, strict=True))}


def test_two_tasks_of_about_the_same_size_are_read():
    assert list(amounts(table("Date,Deli,Bakery", WEEK, CAME, DONE))) == ["Deli", "Bakery"]


@pytest.mark.parametrize(
    "text",
    [
        "Date,Queue,Happiness¶2026-06-15,Deli,5¶2026-06-15,Deli,2¶2026-06-16,Deli,4",
        "Date,Item,Receipt No,Amount¶2026-06-15,Deli,50211,1250¶2026-06-15,Deli,50212,480"
        "¶2026-06-16,Deli,50213,960",
    ],
)
def test_a_score_or_a_price_in_a_log_is_asked_about(text):
    found = amounts(text, **answered("demand", text, "count them"))
    assert found == {"Deli": {"2026-06-15": 2, "2026-06-16": 1}}


def test_a_tills_refunds_are_left_out():
    text = "Date,Time,Item,Qty¶2026-06-15,08:01,Tea,2¶2026-06-15,08:22,Tea,-1"
    assert amounts(text) == {"Tea": {"2026-06-15 08:01": 2}}
    assert "as refunds: row 3" in " ".join(reading("demand", text).layout.notes)


def test_lengths_of_time_that_end_in_5_or_0_are_no_times_of_day():
    text = daily("Date,Queue,Calls,Time", ["04:10", "06:35", "03:55", "07:20"])
    assert amounts(text, **answered("demand", text, "length of time")) == DAYS


@pytest.mark.parametrize(
    "text",
    [
        "Date,Interval,Calls¶2026-06-15,1:00 - 1:30 PM,14¶2026-06-15,1:30 - 2:00 PM,19",
        "Date,Interval ending,Calls¶2026-06-15,13:30,14¶2026-06-15,14:00,19",
        "Start,Calls¶15.6.2026 13.00,14¶15.6.2026 13.30,19",
        "Start,Calls¶15-JUN-26 01.00.00.000000 PM,14¶15 June 2026 at 1:30 PM,19",
        "Date,Calls¶202606151300,14¶20260615T133000,19",
        *(
            f"Date,Time,Calls¶2026-06-15,13:00,14¶2026-06-15,13:30,19¶2026-06-15,{total},33"
            for total in ("", "Total")
        ),
    ],
)
def test_intervals_in_other_spellings_and_with_their_days_total(text):
    assert amounts(text) == {"Calls": {"2026-06-15 13:00": 14, "2026-06-15 13:30": 19}}


def test_a_queue_that_adds_up_the_others_is_left_out():
    text = daily("Date,Queue,Calls") + "¶2026-03-16,Centre,58¶2026-03-17,Centre,61"
    assert amounts(text) == DAYS
    assert "Centre" in amounts(text.replace("61", "62"))


def test_an_amount_with_an_exponent_is_no_code():
    text = table(
        "Date,Task,Amount",
        DAILY["date"],
        DAILY["queue"],
        ["4.00E+01", "1.80E+01", "5.20E+01", "9.00E+00"],
    )
    assert amounts(text) == DAYS


@pytest.mark.parametrize(
    "text",
    [
        table("Date,Product,Bon", DAILY["date"], DAILY["queue"], [211, 215, 230, 238]),
        daily("Date,Queue,Interactions,Calls within 20s", [35, 17, 44, 9]),
    ],
)
def test_a_rising_number_or_a_part_of_the_calls_is_not_taken_for_the_amount(text):
    assert "the volume of work?" in str(refusal("demand", text))
