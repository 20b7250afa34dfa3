"""Rosters as managers keep them and as scheduling systems export them. All are made up."""

import datetime as dt

import pytest

from app.sheets.records import Meaning
from app.sheets.schedules.codes import meaning_of
from tests.sheets.sheet_files import answered, codes, reading, refusal, workbook

DATES = ["2027-02-26", "2027-02-27", "2027-02-28", "2027-03-01", "2027-03-02"]
ODA, RUI = ["E", "E", "", "L", "AL"], ["N", "", "L", "E", "E"]
BODY = f"¶Oda Vinter,{','.join(ODA)}¶Rui Salgado,{','.join(RUI)}"
WEEKDAYS = "Fri,Sat,Sun,Mon,Tue"


def roster(**people):
    return {
        name.replace("_", " "): {date: code for date, code in zip(DATES, own, strict=True) if code}
        for name, own in people.items()
    }


ROSTER = roster(Oda_Vinter=ODA, Rui_Salgado=RUI)


def down(days):
    return "".join(f"¶{day},{a},{b}" for day, a, b in zip(days.split("|"), ODA, RUI, strict=True))


def listed(row):
    rows = ((name, *entry) for name, own in ROSTER.items() for entry in own.items())
    return "".join("¶" + row(name, dt.date.fromisoformat(day), code) for name, day, code in rows)


