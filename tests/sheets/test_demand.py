import pytest

from tests.sheets.sheet_files import amounts, refusal

DAILY = {"Billing": {"2026-03-12": 1210, "2026-03-13": 980}, "Support": {"2026-03-13": 7.5}}
HOURLY = {"Billing": {"2026-03-13 00:00": 4, "2026-03-13 13:30": 5}}

LAYOUTS = {
    "wide": 'Day,Billing,Support,Total¶2026-03-12,"1,210",,1210¶2026-03-13,980,7.5,987.5¶'
    "Total,2190,7.5,2197.5",
    "calendar columns": "Week,Weekday,Date,Billing,Support,Year,Notes¶11,Thu,2026-03-12,1210,n/a,"
    "2026,¶11,Fri,2026-03-13,980,7.5,2026,strike",
    "French": "Jour;Billing;Support¶12/03/2026;1 210;¶13/03/2026;980;7,5",
    "Swiss": "Datum;Billing;Support¶12.03.26;1'210;¶13.03.26;980;7.5",
    "dates across": "Queue,12 Mar 2026,13 Mar 2026,Total¶Billing,1210,980,2190¶Support,,7.5,7.5¶"
    "Total,1210,987.5,",
    "long with more numbers": "Queue,Date,Calls offered,Answered,AHT¶Billing,2026-03-12,1210,9,300¶"
    "Billing,2026-03-13,980,9,300¶Support,2026-03-13,7.5,1,200",
    "long with merged dates": "Date,Task,Qty¶2026-03-12,Billing,1210¶2026-03-13,Billing,980¶"
    ",Support,7.5¶,Total,987.5",
    "long in an unknown language": "Mikor,Mit,Mennyi¶2026-03-12,Billing,1210¶2026-03-13,Billing,980"
    "¶2026-03-13,Support,7.5",
    "date in parts": "Year,Month,Day,Billing,Support¶2026,March,12,1210,¶2026,3,13,980,7.5",
    "other figures": "Date,Wk #,Store,Billing,Support,All,% change,7-day avg,Promo¶"
    "2026-03-12,11,4,1210,,1210,1%,900,0¶2026-03-13,11,4,980,7.5,987.5,2%,950,1",
    "other figures across": "Queue,2026-03-12,2026-03-13¶Billing,1210,980¶Support,,7.5¶"
    "All queues,1210,987.5¶Abandoned,3,4",
    "forecast and actual": "Date,Billing,,Support,¶,Forecast,Actual,Forecast,Actual¶"
    "2026-03-12,1,1210,1,¶2026-03-13,1,980,1,7.5",
    "weekly subtotal": "Date,Billing,Support¶2026-03-12,1210,¶2026-03-13,980,7.5¶Week 11,2190,7.5",
    "other dates": "Export date,Week starting,Date,Billing,Support¶"
    "2026-04-01,2026-03-09,2026-03-12,1210,¶2026-04-01,2026-03-09,2026-03-13,980,7.5",
    "a row per week": "Week,Task,Wed,Thu,Fri¶2026-03-11,Billing,,1210,980¶2026-03-11,Support,,,7.5",
    "a row per week, by its end": "Week ending,Task,Thu,Fri,Sat,Total¶"
    "2026-03-15,Billing,1210,980,,2190¶2026-03-15,Support,,7.5,,7.5",
    "grouped header": ",Calls,¶Date,Billing,Support¶2026-03-12,1210,¶2026-03-13,980,7.5",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_gives_the_same_amounts(name):
    assert amounts(LAYOUTS[name]) == DAILY


@pytest.mark.parametrize(
    "text",
    [
        "Timestamp,Billing¶2026-03-13,4¶2026-03-13T13:30:00Z,5",
        "Date,Billing¶3/13/2026 12:00 AM,4¶3/13/2026 1:30 PM,5",
        "Date,Interval,Billing¶2026-03-13,00:00-00:30,4¶,13:30-14:00,5",
        "Date,Hour,Task,Count¶2026-03-13,0,Billing,4¶2026-03-13,1330,Billing,5",
        "Date,Task,00:00,13:30¶2026-03-13,Billing,4,5",
    ],
)
def test_times_of_day_are_kept(text):
    assert amounts(text) == HOURLY


@pytest.mark.parametrize(
    "date",
    [
        *("2026/3/13", "20260313", "13.3.2026", "13-03-2026", "3/13/26", "13/03/26", "46094"),
        *("13-Mar-26", "March 13th, 2026", "Fri, 13 Mar 2026", "Freitag, 13. März 2026"),
        *("13 de marzo de 2026", "2026年3月13日", "2026-03-13 00:00:00", "2026. 03. 13."),
    ],
)
def test_a_date_is_read_in_any_usual_spelling(date):
    assert amounts(f"Date;A¶{date};1") == {"A": {"2026-03-13": 1}}


@pytest.mark.parametrize(
    "text",
    [
        "Date,A¶03/04/2026,1¶13/04/2026,1",
        "Date,A¶04/03/2026,1¶04/13/2026,1",
        "Date (dd/mm/yyyy),A¶03/04/2026,1",
        "Date,Weekday,A¶03/04/2026,Friday,1",
        "Date,A¶Fri 04/03/2026,1",
    ],
)
def test_the_rest_of_the_file_settles_day_and_month(text):
    assert "2026-04-03" in amounts(text)["A"]


@pytest.mark.parametrize(
    ("text", "choice", "expected"),
    [
        ("Date,A¶03/04/2026,1", {"date_order": "mdy"}, {"2026-03-04": 1}),
        ("Date,A¶26/03/13,1¶26/03/14,2", {"date_order": "ymd"}, {"2026-03-13": 1, "2026-03-14": 2}),
        ("Date;A¶2026-03-13;1.210", {"decimal": "comma"}, {"2026-03-13": 1210}),
        ("Date,A¶2026-03-13,1¶2026-03-13,2", {"repeats": "add"}, {"2026-03-13": 3}),
        ("Date,Task¶2026-03-13,A", {"repeats": "add"}, {"2026-03-13": 1}),
        ("Date,Task,X,Y¶2026-03-13,A,1,2", {"columns": {"Y": "amount"}}, {"2026-03-13": 2}),
        ("Date,08:00¶2026-03-13,2", {"task": "A"}, {"2026-03-13 08:00": 2}),
    ],
)
def test_what_is_unclear_is_asked_for(text, choice, expected):
    assert refusal("demand", text).option in choice
    assert amounts(text, **choice) == {"A": expected}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Date,A¶2026-03-13,1¶2026-02-30,1", "Cell A3"),
        ("Date,A¶13/03/2026,1¶03/14/2026,1", "Cell A3"),
        ("Date,A¶2026-03-13,1¶,1", "Cell A3"),
        ("Date,A¶2026-03-13,-1", "Cell B2"),
        ("Date,A¶2026-03-13,1¶2026-03-14,2¶2026-03-15,many", "Cell B4"),
        ("Date,A,B¶2026-03-13,1,2¶2026-03-14,2,many", "Cell C3"),
        ("Date,A¶2026-03-13,1,5", "Cell C2"),
        ("Date,Time,A¶2026-03-13,8:00,1¶2026-03-13,9:00,1¶2026-03-13,25:00,1", "Cell B4"),
        ("Date,A¶March 2026,1", "Cell A2"),
        ("2026-03-13,Billing,1¶2026-03-14,Billing,1", "No header"),
        ("Week,Task,Mon,Tue,Wed¶2026-03-15,A,1,2,3", "start or end"),
        ("Name,A¶Jo,1", "No column of dates"),
    ],
)
def test_a_faulty_table_is_refused_with_its_place(text, cause):
    assert cause in str(refusal("demand", text))


@pytest.mark.parametrize(
    ("text", "tasks"),
    [
        ("Date,Ward,Patients¶2026-03-12,1,9¶2026-03-12,2,8¶2026-03-13,1,7¶2026-03-13,2,6", "1,2"),
        ("Date,Manager,Orders¶2026-03-12,Jo,9¶2026-03-13,Al,8", "Orders"),
        ("Date,Offered,Answered,Abandon rate¶2026-03-12,9,8,0.1", "Offered"),
        ("Date,Answered¶2026-03-12,9", "Answered"),
        ("Date,Store,Online¶2026-03-12,90,8¶2026-03-13,70,6", "Store,Online"),
        ("Date,Accounts,¶,Current,Savings¶2026-03-12,9,8", "Current,Savings"),
        ("Date,1-Billing,2-Support¶2026-03-12,9,8", "1-Billing,2-Support"),
    ],
)
def test_tasks_are_told_from_what_stands_beside_them(text, tasks):
    assert list(amounts(text)) == tasks.split(",")