LAYOUTS = {
    "dates": f"Name,{','.join(DATES)}{BODY}",
    "month first": f"Agent,2/26/27,2/27/27,2/28/27,3/1/27,3/2/27{BODY}",
    "numbers, the later month in the title": f"Rota March 2027¶Name,26,27,28,1,2{BODY}",
    "numbers, both months in the title": f"Dienstplan Feb./März 2027¶¶,26.,27.,28.,1.,2.{BODY}",
    "numbers, a range in the title": f"26 February - 2 March 2027¶Staff,26,27,28,1,2{BODY}",
    "numbers, the month in figures": f"Plan 02/2027¶Name,26,27,28,1,2¶,Fr,Sa,So,Mo,Di{BODY}",
    "month and year in cells": f"Month:,February,Year:,2027¶,F,S,S,M,T¶Name,26,27,28,1,2{BODY}",
    "month in the corner": f"Feb 2027,26,27,28,1,2¶Name,{WEEKDAYS}{BODY}",
    "months over the days": f",Feb-27,,,Mar-27,¶,{WEEKDAYS}¶Name,26,27,28,1,2{BODY}",
    "months, and the year in the title": f"Rota 2027¶,,February,,March,¶Name,26,27,28,1,2{BODY}",
    "weekday and number": f"Planning février 2027¶Nom,ven 26,sam 27,dim 28,lun 1,mar 2{BODY}",
    "day and month": f"2027¶Name,26-Feb,27-Feb,28-Feb,1-Mar,2-Mar{BODY}",
    "day and month in figures": f"Turnos 2027¶Nombre,26/02,27/02,28/02,01/03,02/03{BODY}",
    "weekdays from a date": f"Week commencing,26/02/2027¶Name,{WEEKDAYS}{BODY}",
    "weekdays up to a date": f"Week ending 2 March 2027¶Name,{WEEKDAYS}{BODY}",
    "weekdays in another language": f"Nimi,{','.join(DATES)}¶,pe,la,su,ma,ti{BODY}",
    "printed on another day": f"Printed 12/01/2027¶February 2027¶Name,26,27,28,1,2{BODY}",
    "other columns and rows": f"No.,Leader,Nurse,Grade,{','.join(DATES)},Hours¶Day team¶"
    f"1,Mai Torvik,Oda Vinter,5,{','.join(ODA)},24¶2,Mai Torvik,Rui Salgado,6,{','.join(RUI)},32¶"
    "3,,Vacant,,E¶,,Early,,1,1,0,1,1¶,,Cover,,2,1,1,2,1¶,,Notes,,,Audit at ten",
    "legend in cells": f"Name,{','.join(DATES)}{BODY}¶¶E,Early,07:00,15:00¶L,Late,14:00,22:00",
    "blocks": "February 2027¶Name,26,27,28¶Oda Vinter,E,E,¶Rui Salgado,N,,L¶¶March 2027¶"
    "Name,1,2,3¶Rui Salgado,E,E¶Oda Vinter,L,AL",
    "blocks that run on": "February 2027¶,Fri,Sat,Sun¶,26,27,28¶Oda Vinter,E,E,¶Rui Salgado,N,,L¶"
    ",Mon,Tue,Wed¶,1,2,3¶Oda Vinter,L,AL¶Rui Salgado,E,E",
    "days down": "Date,Oda Vinter,Rui Salgado" + down("|".join(DATES)),
    "days down, with jobs": ",Oda Vinter,Rui Salgado¶,Nurse,Nurse"
    + down("|".join(DATES))
    + "¶Total,3,4",
    "numbers down": "March 2027¶Day,,Oda Vinter,Rui Salgado"
    + down("26,Fri|27,Sat|28,Sun|1,Mon|2,Tue"),
    "months down": "Rota 2027¶,,Oda Vinter,Rui Salgado" + down("Feb,26|,27|,28|Mar,1|,2"),
    "months between the days": ",Oda Vinter,Rui Salgado¶February 2027"
    + down("26|27|28|March 2027¶1|2"),
    "list": "Shift ID,Employee name,Site,Date,Shift code"
    + listed(lambda name, day, code: f"{day:%j}{name[0]},{name},North,{day:%d.%m.%Y},{code}"),
    "list in another language": "Kuka,Milloin,Mikä" + listed(lambda *row: ",".join(map(str, row))),
    "list of ranges": "Name,From,To,Shift¶Oda Vinter,2027-02-26,2027-02-27,E¶,2027-03-01,,L¶"
    ",2027-03-02,2027-03-02,AL¶Rui Salgado,2027-02-26,,N¶,2027-02-28,,L¶,2027-03-01,2027-03-02,E",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_gives_the_same_roster(name):
    assert codes(LAYOUTS[name]) == ROSTER


def test_a_workbook_with_merged_months_and_merged_leave():
    def merge(book):
        sheet = book.worksheets()[0]
        sheet.merge_range(0, 1, 0, 3, "February")
        sheet.merge_range(0, 4, 0, 5, "March")
        sheet.merge_range(2, 2, 2, 4, "AL")

    data = workbook(merge, **{"Rota 2027": [[], ["Name", 26, 27, 28, 1, 2], ["Jo", "E"]]})
    assert codes(data) == roster(Jo=["E", "AL", "AL", "AL", ""])


def test_days_that_follow_each_other_settle_day_and_month():
    assert list(codes("Name,01/03/2027,02/03/2027¶Jo,E,L")["Jo"]) == DATES[3:]
    assert list(codes("Date,Name,Shift¶03/01/2027,Jo,E¶03/02/2027,Jo,L")["Jo"]) == DATES[3:]


def test_the_days_that_a_short_month_lacks_may_stay_empty():
    found = reading("roster", "February 2027¶Name,26,27,28,29,30,31¶Jo,E,E,L").records
    assert (str(found.first_day), str(found.last_day)) == (DATES[0], DATES[2])


def test_a_roster_runs_on_into_the_new_year():
    found = codes("January 2027¶,W,T,F,S¶Name,30,31,1,2¶Jo,E,,L")
    assert found == {"Jo": {"2026-12-30": "E", "2027-01-01": "L"}}


def test_the_weekdays_give_the_year_nearest_to_today():
    days = [dt.date.today() + dt.timedelta(n) for n in range(4)]
    text = "Person" + "".join(f",{day:%a %d %b}" for day in days) + "¶Jo,E"
    assert codes(text) == {"Jo": {str(days[0]): "E"}}


@pytest.mark.parametrize(
    "top",
    [
        "Name,26,27,28,1,2",
        "February¶Name,26,27,28,1,2",
        f"Name,{WEEKDAYS}",
        "February 2027¶,Mon,Tue,Wed,Thu,Fri¶Name,26,27,28,1,2",
    ],
)
def test_days_that_the_sheet_does_not_date_are_asked_about(top):
    assert refusal("roster", top + BODY).option == "first_day"
    assert codes(top + BODY, first_day=dt.date(2027, 2, 26)) == ROSTER


def test_two_months_that_both_fit_the_title_are_asked_about():
    text = "August 2027¶Name,30,31,1,2¶Jo,E"
    assert codes(text, **answered("roster", text, "30 July")) == {"Jo": {"2027-07-30": "E"}}


TIMES = {"Jo Fox": {DATES[3]: "07:00-15:00", DATES[4]: "22:00-06:00"}}


@pytest.mark.parametrize(
    "text",
    [
        "Name,2027-03-01,,2027-03-02,¶,In,Out,In,Out¶Jo Fox,7:00,15:00,22:00,6:00",
        "First name,Last name,Role,Date,Start time,End time,Break,Hours¶"
        "Jo,Fox,Cook,2027-03-01,7:00 AM,3:00 PM,0:30,7.5¶"
        "Jo,Fox,Cook,2027-03-02,10:00 PM,6:00 AM,0:30,7.5",
        "User,Start,End,Status¶Jo Fox,2027-03-01T06:00Z,2027-03-01T14:00Z,Published¶"
        "Jo Fox,2027-03-02T21:00Z,2027-03-03T05:00Z,Published¶"
        "Jo Fox,2027-03-04T06:00Z,2027-03-04T14:00Z,Cancelled",
        "Employee,Start date,Start time,End date,End time¶Jo Fox,2027-03-01,07:00,2027-03-01,15:00¶"
        "Jo Fox,2027-03-02,22:00,2027-03-03,06:00",
        "Date,07:00-15:00,22:00-06:00¶2027-03-01,Jo Fox,¶2027-03-02,,Jo Fox",
        "Shift,2027-03-01,2027-03-02¶07:00-15:00,Jo Fox,¶22:00-06:00,,Jo Fox",
    ],
    ids=lambda text: text[:30],
)
def test_times_become_codes(text):
    assert codes(text, timezone="Europe/Berlin") == TIMES


def test_names_may_stand_in_the_cells():
    expected = {"Ola": {DATES[3]: "Early"}, "Per": {DATES[3]: "Early", DATES[4]: "Late"}}
    assert codes('Date,Early,Late¶2027-03-01,"Ola, Per",¶2027-03-02,TBD,Per') == expected
    assert codes(",2027-03-01,2027-03-02¶Early,Ola,¶,Per,¶Late,,Per") == expected


def test_shifts_may_be_numbers():
    text = "March 2027¶Name,1,2,3,4¶Jo,1,2,3,¶Al,3,3,1,1¶Total,2,2,2,1"
    assert [list(own.values()) for own in codes(text).values()] == [list("123"), list("3311")]


def shift(name, hours):
    return Meaning("shift", name, tuple(dt.time.fromisoformat(time) for time in hours.split("-")))


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        *((text, shift("", "07:00-15:30")) for text in ("0700-1530", "7.00 – 15.30", "7am-3:30pm")),
        *(
            (text, shift("", "09:00-17:00"))
            for text in ("9-5", "9a-5p", "9-5pm", "9h-17h", "9 to 17")
        ),
        ("22-6", shift("", "22:00-06:00")),
        ("2-10pm", shift("", "14:00-22:00")),
        ("Late (16:00-24:00)", shift("Late", "16:00-00:00")),
        *((text, Meaning("off")) for text in ("OFF", "WO", "-", "Frei")),
        *((text, Meaning("leave")) for text in ("AL", "Sick", "Study leave", "Urlaub")),
        *((text, Meaning(name=text)) for text in ("11-7", "3-11", "X", "E", "7-11 / 15-19")),
    ],
)
def test_what_a_code_says_by_itself(code, expected):
    assert meaning_of(code) == expected


@pytest.mark.parametrize(
    "legend",
    [
        '"E = Early 07:00-15:00, L = 14:00-22:00, AL = day off"',
        "Key¶E,Early,07:00,15:00¶L,14-22¶AL,Rest day",
        "Early (E) 7:00-15:00; L: 14:00 to 22:00; AL - off",
        '"Key: E Early 07:00-15:00, L 14:00-22:00, SD study day, AL day off"',
        '"Key: AL day off, L 14:00-22:00, E Early 07:00-15:00, SD study day"',
        "N swaps go through Jo¶L 14:00-22:00; AL day off; E Early 07:00-15:00",
    ],
)
def test_the_legend_says_what_the_codes_mean(legend):
    assert reading("roster", f"{LAYOUTS['dates']}¶¶{legend}").records.meanings == {
        "E": shift("Early", "07:00-15:00"),
        "L": shift("L", "14:00-22:00"),
        "AL": Meaning("off"),
        "N": Meaning(name="N"),
    }


def test_a_code_with_other_hours_in_another_row_is_another_shift():
    text = "Name,Date,Shift,From,To¶Jo,2027-03-01,Day,8:00,16:00¶Jo,2027-03-02,Day,9:00,17:00¶"
    found = reading("roster", text + "Jo,2027-03-03,Leave,9:00,17:00").records
    assert [duty.code for duty in found.days] == ["Day", "Day", "Leave"]
    meanings = [found.meanings[duty.label] for duty in found.days]
    assert meanings == [shift("Day", "08:00-16:00"), shift("Day", "09:00-17:00"), Meaning("leave")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (LAYOUTS["dates"] + "¶Oda Vinter,L", "A2 and A4"),
        (LAYOUTS["dates"].replace("Oda Vinter", ""), "Cell A2"),
        (LAYOUTS["dates"].replace("AL", "#REF!"), "Cell F2"),
        ("Date,Jo,Al¶2027-03-01,E,L¶2027-03-02,E,L¶2027-03-33,E,L¶2027-03-04,E,L", "Cell A4"),
        ("Date,Name,Shift¶2027-03-01,Jo,E¶2029-03-01,Jo,E", "366 days"),
        ("Date,Name¶2027-03-01,Jo", "No column holds the shifts"),
        ("Name,Cutting,Sewing¶Jo,1,2", "No days"),
    ],
)
def test_a_faulty_roster_is_refused_with_its_place(text, cause):
    assert cause in str(refusal("roster", text))


@pytest.mark.parametrize(
    "text",
    [
        "Name,2027-03-15,2027-03-16¶Oda Vinter,09:00-17:00,¶Rui Salgado,,22:00-06:00",
        "Name,,2027-03-15,2027-03-16¶Oda Vinter,Start,9:00,¶,End,5:00,¶Rui Salgado,Start,,22:00"
        "¶,End,,06:00",
        "Name,Date,Start,Hours¶Oda Vinter,2027-03-15,09:00,8¶Rui Salgado,2027-03-16,22:00,8",
        "Surname,Forenames,Date,Start,End¶Vinter,Oda,2027-03-15,09:00,17:00"
        "¶Salgado,Rui,2027-03-16,22:00,06:00",
        "Agent,Date,Activity,Start,End¶Oda Vinter,2027-03-15,Phones,09:00,12:00"
        "¶Oda Vinter,2027-03-15,Lunch,12:00,12:30¶Oda Vinter,2027-03-15,Phones,12:30,17:00"
        "¶,2027-03-16,Phones,09:00,17:00¶Unassigned,2027-03-16,Phones,09:00,17:00"
        "¶Rui Salgado,2027-03-16,Phones,22:00,06:00",
    ],
)
def test_a_shift_in_pieces_is_one_and_an_open_shift_is_nobodys(text):
    assert codes(text) == {
        "Oda Vinter": {"2027-03-15": "09:00-17:00"},
        "Rui Salgado": {"2027-03-16": "22:00-06:00"},
    }


@pytest.mark.parametrize(
    "text",
    [
        "Name,2027-03-15,,2027-03-16,¶,Early,Late,Early,Late¶Oda,x,,,x¶Rui,x,,x,",
        "Date,Early,Late¶2027-03-15,Oda & Rui,¶2027-03-16,Rui,Oda",
    ],
)
def test_each_shift_may_have_a_column(text):
    assert codes(text) == {
        "Oda": {"2027-03-15": "Early", "2027-03-16": "Late"},
        "Rui": {"2027-03-15": "Early", "2027-03-16": "Early"},
    }


def test_leave_beside_a_planned_shift_takes_its_place():
    text = "Name,Date,Shift,Absence¶Oda,2027-03-15,Early,¶Oda,2027-03-16,Early,Sick"
    assert codes(text) == {"Oda": {"2027-03-15": "Early", "2027-03-16": "Sick"}}


def test_an_office_day_is_not_twenty_hours():
    assert meaning_of("9:00-5:00").hours == (dt.time(9), dt.time(17))
    assert meaning_of("09:00-05:00").kind is None
    assert meaning_of("08:00-08:00").hours == (dt.time(8), dt.time(8))


def test_a_title_with_two_years_dates_the_days_between_them():
    found = codes("December 2026 - January 2027¶Name,30,31,1¶Oda,E,,L")
    assert found == {"Oda": {"2026-12-30": "E", "2027-01-01": "L"}}


@pytest.mark.parametrize(
    "text",
    [
        "Date,Name,Shift¶46447,Oda,E¶46448,Oda,L¶46447,Rui,L",
        "Week of 1 March 2027¶Name,M,T,W,T,F,S,S¶Oda,E,L¶Rui,L",
        "Mar-27,1,2,3¶Oda,E,L¶Rui,L",
        "Name,2027-03-01,2027-03-02¶Oda,E,L¶,Bar,Kitchen¶Rui,L¶,Bar",
    ],
)
def test_days_as_serials_or_initials_and_places_below_the_shifts(text):
    assert codes(text) == {
        "Oda": {"2027-03-01": "E", "2027-03-02": "L"},
        "Rui": {"2027-03-01": "L"},
    }


@pytest.mark.parametrize(
    ("parts", "times", "expected"),
    [
        ("Start,Break,End,Hours", "09:00,00:30,17:00,7.5", ["09:00-17:00"]),
        ("In,Out,In,Out", "09:00,12:00,16:00,20:00", ["09:00-12:00", "16:00-20:00"]),
    ],
)
def test_a_day_with_a_break_or_a_second_shift(parts, times, expected):
    text = f"Name,2027-03-01,,,,2027-03-02¶,{parts},{parts}¶Oda,{times}"
    assert [duty.code for duty in reading("roster", text).records.days] == expected


def test_a_list_of_shifts_without_names_is_refused():
    assert refusal("roster", "Date,Shift¶2027-03-01,Early¶2027-03-02,Late").layout.header_row == 1


def test_each_initial_is_its_own_day():
    found = codes("Week of 1 March 2027¶Name,M,T,W,T,F,S,S¶Oda,,,,E,,L,N")
    assert found == {"Oda": {"2027-03-04": "E", "2027-03-06": "L", "2027-03-07": "N"}}
